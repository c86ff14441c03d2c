import type { Page } from "@playwright/test";
import type { Point } from "../src/solver/protocol";
import { expect, field, frames, openAsSvg, plot, pressInHeader, settled, test, within } from "./lab";

test.use({ viewport: { width: 390, height: 560 }, hasTouch: true, isMobile: true });

/** Draws a finger across the screen. It rests before it lifts, so that the page does not fly on. */
async function swipe(page: Page, from: Point, by: Point, end: "touchEnd" | "touchCancel" = "touchEnd"): Promise<void> {
  const session = await page.context().newCDPSession(page);
  const began = Date.now() / 1000;
  for (const [step, share] of [0, 0.1, 0.25, 0.5, 0.75, 1].entries()) {
    await session.send("Input.dispatchTouchEvent", {
      type: step === 0 ? "touchStart" : "touchMove",
      touchPoints: [{ x: from.x + share * by.x, y: from.y + share * by.y }],
      timestamp: began + step / 60,
    });
    await frames(page, 1);
  }
  await session.send("Input.dispatchTouchEvent", { type: end, touchPoints: [], timestamp: began + 1 });
  await session.detach();
  await settled(page);
}

/** The link to what the page shows, which an embed has too, and which follows a change before it is committed. */
function link(page: Page): Promise<string | null> {
  return page.locator("#full-page").getAttribute("href");
}

async function numberIn(page: Page, name: string): Promise<number> {
  return Number(await field(page, name).inputValue());
}

for (const [where, options] of [
  ["the page", "#v=1"],
  ["an embed", "#embed=1&controls=q,h"],
]) {
  test(`scrolling changes nothing in ${where}`, async ({ page }) => {
    // An embed scrolls only in a frame that is too low for it.
    if (options !== "#v=1") await page.setViewportSize({ width: 390, height: 420 });
    await openAsSvg(page, options);
    const before = [await link(page), page.url()];
    const threshold = async (): Promise<Point> => {
      const { y } = await within(plot(page, "phase"), 0.5, 0.6);
      const box = await plot(page, "phase").locator(".knob.along-x").boundingBox();
      return { x: (box?.x ?? Number.NaN) + 8, y };
    };
    for (const place of [
      () => within(plot(page, "phase"), 0.5, 0.4),
      threshold,
      async () => {
        for (const tab of await page.locator('#plot-tabs [value="series"]').all()) await tab.tap();
        return within(plot(page, "series"), 0.6, 0.3);
      },
      () => within(page.getByRole("slider").first(), 0.7, 0.5),
      () => within(page.getByRole("slider").last(), 0.3, 0.5),
    ]) {
      const from = await place();
      const scrolled = await page.evaluate(() => scrollY);
      await swipe(page, from, { x: 20, y: scrolled > 0 ? 90 : -90 });
      expect(await page.evaluate(() => scrollY)).not.toBe(scrolled);
      expect([await link(page), page.url()]).toEqual(before);
    }
    await expect(page.getByRole("slider").first()).toHaveValue("5");
  });
}

test("a drag that the browser cancels is taken back", async ({ page }) => {
  await openAsSvg(page, "#view=phase");
  const before = [await link(page), page.url()];
  for (const target of [plot(page, "phase"), page.locator(".knob.along-x"), page.getByRole("slider").first()]) {
    await swipe(page, await within(target, 0.5, 0.5), { x: -70, y: 0 }, "touchCancel");
    expect([await link(page), page.url()]).toEqual(before);
  }
});

test("a finger drags starts and thresholds in any direction, and slides or taps a slider", async ({ page }) => {
  await openAsSvg(page, "#init=x:0.05,y:0.2");
  await swipe(page, await within(page.locator(".knob.free"), 0.5, 0.5), { x: 0, y: -50 });
  expect(await numberIn(page, "y at start 1")).toBeGreaterThan(0.25);
  expect(await numberIn(page, "x at start 1")).toBeCloseTo(0.05, 3);
  await swipe(page, await within(page.locator(".knob.along-x"), 0.5, 0.5), { x: -30, y: 70 });
  await page.getByRole("radio", { name: /^h,/ }).tap();
  expect(await numberIn(page, "h")).toBeLessThan(0.095);

  await page.goto("#view=phase&axes=y,x");
  await swipe(page, await within(page.locator(".knob.along-y"), 0.5, 0.5), { x: 0, y: 50 });
  await expect(page).toHaveURL(/h:0\.0[5-8]/);

  await page.getByRole("radio", { name: /^q,/ }).tap();
  const slider = page.getByRole("slider").first();
  await swipe(page, await within(slider, 0.18, 0.5), { x: 100, y: 5 });
  await expect(page).toHaveURL(/q:1\d/);
  const { x, y } = await within(slider, 0.9, 0.5);
  await page.touchscreen.tap(x, y);
  await expect(page).toHaveURL(/q:2\d/);
});

test("a sideways drag holds the axes, says so, and offers the way back", async ({ page }) => {
  await openAsSvg(page, "#view=phase");
  await expect(page.getByText("The axes are held.")).toBeHidden();
  await swipe(page, await within(plot(page, "phase"), 0.6, 0.4), { x: -70, y: 0 });
  await expect(page).toHaveURL(/zoom=phase\.x/);
  await expect(page.getByText("The axes are held.")).toBeVisible();
  await page.getByRole("button", { name: "Release the axes" }).tap();
  await expect(page).not.toHaveURL(/zoom/);
  await expect(page.getByText("The axes are held.")).toBeHidden();
});

test("no field has type so small that iOS would zoom the page", async ({ page }) => {
  await page.setViewportSize({ width: 320, height: 560 });
  await openAsSvg(page, "#view=phase,diagram,chart,orbits,spectrum&points=4&cells=2&vs=q:3");
  await pressInHeader(page, "Edit");
  await expect(page.locator(".cm-content")).toBeVisible();
  const sizes = await page
    .locator("input, select, textarea, .cm-content")
    .evaluateAll((all) => all.map((element) => Number.parseFloat(getComputedStyle(element).fontSize)));
  expect(Math.min(...sizes)).toBe(16);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
});
