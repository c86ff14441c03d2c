import type { Point } from "../src/solver/protocol";
import { bluePixels, expect, frames, open, plot, settled, test, type } from "./lab";

test("an idle page draws no frames and asks for none", async ({ page }) => {
  await page.addInitScript(() => {
    const counts = { draws: 0, requests: 0 };
    const { drawElements } = WebGL2RenderingContext.prototype;
    WebGL2RenderingContext.prototype.drawElements = function (...args) {
      counts.draws++;
      drawElements.apply(this, args);
    };
    const request = requestAnimationFrame;
    window.requestAnimationFrame = (frame) => {
      counts.requests++;
      return request(frame);
    };
    Object.assign(window, { counts });
  });
  const counts = (): Promise<{ draws: number; requests: number }> => page.evaluate("counts");
  await open(page);
  await frames(page, 5);
  const before = await counts();
  expect(before.draws).toBeGreaterThan(0);
  await frames(page, 30);
  expect(await counts()).toEqual({ draws: before.draws, requests: before.requests + 30 });
  await type(page, "q", "10");
  expect((await counts()).draws).toBeGreaterThan(before.draws);
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 360, height: 640 }, deviceScaleFactor: 2 });

  test("the canvas fits the plots in device pixels and leaves the page alone", async ({ page }) => {
    await open(page);
    const canvas = page.locator("#plots > canvas");
    for (const width of [360, 420]) {
      await page.setViewportSize({ width, height: 640 });
      const area = await page.locator("#plots").evaluate((element) => element.clientWidth);
      await expect(canvas).toHaveAttribute("width", String(2 * area));
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    }
    await expect(canvas).not.toHaveAttribute("tabindex");
    await expect(page.locator("meta[name=viewport]")).toHaveCount(1);
    expect(await page.evaluate(() => document.documentElement.style.length + document.body.style.length)).toBe(0);
  });
});

test("when WebGL is lost the same picture goes on as SVG", async ({ page }) => {
  await open(page, "#view=phase");
  const onCanvas = await bluePixels(plot(page, "phase"));
  await page.evaluate(() =>
    document.querySelector("canvas")?.getContext("webgl2")?.getExtension("WEBGL_lose_context")?.loseContext(),
  );
  await expect(plot(page, "phase").locator("svg")).toBeVisible();
  await settled(page);
  const asSvg = await bluePixels(plot(page, "phase"));
  // The two smooth their edges differently, so ink may lie a pixel apart.
  const shareNear = (these: Point[], those: Point[]): number =>
    these.filter((p) => those.some((q) => Math.abs(p.x - q.x) <= 1 && Math.abs(p.y - q.y) <= 1)).length / these.length;
  expect(shareNear(onCanvas, asSvg)).toBeGreaterThan(0.95);
  expect(shareNear(asSvg, onCanvas)).toBeGreaterThan(0.95);
});
