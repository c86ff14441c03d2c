import type { Locator, Page } from "@playwright/test";
import { modelKinds, studies, views } from "../src/generated";
import { next, post, test } from "./course";
import { expect, expectOffered, field, linkTo, openAsSvg, plot, settled, switchPlot, type } from "./lab";

const newDraw = (page: Page): Locator => page.getByRole("button", { name: "New draw" });

/** The rows of the time series, from its Data dialog. */
async function firstRows(page: Page): Promise<number[][]> {
  await page.getByRole("button", { name: "Data and description of the time series" }).click();
  const rows = page.getByRole("dialog").locator("tbody tr");
  await expect(rows.first()).toBeVisible();
  const texts = await rows.allInnerTexts();
  await page.keyboard.press("Escape");
  return texts.map((row) => row.replaceAll("−", "-").split("\t").map(Number));
}

for (const [kind, model] of Object.entries({ map: "nicholson-bailey", delay: "hutchinson", noise: "baek2012-noise" })) {
  test(`only the plots that take a model with ${modelKinds.find(({ name }) => name === kind)?.phrase} are offered`, async ({
    page,
  }) => {
    await openAsSvg(page, `#model=${model}&view=series&paths=20`);
    for (const { name, study, refuses, when } of views) {
      const refused = kind in { ...refuses, ...(study && studies[study].refuses) };
      if (refused || !when || ["parameter", "twoParameters", "returns"].includes(when))
        await expectOffered(page, name, !refused);
    }
    await expect(newDraw(page)).toBeVisible({ visible: kind === "noise" });
    await expect(page.locator("#notices, .problem").filter({ hasText: /./ })).toHaveCount(0);
  });
}

test("a link to what a model does not allow says why, and keeps it", async ({ page }) => {
  await openAsSvg(page, "#model=baek2012-noise&view=phase,orbits&show=tangency&paths=20");
  await expect(page.locator('[data-view="orbits"]')).toContainText(
    "“Periodic orbits” is not available for a model with noise.",
  );
  await expect(page.locator('[data-view="phase"]')).toContainText(
    "“tangent orbit” is not available for a model with noise.",
  );
  await type(page, "q", "6");
  await expect(page).toHaveURL(/view=phase,orbits&show=tangency/);
  await switchPlot(page, "orbits");
  await expectOffered(page, "orbits", false);
  const chip = page.getByRole("button", { name: "tangent orbit" });
  await chip.click();
  await expect(chip).toBeHidden();
});

test("a slider bends the path, and only a new draw replaces it", async ({ page }) => {
  await openAsSvg(page, `${linkTo("dx = s*dW; s = 1; x(0) = 0")}&view=series&until=1&paths=20`);
  const end = async (): Promise<number> => (await firstRows(page)).at(-1)?.at(-1) ?? Number.NaN;
  const first = await end();
  await type(page, "s", "2");
  expect((await end()) / first).toBeCloseTo(2, 2);
  await newDraw(page).click();
  await expect(page).toHaveURL(/&seed=2\b/);
  await expect(field(page, "Seed")).toHaveValue("2");
  await settled(page);
  expect((await end()) / first).not.toBeCloseTo(2, 2);
  await type(page, "Seed", "1");
  await expect(page).not.toHaveURL(/seed=/);
  expect((await end()) / first).toBeCloseTo(2, 2);
});

test("an embed takes a seed from its markup and from its host", async ({ page, course }) => {
  await course.show(
    `<iframe title="Plot" src="${course.site}embed.html#model=stochastic-sir&seed=7" width="700" height="560"></iframe>`,
  );
  expect(await next(page, "ready")).toMatchObject({ seed: 7 });
  await page.frameLocator("iframe").getByRole("button", { name: "New draw" }).click();
  expect(await next(page, "change")).toMatchObject({ by: "reader", seed: 8 });
  await post(page, { type: "set", seed: 3 });
  expect(await next(page, "change")).toMatchObject({ by: "host", seed: 3, link: expect.stringContaining("seed=3") });
  await post(page, { type: "set", seed: 0.5 });
  expect((await next(page, "error")).message).toContain("whole number");
});

test("a run that is told to stop has not failed", async ({ page }) => {
  await openAsSvg(page, `${linkTo("x' = -1; x(0) = 2; when x falls to 0: stop")}&view=series&paths=20`);
  await expect(page.locator("#status")).toContainText(/stop.*t = 2/i);
  await expect(page.locator("#status.failed, .notice, .problem:not(:empty)")).toHaveCount(0);
  await expect(plot(page, "series").locator("polyline").first()).toBeAttached();
});

test("a map has no start field for an earlier generation", async ({ page }) => {
  await openAsSvg(page, linkTo("x(n+1) = r*x(n)*(1 - x(n-1)); r = 2.1; x(0) = 0.4"));
  await expect(page.locator("#starts input")).toHaveCount(1);
});
