import { readdirSync } from "node:fs";
import AxeBuilder from "@axe-core/playwright";
import type { Locator, Page } from "@playwright/test";
import { expect, field, openAsSvg, plot, settled, test, within } from "./lab";

const views = ["phase", "series", "diagram", "chart", "basins", "map", "orbits", "lyapunov", "spectrum"];
const everything = `#view=${views}&points=12&cells=4&show=equilibria&vs=q:3`;

async function expectNoViolations(page: Page): Promise<void> {
  const { violations } = await new AxeBuilder({ page })
    .options({ rules: { "target-size": { enabled: true }, "label-content-name-mismatch": { enabled: true } } })
    .analyze();
  expect.soft(violations.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id}: ${target}`))).toEqual([]);
}

async function expectNoSidewaysScroll(page: Page): Promise<void> {
  const excess = (element: Element): number => element.scrollWidth - element.clientWidth;
  for (const element of await page.locator("html, dialog").all()) expect(await element.evaluate(excess)).toBe(0);
}

function grip(page: Page, name: string): Locator {
  return page.getByRole("application", { name });
}

async function numberIn(page: Page, name: string): Promise<number> {
  await settled(page);
  return Number(await field(page, name).inputValue());
}

for (const [colorScheme, width] of [
  ["light", 1120],
  ["dark", 320],
] as const) {
  test(`axe finds nothing in the views and their dialogs: ${colorScheme}, ${width} px`, async ({ page }) => {
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    await page.setViewportSize({ width, height: 700 });
    await openAsSvg(page, everything);
    await expect(page.locator(".plot svg")).toHaveCount(views.length);
    await expect(page.locator("#theorems")).toBeVisible();
    await page.locator("details").evaluateAll((all) => {
      for (const details of all) details.setAttribute("open", "");
    });
    await expectNoViolations(page);
    await expectNoSidewaysScroll(page);
    for (const name of ["Data and description of the phase plane", "Export the phase plane"]) {
      await page.getByRole("button", { name }).click();
      await expect(page.locator("dialog :is(table, img)")).toBeVisible();
      await expectNoViolations(page);
      await expectNoSidewaysScroll(page);
      await page.keyboard.press("Escape");
      await expect(page.getByRole("button", { name })).toBeFocused();
    }
  });

  test(`axe finds nothing in a tour, a paper's figure and homework: ${colorScheme}, ${width} px`, async ({ page }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 700 });
    const homework = "model=wei2012&view=phase&hide=verdict,theorems,marks";
    for (const link of ["tour=baek2012:1", "figure=dai2012:2a&model=dai2012&view=phase", homework]) {
      await page.goto("about:blank");
      await openAsSvg(page, `#${link}`);
      await expectNoViolations(page);
      await expectNoSidewaysScroll(page);
    }
  });

  test(`axe finds nothing in the gallery and a paper's page: ${colorScheme}, ${width} px`, async ({ page }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 700 });
    const paper = readdirSync("dist").find((name) => /baek2012.*\.html$/.test(name));
    for (const path of ["gallery.html", String(paper)]) {
      expect((await page.goto(path))?.ok()).toBe(true);
      await expectNoViolations(page);
      await expectNoSidewaysScroll(page);
    }
  });
}

test("Tab goes through a plot and out of it, and the arrows move the start and the threshold", async ({ page }) => {
  await openAsSvg(page, "#view=phase&init=x:0.05,y:0.2");
  const threshold = await numberIn(page, "h");
  await plot(page, "phase").focus();
  await page.keyboard.press("Tab");
  await expect(grip(page, "Start 1")).toBeFocused();
  await expect(page.locator(".keys:visible")).toContainText("Start 1: x = 0.05, y = 0.2. Arrows");
  await page.keyboard.press("ArrowUp");
  expect(await numberIn(page, "y at start 1")).toBeGreaterThan(0.2);
  expect(await numberIn(page, "x at start 1")).toBe(0.05);
  await page.keyboard.press("Tab");
  await page.keyboard.press("ArrowLeft");
  const lower = await numberIn(page, "h");
  expect(lower).toBeLessThan(threshold);
  await expect(page.locator("#announcement")).toHaveText(`h = ${lower}`);
  await page.keyboard.press("Tab");
  await expect(page.locator("#announcement")).toHaveText(/x = .*y = /);
  await page.keyboard.press("Enter");
  await expect(field(page, "x at start 2")).toBeVisible();
  await page.keyboard.press("Tab");
  await expect(page.locator(".foot :focus")).toHaveCount(1);
});

