import AxeBuilder from "@axe-core/playwright";
import type { Locator, Page } from "@playwright/test";
import { expect, field, frames, linkTo, openAsSvg, plot, test, within } from "./lab";

test.use({ viewport: { width: 360, height: 700 }, hasTouch: true, isMobile: true });

const rates = Array.from({ length: 30 }, (_, index) => `k${index + 1}`);
const thirty = linkTo(`x' = -(${rates.join(" + ")})*x\nx(0) = 1\n${rates.map((k) => `${k} = 0.1`).join("\n")}`);
const none = linkTo("x' = -x\nx(0) = 1");

async function edges(element: Locator): Promise<{ top: number; bottom: number }> {
  return element.evaluate((own) => own.getBoundingClientRect().toJSON());
}

async function expectPlotAboveDock(page: Page): Promise<void> {
  await expect(async () => {
    const [first, dock] = [await edges(page.locator(".plot").first()), await edges(page.locator("#dock"))];
    expect(first.top).toBeGreaterThan(0);
    expect(first.bottom - first.top).toBeGreaterThanOrEqual(190);
    expect(first.bottom).toBeLessThanOrEqual(dock.top + 1);
  }).toPass({ timeout: 10_000 });
}

function chip(page: Page, name: string): Locator {
  return page.getByRole("radio", { name: new RegExp(`^${name}(,|$)`) });
}

async function tap(element: Locator, across: number, down: number): Promise<void> {
  const { x, y } = await within(element, across, down);
  await element.page().touchscreen.tap(x, y);
}

for (const [name, link] of [
  ["the bare address", ""],
  ["a tour with a long verdict", "#tour=zhao2014:3"],
  ["a paper's figure", "#figure=dai2012:2a&model=dai2012&view=phase"],
  ["a chart with a complaint", "#view=chart&cells=3&set=nothing:1"],
]) {
  test(`a whole plot and a slider are on the first screen of ${name}`, async ({ page }) => {
    await openAsSvg(page, link);
    await expect(page.locator("#status .technical")).toBeAttached();
    await expectPlotAboveDock(page);
    await expect(page.getByRole("slider")).toBeInViewport({ ratio: 1 });
    expect(await page.evaluate(() => [scrollY, document.documentElement.scrollWidth])).toEqual([0, 360]);
  });
}

test("the last of thirty parameters moves while the plot is in view", async ({ page }) => {
  await openAsSvg(page, thirty);
  await chip(page, "k30").tap();
  await tap(page.getByRole("slider", { name: "k30" }), 0.9, 0.5);
  await expect(page).toHaveURL(/set=k30:/);
  await expect(page.locator(".chips :checked + * small")).toHaveText(await field(page, "k30").inputValue());
  await expectPlotAboveDock(page);
  await chip(page, "k30").press("ArrowLeft");
  await expect(page.getByRole("slider")).toHaveAccessibleName("k29");
});

test("without parameters the dock still has the equations, and a tap reads a value", async ({ page }) => {
  await openAsSvg(page, `${none}&view=series&until=3`);
  await expectPlotAboveDock(page);
  await page.getByRole("button", { name: "Equations" }).tap();
  await expect(page.getByRole("dialog").locator("math").first()).toBeInViewport();
  await page.getByRole("button", { name: "Close" }).tap();
  await expect(page.locator("aside #equations")).toBeAttached();

  await tap(plot(page, "series"), 0.5, 0.5);
  const readout = page.locator(".readout");
  await expect(readout).toBeVisible();
  const [t = 0, x = 0] = (await readout.innerText()).match(/[\d.]+/g)?.map(Number) ?? [];
  expect(t).toBeGreaterThan(0.5);
  expect(x).toBeCloseTo(Math.exp(-t), 3);
});

