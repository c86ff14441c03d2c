import { deflateRawSync } from "node:zlib";
import { test as base, expect, type Locator, type Page } from "@playwright/test";
import type { Point } from "../src/solver/protocol";

export { expect };

/** Every test also fails on an uncaught error, or on a request outside the site's own folder. */
export const test = base.extend({
  page: async ({ page, baseURL }, use) => {
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("request", (request) => {
      if (request.url().startsWith("http") && !request.url().startsWith(baseURL ?? "")) faults.push(request.url());
    });
    await use(page);
    expect(faults).toEqual([]);
  },
});

/** The first model with its own defaults. The bare address opens the introduction instead. */
export const defaultLink = "#v=1";

export function linkTo(source: string, pack = deflateRawSync): string {
  return `#src=${pack(source).toString("base64url")}`;
}

export async function settled(page: Page): Promise<void> {
  await expect(page.locator("#plots")).toHaveAttribute("aria-busy", "false");
  await frames(page, 2);
}

export async function frames(page: Page, count: number): Promise<void> {
  await page.evaluate(async (left) => {
    for (let i = 0; i < left; i++) await new Promise(requestAnimationFrame);
  }, count);
}

/** Opens a link and waits for the canvas to show it. */
export async function open(page: Page, link = defaultLink): Promise<void> {
  await page.goto(link);
  await expect(page.locator("#plots")).toHaveAttribute("data-surface", "canvas");
  await settled(page);
  await expect(page.locator(".plot svg")).toHaveCount(0);
}

/** Opens a link as a browser without WebGL2 would, which is also much quicker. */
export async function openAsSvg(page: Page, link = defaultLink): Promise<void> {
  await page.addInitScript(() => {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (this: HTMLCanvasElement, ...args: [string]) {
      return args[0] === "webgl2" ? null : getContext.apply(this, args);
    } as typeof getContext;
  });
  await page.goto(link);
  await expect(page.locator(".plot svg").first()).toBeVisible();
  await settled(page);
}

/** Opens a built-in model as a reader would, without a link. */
export async function chooseModel(page: Page, name: string): Promise<void> {
  await page.locator("#shelf-open").click();
  await page.locator(`dialog [data-model="${name}"]`).click();
}

export async function expectModel(page: Page, name: string): Promise<void> {
  await expect(page.locator("#shelf-open")).toHaveAttribute("value", name);
}

export function plot(page: Page, view: string): Locator {
  return page.locator(`figure[data-view="${view}"] .plot`);
}

/** The menu's button and the checkbox for a plot, by its name in links. */
function switchOf(page: Page, view: string): { opener: Locator; box: Locator } {
  const box = page.locator(`#views input[value="${view}"]`);
  return { opener: page.locator(`.plot-choice:has(input[value="${view}"]) > button`), box };
}

/** Switches a plot on or off. */
export async function switchPlot(page: Page, view: string): Promise<void> {
  const { opener, box } = switchOf(page, view);
  await opener.click();
  // One that is barred can be pressed too, and says why.
  await box.click({ force: true });
}

export async function expectOffered(page: Page, view: string, offered = true): Promise<void> {
  const entry = page.locator(`.plot-choice:not([hidden]) label:not([hidden]) input[value="${view}"]`);
  await expect(entry).toHaveCount(offered ? 1 : 0);
}

/** Presses a button or follows a link of the header, which may be in its menu. */
export async function pressInHeader(page: Page, name: string): Promise<void> {
  await expect(page.locator("body")).not.toHaveClass(/\bloading\b/);
  const action = page.locator("#actions").getByText(name, { exact: true });
  if (!(await action.isVisible())) await page.locator("#more-open").click();
  await action.click();
}

export function field(page: Page, name: string): Locator {
  return page.getByRole("textbox", { name, exact: true });
}

export async function type(page: Page, name: string, text: string): Promise<void> {
  await field(page, name).fill(text);
  await field(page, name).press("Enter");
  await settled(page);
}

/** The place on the screen that is the given shares across and down an element. */
export async function within(element: Locator, across: number, down: number): Promise<Point> {
  await element.scrollIntoViewIfNeeded();
  const box = await element.boundingBox();
  if (!box) throw new Error("the element is not on the page");
  return { x: box.x + across * box.width, y: box.y + down * box.height };
}

export async function drag(page: Page, from: Point, to: Point): Promise<void> {
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(to.x, to.y, { steps: 5 });
  await page.mouse.up();
  await settled(page);
}

/** The pixels of a plot, as the screen shows them, that have the first trajectory's strong blue. */
export async function bluePixels(element: Locator): Promise<Point[]> {
  const screenshot = (await element.screenshot()).toString("base64");
  return element.page().evaluate(async (png) => {
    const bitmap = await createImageBitmap(new Blob([Uint8Array.from(atob(png), (char) => char.charCodeAt(0))]));
    const pen = new OffscreenCanvas(bitmap.width, bitmap.height).getContext("2d");
    pen?.drawImage(bitmap, 0, 0);
    const data = pen?.getImageData(0, 0, bitmap.width, bitmap.height).data ?? [];
    const found: Point[] = [];
    for (let i = 0; i < data.length / 4; i++) {
      const [red = 0, green = 0, blue = 0] = data.slice(4 * i, 4 * i + 3);
      if (blue - red > 55 && green > red) found.push({ x: i % bitmap.width, y: Math.floor(i / bitmap.width) });
    }
    return found;
  }, screenshot);
}

/** How many separate lines of ink cross the column x. */
export function crossings(pixels: Point[], x: number): number {
  const rows = new Set(pixels.filter((pixel) => pixel.x === Math.round(x)).map(({ y }) => y));
  return [...rows].filter((y) => !rows.has(y - 1)).length;
}
