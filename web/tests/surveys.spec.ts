import type { Page } from "@playwright/test";
import { coarseToFine, even, nested } from "../src/solver/lattice";
import type { Point, Request } from "../src/solver/protocol";
import { expect, field, linkTo, open, openAsSvg, plot, settled, test, type, within } from "./lab";

/** The place at the given shares across and up the regions of a chart or basins drawn as SVG. */
function place(page: Page, view: string, across: number, up: number): Promise<Point> {
  return within(plot(page, view).locator("image").last(), across, 1 - up);
}

async function expectReading(page: Page, view: string, at: Point, text: string | RegExp): Promise<void> {
  await page.mouse.move(at.x, at.y);
  await expect(plot(page, view).locator(".readout")).toContainText(text);
}

/** Notes what the workers are asked to survey. Returns what takes the nodes asked for since its last call. */
async function watchNodes(page: Page): Promise<() => Promise<string[]>> {
  await page.addInitScript(() => {
    const { postMessage } = Worker.prototype;
    const asked: unknown[] = [];
    Object.assign(globalThis, { asked });
    Worker.prototype.postMessage = function (this: Worker, message: { operation?: string; json: string }) {
      if (message.operation === "advance") asked.push(JSON.parse(message.json).request);
      postMessage.call(this, message);
    };
  });
  return async () => {
    const requests = await page.evaluate(() => (globalThis as unknown as { asked: Request[] }).asked.splice(0));
    const grids = requests as { values?: number[]; values2?: number[] }[];
    const nodes = grids.flatMap(({ values = [], values2 }) =>
      values.map((x, index) => `${x} ${values2?.[index] ?? 0}`),
    );
    return [...new Set(nodes)];
  };
}

test("a grid is covered once, and a zoomed lattice keeps the values in view", () => {
  const nodes = coarseToFine(even([3, 1], 21), nested([0.3, 0.71], [0, 1], 13), 4).flatMap(({ xs, y }) =>
    xs.map((x) => `${x} ${y}`),
  );
  // The multiples of 1/32 from 10 to 22, and both ends.
  expect([nodes.length, new Set(nodes).size]).toEqual([21 * 15, 21 * 15]);
  const inView = nested([0.1, 30], [0.1, 30], 64).values.filter((value) => value > 7 && value < 19);
  expect(nested([6.9, 19.1], [0.1, 30], 64).values).toEqual(expect.arrayContaining(inView));
});

test("the chart shows the paper's cascade, and a click sets both parameters without solving it again", async ({
  page,
}) => {
  const asked = await watchNodes(page);
  await openAsSvg(page, "#view=chart&to=20&from2=0.06&to2=0.14&cells=21");
  expect(await asked()).toHaveLength(21 * 21);
  // At h = 0.1 the predator dies out below q = 7/13, and the flips are at 7.117, 13.17 and 15.23.
  for (const [q, text] of [
    [0.1, "dying out: y"],
    [7, "q = 7, h = 0.1 · order-1 cycle"],
    [8, "order-2 cycle"],
    [13, "order-2 cycle"],
    [14, "order-4 cycle"],
  ] as const)
    await expectReading(page, "chart", await place(page, "chart", q / 20, 0.5), text);
  for (const entry of ["order 1", "order 2", "chaos", "y dies out"])
    await expect(plot(page, "chart").locator("text", { hasText: entry }).first()).toBeVisible();

  const target = await place(page, "chart", 0.5, 0.75);
  await page.mouse.click(target.x, target.y);
  await settled(page);
  expect(Number(await field(page, "q").inputValue())).toBeCloseTo(10, 0);
  expect(Number(await field(page, "h").inputValue())).toBeCloseTo(0.12, 3);
  const cross = await within(plot(page, "chart").locator(".cross"), 0.5, 0.5);
  const now = await place(page, "chart", 0.5, 0.75);
  expect(Math.hypot(cross.x - now.x, cross.y - now.y)).toBeLessThan(2);
  expect(await asked()).toEqual([]);

  await page.getByRole("button", { name: "Zoom into the parameter chart" }).click();
  await expect(page).toHaveURL(/from=5&to=15&from2=0.08&to2=0.12/);
  await settled(page);
  await expectReading(page, "chart", await place(page, "chart", 0.25, 0.5), "q = 7.5, h = 0.1 · order-2 cycle");
});