test("a tap on a trajectory only reads, and the reading goes with its values", async ({ page }) => {
  const level = linkTo("x' = 1\ny' = 0\nx(0) = 0\ny(0) = 1");
  await openAsSvg(page, `${level}&view=phase&until=4&zoom=phase.x:-1..5,phase.y:0..2`);
  const [address, readout] = [page.url(), page.locator(".readout")];
  const start = await within(page.locator(".knob.free"), 0.5, 0.5);
  await page.touchscreen.tap(start.x + 80, start.y + 5);
  await expect(readout).toHaveText(/^t = ([\d.]+), x = \1, y = 1$/);
  expect(page.url()).toBe(address);

  await page.touchscreen.tap(start.x + 80, start.y + 60);
  await expect(field(page, "x at start 2")).toBeAttached();
  await expect(readout).toContainText("y = 0.");
  await page.goBack();
  await expect(readout).toBeHidden();
});

test("a tap on a mark goes exactly there", async ({ page }) => {
  await openAsSvg(page, "#model=baek2012&view=phase");
  await chip(page, "h").tap();
  await tap(page.getByRole("button", { name: /^Go to D\/e/ }), 0.8, 0.6);
  await expect(field(page, "h")).toHaveValue(String(0.4 / 0.8));
});

test("targets have 44 px, axe finds nothing, and the dock never covers the focus", async ({ page }) => {
  await openAsSvg(page, "#view=phase,series,diagram&points=6");
  await expect(page.locator("#theorems")).toBeVisible();
  const targets = page.locator(":is(a, button, input, select, summary):not(.term, .marks *):visible");
  const small = await targets.evaluateAll((all) =>
    all
      .filter((it) => Math.min(...[it.getBoundingClientRect()].flatMap((box) => [box.width, box.height])) < 43.5)
      .map((it) => it.outerHTML),
  );
  expect(small).toEqual([]);
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);

  const { top } = await edges(page.locator("#dock"));
  let stops = 0;
  for (; (await page.locator("#licences:focus").count()) === 0; stops++) {
    await page.keyboard.press("Tab");
    const focus = page.locator(":focus:not(#dock *)");
    if (await focus.count()) expect((await edges(focus)).bottom).toBeLessThanOrEqual(top + 1);
  }
  expect(stops).toBeGreaterThan(20);
});

test("on its side a phone has room for a plot above the dock, and paper has no dock", async ({ page }) => {
  await page.setViewportSize({ width: 740, height: 360 });
  await openAsSvg(page, "#view=phase,series");
  await page
    .locator("figure")
    .first()
    .evaluate((figure) => figure.scrollIntoView());
  await expectPlotAboveDock(page);
  await page.emulateMedia({ media: "print" });
  await expect(page.locator("#dock")).not.toHaveCSS("position", "fixed");
  await expect(page.locator(".chips")).toBeHidden();
});

test("an embed's slider stands still when the verdict gets shorter", async ({ page }) => {
  await openAsSvg(page, "embed.html#model=zhao2014&view=series&set=p:4.2&controls=p");
  await expect(page.locator("#status .technical")).toBeAttached();
  await frames(page, 2);
  const before = await edges(page.getByRole("slider"));
  await page.locator("#status").evaluate((line) => line.replaceChildren("Short."));
  expect(await edges(page.getByRole("slider"))).toEqual(before);
});

for (const width of [360, 760]) {
  test(`an embed's sliders are in sight with each of its plots at ${width} px`, async ({ page }) => {
    await page.setViewportSize({ width, height: 700 });
    await openAsSvg(page, "embed.html#model=baek2012&view=phase,series,diagram,map&points=6&controls=q,h");
    for (const [title, view] of [
      ["Time series", "series"],
      ["Return map", "map"],
    ] as const) {
      await page.getByRole("button", { name: title, exact: true }).tap();
      await frames(page, 2);
      await expect(plot(page, view)).toBeVisible();
      await expect(plot(page, "phase")).toBeHidden();
      expect((await edges(page.locator("body"))).bottom).toBeLessThanOrEqual(700);
      await expect(page.getByRole("slider")).toHaveCount(2);
    }
    await page.getByRole("button", { name: "Tools" }).tap();
    await expect(page.getByRole("button", { name: /^Data/ })).toBeVisible();
    expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
    await page.emulateMedia({ media: "print" });
    await expect(plot(page, "phase")).toBeVisible();
  });
}
