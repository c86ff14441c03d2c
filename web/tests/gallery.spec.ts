import { existsSync, readdirSync, readFileSync } from "node:fs";
import AxeBuilder from "@axe-core/playwright";
import type { Page } from "@playwright/test";
import type { Figures } from "../src/papers/figures";
import { expect, field, openAsSvg, pressInHeader, settled, test, type } from "./lab";

const papers = readdirSync("models")
  .filter((name) => existsSync(`models/${name}/figures.json`))
  .map((name) => ({ name, ...(JSON.parse(readFileSync(`models/${name}/figures.json`, "utf8")) as Figures) }));
const models = readdirSync("models").filter((name) => name.endsWith(".saltus"));

function cardLinks(page: Page): Promise<string[]> {
  return page.locator(".cards a").evaluateAll((links) => links.map((link) => (link as HTMLAnchorElement).hash));
}

test("the papers have all their figures", () => {
  const printed = { baek2012: 7, zhao2014: 6, nie2009: 5, dai2012: 5, wei2012: 13 };
  for (const [paper, count] of Object.entries(printed)) {
    const figures = papers.find(({ name }) => name === paper)?.figures ?? [];
    const numbers = figures.filter(({ ours }) => !ours).map(({ id }) => Number.parseInt(id, 10));
    expect(
      figures.filter(({ ours }) => ours),
      paper,
    ).toHaveLength(1);
    expect([...new Set(numbers)], paper).toEqual(Array.from({ length: count }, (_, index) => index + 1));
  }
});

test("every link of the gallery opens without complaint, and draws its plots", async ({ page }) => {
  test.slow();
  await page.goto("gallery.html");
  const links = await cardLinks(page);
  expect(links).toHaveLength(papers.flatMap(({ figures }) => figures).length + models.length - papers.length);
  await openAsSvg(page);
  for (const link of links) {
    await test.step(link, async () => {
      // Few columns and cells keep the surveys quick. The mark is set once the page has taken the link.
      await page.evaluate(async (hash) => {
        performance.clearMarks("saltus:change");
        location.hash = hash;
        while (performance.getEntriesByName("saltus:change").length === 0) await new Promise(requestAnimationFrame);
      }, `${link}&points=48&cells=12&paths=20`);
      await settled(page);
      await expect(page.locator(".notice, .problem:not(:empty), #status.failed, figure.absent")).toHaveCount(0, {
        timeout: 1000,
      });
      const asked = new URLSearchParams(link);
      const views = asked.get("view")?.split(",");
      if (views) await expect(page.locator("figure")).toHaveCount(views.length);
      for (const figure of await page.locator("figure").all()) {
        await expect(figure.locator("svg :is(polyline, image)").first()).toBeAttached();
      }
      const id = asked.get("figure")?.split(":")[1];
      if (id) await expect(page.locator(`#caption a[href$="#figure-${id}"]`)).toBeVisible();
      await expect(page.locator("#caption.moved:visible")).toHaveCount(0);
    });
  }
});

test("a figure has its caption, says when it is left, and leads on and back", async ({ page }) => {
  await openAsSvg(page);
  await expect(page.locator("#caption")).toBeHidden();
  await pressInHeader(page, "Gallery");
  await page.locator("#baek2012").getByRole("link", { name: "Figure 3(a)" }).click();
  const caption = page.locator("#caption");
  await expect(caption.getByRole("heading")).toHaveText("Baek (2012), Figure 3(a) A cycle of order 4");
  await expect(page.locator("#status")).toContainText(/order.4/i);

  await type(page, "q", "5");
  await expect(caption).toContainText("You have changed q.");
  await caption.getByRole("link", { name: "Restore the figure" }).click();
  await expect(field(page, "q")).toHaveValue("14");
  await expect(caption).not.toContainText("You have changed");

  await caption.getByRole("link", { name: "Next" }).click();
  await expect(field(page, "q")).toHaveValue("15.5");
  await expect(caption.getByRole("heading")).toContainText("Figure 3(b)");
  await caption.getByRole("link", { name: "All figures" }).click();
  await expect(page.locator("li:target")).toContainText("Figure 3(b)");
});

