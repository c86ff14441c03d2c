import { readdirSync } from "node:fs";
import { AxeBuilder } from "@axe-core/playwright";
import type { Locator, Page } from "@playwright/test";
import { pictureSize } from "../src/shelf/contents";
import { chooseModel, expect, expectModel, field, openAsSvg, test } from "./lab";

const builtIn = readdirSync("models").flatMap((file) => /^(.*)\.saltus$/.exec(file)?.[1] ?? []);

function opener(page: Page): Locator {
  return page.getByRole("button", { name: /^Model / });
}

async function openShelf(page: Page): Promise<Locator> {
  await opener(page).click();
  const shelf = page.getByRole("dialog", { name: "Choose a model" });
  await expect(shelf).toBeVisible();
  return shelf;
}

function listed(shelf: Locator): Promise<string[]> {
  return shelf.getByRole("link").evaluateAll((links) => links.map((link) => link.dataset.model ?? ""));
}

test("the shelf is fetched when asked for, has every model once, and narrows by topic and by search", async ({
  page,
}) => {
  const fetched: string[] = [];
  page.on("request", (request) => fetched.push(request.url()));
  await openAsSvg(page);
  await expect(opener(page)).toHaveText("Model Lotka–Volterra with threshold control");
  expect(fetched.filter((url) => url.includes("/shelf/"))).toEqual([]);
  const shelf = await openShelf(page);
  expect((await listed(shelf)).sort()).toEqual(builtIn.toSorted());
  await expect(shelf.locator("[aria-current]")).toHaveAttribute("data-model", "baek2012");

  await shelf.getByRole("radio", { name: "Delays" }).check();
  expect((await listed(shelf)).sort()).toEqual(["baek2012-lag", "hutchinson", "stage-structured-pest"]);
  for (const [query, models] of Object.entries({
    "rosenzweig-macarthur": ["rosenzweig-macarthur"],
    KRIVAN: ["zhao2014-foraging"],
    "may 1976": ["logistic-map"],
    butterflies: ["lorenz"],
    "medicine tablets": ["drug-doses"],
    "<b>zebra(": [],
  })) {
    await shelf.getByRole("searchbox").fill(query);
    expect(await listed(shelf), query).toEqual(models);
  }
  await expect(shelf.getByRole("status")).toContainText("No model matches “<b>zebra(”");
  await expect(shelf.getByRole("button", { name: "Write your own" })).toBeVisible();
  // The model of birth pulses only mentions Ricker's law.
  await shelf.getByRole("searchbox").fill("ricker");
  expect(await listed(shelf)).toEqual(["ricker-map", "birth-pulses"]);
});

test("the keyboard alone chooses a model, and choosing the present one keeps its values", async ({ page }) => {
  await openAsSvg(page, "#set=q:10");
  await chooseModel(page, "baek2012");
  await expect(opener(page)).toBeFocused();
  await expect(field(page, "q")).toHaveValue("10");

  const search = page.getByRole("searchbox");
  await page.keyboard.press("Enter");
  await expect(search).toBeFocused();
  await page.keyboard.type("lynx");
  await page.keyboard.press("Enter");
  await expectModel(page, "lynx-hare");
  await expect(opener(page)).toBeFocused();

  await page.keyboard.press("Enter");
  await expect(search).toBeFocused();
  for (const key of ["ArrowDown", "ArrowDown", "ArrowUp", "ArrowUp"]) await page.keyboard.press(key);
  await expect(search).toBeFocused();
  for (const key of ["ArrowDown", "ArrowRight", "ArrowRight", "Enter"]) await page.keyboard.press(key);
  await expect(page).toHaveURL(/#v=1&model=nie2009$/);
});

test("a draft and a blank model open in the editor", async ({ page }) => {
  const text = `title "<i>Decay</i>"\nx' = -kappa*x\nkappa = 3\nx(0) = 1`;
  const draft = JSON.stringify({ version: 1, text, saved: 1e12 });
  await page.addInitScript((entry) => localStorage.setItem("saltus.draft.a", entry), draft);
  await openAsSvg(page);
  const shelf = await openShelf(page);
  await shelf.getByRole("searchbox").fill("kappa");
  await shelf.getByRole("button", { name: "<i>Decay</i>" }).click();
  await expect(page.locator("h1")).toHaveText("<i>Decay</i>");
  await expect(opener(page)).toHaveText("Model Your own model");

  await openShelf(page);
  await shelf.getByRole("radio", { name: "Your own" }).check();
  await shelf.getByRole("button", { name: "Write your own" }).click();
  await expect(page.locator("h1")).toHaveText("My model");
  await expect(page.locator(".cm-content")).toBeFocused();
  expect(await page.evaluate(() => localStorage.getItem("saltus.draft.a"))).toBe(draft);
});

test("a shelf that cannot be fetched says so, and opens at the next try", async ({ page }) => {
  await openAsSvg(page);
  await page.route("**/shelf/contents.json", (route) => route.abort());
  await opener(page).click();
  await expect(page.locator("#notices")).toContainText("The list of models could not be loaded");
  await page.unrouteAll();
  await openShelf(page);
});

test.describe("on a phone in the dark", () => {
  test.use({ viewport: { width: 360, height: 700 }, hasTouch: true, isMobile: true, colorScheme: "dark" });

  test("the shelf fits, passes axe, and takes taps", async ({ page }) => {
    await openAsSvg(page);
    const shelf = await openShelf(page);
    await expect(shelf.getByRole("searchbox")).not.toBeFocused();
    expect((await new AxeBuilder({ page }).include("dialog").analyze()).violations).toEqual([]);
    expect(await shelf.locator(".shelves").evaluate((list) => list.scrollWidth)).toBeLessThanOrEqual(360);
    const topic = shelf.getByRole("radio", { name: "Physics and neurons" });
    await topic.tap();
    expect((await topic.boundingBox())?.height).toBeGreaterThanOrEqual(44);
    await shelf.getByRole("link", { name: "Bouncing ball" }).tap();
    await expectModel(page, "bouncing-ball");
  });
});

test.describe("offline", () => {
  test.use({ serviceWorkers: "allow" });

  test("the shelf opens for the first time, with its pictures in both themes", async ({ page, context }) => {
    await openAsSvg(page);
    await expect.poll(() => page.evaluate(() => Boolean(navigator.serviceWorker.controller))).toBe(true);
    await context.setOffline(true);
    const shelf = await openShelf(page);
    for (const colorScheme of process.env.SALTUS_THUMBNAILS === "0" ? [] : (["light", "dark"] as const)) {
      await page.emulateMedia({ colorScheme });
      const pictures = (): Promise<string[]> =>
        shelf.locator("img").evaluateAll((images: HTMLImageElement[]) =>
          images.map((image) => {
            image.loading = "eager";
            return `${image.currentSrc.split("-").at(-1)} ${image.naturalWidth}`;
          }),
        );
      await expect.poll(pictures).toEqual(builtIn.map(() => `${colorScheme}.webp ${pictureSize.width}`));
    }
    await shelf.getByRole("link", { name: "Ricker map" }).click();
    await expectModel(page, "ricker-map");
  });
});