test("the chart's colours are those of closed forms", async ({ page }) => {
  const doses = "x' = -k*x; x(0) = 1; k = 1 in [0.5, 2.5]; d = 1 in [1, 5]; every 2: x -> x + d";
  await openAsSvg(page, `${linkTo(doses)}&view=chart&param=k&from=0.5&to=2.5&cells=5`);
  // At k = 1.5 and d = 3: the exponent is −k, the mean d/2k, and the peak d/(1 − exp(−2k)).
  const values = { lyapunov: "−1.5", rate: "0.5", "mean.x": "1", "peak.x": (3 / (1 - Math.exp(-3))).toPrecision(4) };
  for (const [key, value] of Object.entries(values)) {
    await page.getByRole("combobox", { name: "Colour of the chart" }).selectOption(key);
    await settled(page);
    await expectReading(page, "chart", await place(page, "chart", 0.5, 0.5), `k = 1.5, d = 3: ${value} ·`);
  }
  await type(page, "Cells along a side", "1");
  await expect(page.getByRole("alert").filter({ hasText: "from 2 to 512 cells" })).toBeVisible();
  await type(page, "Cells along a side", "3");
  await expect(page.getByRole("alert").filter({ hasText: "cells" })).toHaveCount(0);
});

test("a model with too few parameters or variables is told so", async ({ page }) => {
  await openAsSvg(page, `${linkTo("x' = -k*x; k = 1; x(0) = 1")}&view=series,chart,basins&color=hue&plane=x,x`);
  for (const message of [
    "a model with two parameters",
    "a model with two variables",
    "no colouring “hue”",
    "two different variables",
  ])
    await expect(page.getByText(message)).toBeVisible();
});

test("the basins of Wei and Chen's case II hold starts that escape control", async ({ page }) => {
  await openAsSvg(page, "#model=wei2012&set=h:1.4&view=basins&zoom=basins.x:0.64..1.04,basins.y:0.2..1&cells=21");
  // On x = 0.84 the starts between D (0.533) and C (0.837) never meet the threshold.
  for (const [y, text] of [
    [0.48, "order-1 cycle"],
    [0.56, "no impulse"],
    [0.8, "no impulse"],
    [0.88, "order-1 cycle"],
  ] as const)
    await expectReading(
      page,
      "basins",
      await place(page, "basins", 0.5, (y - 0.2) / 0.8),
      new RegExp(`y = ${y} .*${text}`),
    );
  const target = await place(page, "basins", 0.5, 0.6);
  await page.mouse.click(target.x, target.y);
  await expect(page).toHaveURL(/init=&init=x:0\.8[34]\d*,y:0\.6[78]/);
});

test("Zhao and Dai's cycle of order 3 coexists with chaos, on the canvas", async ({ page }) => {
  await open(page, "#model=zhao2014&set=p:1.2&view=basins&zoom=basins.x:0.3..4.3,basins.y:0.5..2.5&cells=9");
  await expect(plot(page, "basins")).toHaveAttribute("aria-label", /; A: order-3 cycle, \d+%; B: chaos, \d+%$/);
});

test("a zoom solves only the columns that the diagram lacks", async ({ page }) => {
  const asked = await watchNodes(page);
  await openAsSvg(page, "#view=diagram&to=7.5&keep=10");
  const before = await asked();
  expect(before).toHaveLength(1025);
  await page.getByRole("button", { name: "Zoom into the orbit diagram" }).click();
  await settled(page);
  const after = await asked();
  expect(after.filter((node) => before.includes(node))).toEqual([]);
  expect(Math.abs(after.length - 512)).toBeLessThan(3);
  const marks = await page.evaluate(() => performance.getEntriesByType("mark").map(({ name }) => name));
  expect(marks).toEqual(["saltus:change", "saltus:drawn:diagram", "saltus:done:diagram"]);
});

test("basins are computed near their border and inferred elsewhere, unless all cells are asked for", async ({
  page,
}) => {
  const asked = await watchNodes(page);
  const wells = "x' = (x - 0.3)*(1 - x^2); y' = -y; x(0) = 0; y(0) = 1; every 1: y -> y + 1";
  await openAsSvg(page, `${linkTo(wells)}&view=basins&zoom=basins.x:-2..2,basins.y:0..4&cells=51`);
  const refined = await asked();
  expect(refined.length).toBeLessThan((51 * 51) / 4);
  // The border is at x = 0.3, between two columns.
  await expectReading(page, "basins", await place(page, "basins", 28 / 50, 0.5), /x = 0.24, .*A: order-1 cycle$/);
  await expectReading(page, "basins", await place(page, "basins", 29 / 50, 0.5), /x = 0.32, .*B: order-1 cycle$/);
  await expectReading(page, "basins", await place(page, "basins", 0.9, 0.5), /B: order-1 cycle · inferred$/);

  await page.getByRole("button", { name: "compute all" }).click();
  await expect(page).toHaveURL(/every-cell=1/);
  await settled(page);
  expect(await asked()).toHaveLength(51 * 51);
  await expectReading(page, "basins", await place(page, "basins", 0.9, 0.5), /B: order-1 cycle$/);
});