test("a picture of ours does not pass for the paper's", async ({ page }) => {
  for (const address of ["gallery.html#wei2012", "wei2012.html"]) {
    await page.goto(address);
    await expect(page.locator('.cards a[href*="wei2012:chart"]')).toContainText("Ours, not the paper’s");
  }
  await page.locator("#figure-chart a").click();
  await expect(page.locator("#caption").getByRole("heading")).toHaveText(/^Ours, not the paper’s /);
});

test("a link to a figure that does not exist says so, and keeps its values", async ({ page }) => {
  await openAsSvg(page, "#set=q:14&figure=baek2012:99");
  await expect(page.locator("#caption")).toContainText("“baek2012:99” was not found");
  await expect(field(page, "q")).toHaveValue("14");
  await page.getByRole("button", { name: "Reset" }).click();
  await expect(page.locator("#caption")).toBeHidden();
});

test("each paper's page has its citation, tour and figures", async ({ page }) => {
  for (const { name, figures } of papers) {
    await page.goto(`${name}.html`);
    await expect(page.locator(".citation")).toContainText(/\(\d{4}\)/);
    await expect(page.locator(".cards li > p")).toHaveCount(figures.length);
    const tours = existsSync(`models/${name}/tour.json`) ? 1 : 0;
    await expect(page.locator(`a[href="./#tour=${name}:1"]`)).toHaveCount(tours);
  }
});

for (const colorScheme of ["light", "dark"] as const) {
  test(`the pages are accessible, fit a phone and have ${colorScheme} thumbnails`, async ({ page }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width: 360, height: 720 });
    for (const address of ["nie2009.html", "gallery.html"]) {
      await page.goto(address);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
      expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
    }
    test.skip(process.env.SALTUS_THUMBNAILS === "0", "the site was built without thumbnails");
    const sources = await page.locator(".cards img").evaluateAll((images) =>
      Promise.all(
        (images as HTMLImageElement[]).map(async (image) => {
          image.loading = "eager";
          await image.decode();
          return image.currentSrc;
        }),
      ),
    );
    expect(sources).toHaveLength((await cardLinks(page)).length);
    expect(sources.filter((source) => !source.endsWith(`-${colorScheme}.webp`))).toEqual([]);
  });
}

test("a paper's page recomputes its claims, and says how many differ from print", async ({ page }) => {
  await page.goto("nie2009.html");
  await expect(page.locator("#claims")).toHaveAttribute("aria-busy", "false");
  await expect(page.locator("#claim-rows :is(.waiting, .failed)")).toHaveCount(0);
  await expect(page.locator("#nie-lambda1")).toContainText(/0\.68966.*0\.68966.*Agrees/);
  await expect(page.locator("#nie-alpha0")).toContainText(/0\.6644.*0\.3742.*Differs/);
  const [all, differing] = await Promise.all(
    ["tr", ".differs"].map((kind) => page.locator(`#claim-rows ${kind}`).count()),
  );
  await expect(page.locator("#tally")).toContainText(new RegExp(`^Of ${all} claims, .* ${differing} differ `));
  await expect(page.locator("#claims")).toContainText("text copy without the figures");

  await page.locator("#nie-fig4").getByRole("link", { name: "See it" }).click();
  await expect(page.locator("#status")).toContainText("period 3.077");
  await expect(page.locator("#claim")).toContainText(/Nie.*The cycle's height.*Printed.*Ours.*(Agrees|Differs)/);
  await type(page, "alpha", "0.2");
  await page.getByRole("link", { name: "Restore the claim" }).click();
  await expect(page.locator("#claim")).toContainText("These are the claim’s values.");
  await page.goto("#claim=nowhere");
  await expect(page.locator("#claim")).toContainText("There is no claim");
});
