import type { Page } from "@playwright/test";
import {
  bluePixels,
  crossings,
  drag,
  expect,
  expectModel,
  field,
  open,
  plot,
  settled,
  switchPlot,
  test,
  within,
} from "./lab";

/** Where the diagram's line for the present parameter lies, from the left of the plot. */
async function cursorAt(page: Page): Promise<number> {
  const cursor = plot(page, "diagram").locator(".cursor");
  return (await within(cursor, 0.5, 0)).x - (await within(plot(page, "diagram"), 0, 0)).x;
}

test("a student drags q into chaos, picks an orbit from the diagram and sends it to a friend", async ({
  page,
  browser,
  viewport,
}) => {
  await open(page);
  await expectModel(page, "baek2012");
  await expect(field(page, "q")).toHaveValue("5");
  const cycle = await bluePixels(plot(page, "phase"));
  expect(cycle.length).toBeGreaterThan(500);
  expect((await bluePixels(plot(page, "series"))).length).toBeGreaterThan(500);

  const slider = page.getByRole("slider", { name: /^q,/ });
  await drag(page, await within(slider, 5 / 30, 0.5), await within(slider, 20 / 30, 0.5));
  const q = Number(await field(page, "q").inputValue());
  expect(Math.abs(q - 20)).toBeLessThan(0.6);
  expect((await bluePixels(plot(page, "phase"))).length).toBeGreaterThan(2 * cycle.length);

  await switchPlot(page, "diagram");
  await settled(page);
  // The paper's cascade: order 1 up to q = 7.12, order 2 up to 13.17, order 4 up to 15.23.
  const diagram = await bluePixels(plot(page, "diagram"));
  const left = Math.min(...diagram.map(({ x }) => x));
  const perUnit = ((await cursorAt(page)) - left) / q;
  const lines = (value: number): number => crossings(diagram, left + value * perUnit);
  expect([lines(5), lines(10), lines(14.3)]).toEqual([1, 2, 4]);
  expect(lines(20)).toBeGreaterThan(8);

  const edge = await within(plot(page, "diagram"), 0, 0.5);
  await page.mouse.move(edge.x + left + 10 * perUnit, edge.y);
  await expect(plot(page, "diagram").locator(".readout")).toContainText("order-2 cycle");
  await page.mouse.click(edge.x + left + 10 * perUnit, edge.y);
  await settled(page);
  expect(Math.abs(Number(await field(page, "q").inputValue()) - 10)).toBeLessThan(0.2);

  await page.getByRole("button", { name: "Share" }).click();
  await page.getByRole("button", { name: "Copy link" }).click();
  await page.keyboard.press("Escape");
  const link = await page.evaluate(() => navigator.clipboard.readText());
  expect(link).toMatch(/#v=1&begin&model=baek2012&set=q:[\d.]+&view=phase,series,diagram&end$/);
  expect(link.replace(/&begin|&end/g, "")).toBe(page.url());

  const friend = await browser.newPage({ viewport });
  await open(friend, link);
  for (const view of ["phase", "series", "diagram"]) {
    expect(await bluePixels(plot(friend, view)), view).toEqual(await bluePixels(plot(page, view)));
  }
  await friend.close();
});