test("the arrows choose a column and a cell, within the range", async ({ page }) => {
  await openAsSvg(
    page,
    "#view=diagram,chart&points=6&cells=3&param=q&from=0&to=10&set=q:9.6,h:0.2&param2=h&from2=0.1&to2=0.4",
  );
  await grip(page, "Chosen column").press("ArrowRight");
  expect(await numberIn(page, "q")).toBe(9.8);
  for (let i = 0; i < 2; i++) await page.keyboard.press("ArrowRight");
  expect(await numberIn(page, "q")).toBe(10);
  await page.keyboard.press("Shift+ArrowLeft");
  expect(await numberIn(page, "q")).toBe(9.98);
  await grip(page, "Chosen cell").press("ArrowUp");
  expect(await numberIn(page, "h")).toBe(0.205);
});

test("keys and buttons zoom, pan and turn, and say so", async ({ page }) => {
  await openAsSvg(page, "#model=lorenz&view=phase,series&until=6");
  await plot(page, "series").press("+");
  await expect(page.locator("#announcement")).toHaveText("t from 1 to 5");
  await page.getByRole("button", { name: "Move the time series right" }).click();
  await expect(page.locator("#announcement")).toHaveText(/^t from 1\.\d+ to 5\.\d+$/);
  await plot(page, "series").press("0");
  await expect(page).not.toHaveURL(/zoom/);
  await page.getByRole("button", { name: "Move the phase plane left" }).click();
  await plot(page, "phase").press("ArrowDown");
  await expect(page).toHaveURL(/turn=55,32/);
});

test("every plot has a description and a table, and homework keeps its answer", async ({ page }) => {
  await openAsSvg(page, `${everything}&hide=verdict`);
  await expect(plot(page, "phase")).toHaveAccessibleDescription(/Axes: .* from .* to .*A threshold lies at x = h/);
  for (const view of views) await expect(plot(page, view)).not.toHaveAccessibleDescription(/order|chaos|negative|peak/);
  await page.locator("#reveal").click();
  await expect(plot(page, "phase")).toHaveAccessibleDescription(/order-\d/);
  for (const view of views) {
    await page.locator(`figure[data-view="${view}"]`).getByRole("button", { name: /^Data/ }).click();
    await expect(page.locator("dialog .description p")).toHaveCount(2);
    await expect(page.getByRole("dialog")).toContainText(/Rows 1 to \d+ of/);
    if (view === "series") {
      await page.getByRole("button", { name: "Next page" }).click();
      await expect(page.getByRole("dialog")).toContainText("Rows 51 to 100 of");
      await expect(page.locator("dialog tbody tr")).toHaveCount(50);
    }
    await page.keyboard.press("Escape");
  }
});

test("the verdict is polite, and silent while a slider moves", async ({ page }) => {
  await openAsSvg(page, "#view=phase");
  const status = page.locator("#status");
  await expect(status).toHaveAttribute("aria-live", "polite");
  const during = await page
    .locator('#parameters input[type="range"]')
    .first()
    .evaluate((slider: HTMLInputElement) => {
      for (let i = 0; i < 3; i++) {
        slider.value = String(Number(slider.value) * 1.05);
        slider.dispatchEvent(new Event("input", { bubbles: true }));
      }
      return document.getElementById("status")?.ariaLive;
    });
  expect(during).toBe("off");
  await expect(status).toHaveAttribute("aria-live", "polite");
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true });
  test("a tap places a start, and opens the data", async ({ page }) => {
    await openAsSvg(page, "#view=phase");
    const { x, y } = await within(plot(page, "phase"), 0.45, 0.3);
    await page.touchscreen.tap(x, y);
    await expect(field(page, "x at start 2")).toBeAttached();
    await page.getByRole("button", { name: /^Data/ }).tap();
    await expect(page.getByRole("columnheader", { name: "start number" })).toBeVisible();
  });
});

test("when the canvas is lost, every view goes on as SVG and can be exported", async ({ page }) => {
  await page.goto(everything);
  await expect(page.locator("#plots")).toHaveAttribute("data-surface", "canvas");
  await page.locator("#plots canvas").evaluate((canvas: HTMLCanvasElement) => {
    canvas.getContext("webgl2")?.getExtension("WEBGL_lose_context")?.loseContext();
  });
  await expect(page.locator(".plot svg")).toHaveCount(views.length);
  await page.getByRole("button", { name: "Export the parameter chart" }).click();
  const download = page.waitForEvent("download");
  await page.getByRole("button", { name: "PNG" }).click();
  expect((await download).suggestedFilename()).toBe("baek2012-chart.png");
});
