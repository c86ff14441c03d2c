import { AxeBuilder } from "@axe-core/playwright";
import type { Saltus } from "../src/script";
import {
  bluePixels,
  chooseModel,
  drag,
  expect,
  expectModel,
  field,
  openAsSvg,
  plot,
  settled,
  test,
  type,
  within,
} from "./lab";

declare const saltus: Saltus;

test("every built-in model draws its three plots", async ({ page }) => {
  await openAsSvg(page);
  for (const model of ["zhao2014", "nie2009", "dai2012", "wei2012"]) {
    await page.goto(`#model=${model}&view=phase,series,diagram&points=24`);
    await expectModel(page, model);
    await settled(page);
    for (const view of ["phase", "series", "diagram"]) {
      expect((await bluePixels(plot(page, view))).length, `${model} ${view}`).toBeGreaterThan(20);
    }
  }
});

test("a click starts a trajectory, and the threshold can be dragged", async ({ page }) => {
  await openAsSvg(page, "#view=phase&zoom=phase.x:0..0.2,phase.y:0..1");
  const tick = async (text: string, last = false): Promise<{ x: number; y: number }> => {
    const labels = plot(page, "phase").locator("text", { hasText: new RegExp(`^${text}$`) });
    return within(last ? labels.last() : labels.first(), 0.5, 0.5);
  };
  const { y } = await tick("0.6");
  await page.mouse.click((await tick("0.04", true)).x, y);
  await settled(page);
  expect(Number(await field(page, "x at start 2").inputValue())).toBeCloseTo(0.04, 2);
  expect(Number(await field(page, "y at start 2").inputValue())).toBeCloseTo(0.6, 1);

  await drag(page, { x: (await tick("0.10", true)).x, y }, { x: (await tick("0.16", true)).x, y });
  expect(Number(await field(page, "h").inputValue())).toBeCloseTo(0.16, 2);
  await page.getByRole("button", { name: "Remove start 2" }).click();
  expect(page.url()).not.toContain("init=");
});

test("Back, undo and reload restore the state", async ({ page }) => {
  await openAsSvg(page);
  await type(page, "q", "10");
  await type(page, "h", "0.2");
  await chooseModel(page, "dai2012");
  await expect(page).toHaveURL(/#v=1&model=dai2012$/);
  await page.goBack();
  await expect(field(page, "h")).toHaveValue("0.2");
  await page.reload();
  await expect(field(page, "h")).toHaveValue("0.2");
  await page.keyboard.press("Control+z");
  await expect(field(page, "h")).toHaveValue("0.1");
  await expect(field(page, "q")).toHaveValue("10");
});

test("zooming the diagram sweeps the narrower range", async ({ page }) => {
  await openAsSvg(page, "#view=diagram&points=21&from=8&to=12");
  await page.getByRole("button", { name: "Zoom into the orbit diagram" }).click();
  await expect(page).toHaveURL(/from=9&to=11/);
  await settled(page);
  // Columns now lie 0.1 apart, so the second is at 9.1 where the first sweep had none.
  const label = await within(plot(page, "diagram").locator("text", { hasText: /^9\.0$/ }), 0.5, 0);
  const end = await within(plot(page, "diagram").locator("text", { hasText: /^11\.0$/ }), 0.5, 0);
  await page.mouse.move(label.x + (end.x - label.x) / 20, label.y - 80);
  await expect(plot(page, "diagram").locator(".readout")).toContainText("q = 9.1,");
});

test("three variables turn, and can be flattened to a plane", async ({ page }) => {
  await openAsSvg(page, "#model=zhao2014&view=phase&turn=30,20");
  const from = await within(plot(page, "phase"), 0.5, 0.5);
  await drag(page, from, { x: from.x + 40, y: from.y + 20 });
  await expect(page).toHaveURL(/turn=10,30/);
  await page.getByRole("combobox", { name: "Third axis" }).selectOption("2-D");
  await page.getByRole("combobox", { name: "Second axis" }).selectOption("z");
  await expect(page).toHaveURL(/axes=x,z&/);
  await expect(plot(page, "phase")).toHaveAccessibleName(/z, against .*x$/);
});

test("Play marks one moment in every plot", async ({ page }) => {
  await openAsSvg(page);
  await page.getByRole("button", { name: "Play" }).click();
  await expect(plot(page, "phase").locator(".mark")).toHaveCount(1);
  await expect(plot(page, "series").locator(".mark")).toHaveCount(2);
  await page.getByRole("button", { name: "Play" }).click();
  await expect(page.locator(".mark")).toHaveCount(0);
});

test("an embed shows only what it is asked to, and leaves the history alone", async ({ page }) => {
  await openAsSvg(page, "#embed=1&controls=q,h&hide=verdict");
  await expect(page.getByRole("slider")).toHaveCount(2);
  await expect(page.getByRole("banner")).toBeHidden();
  await expect(page.locator("#status")).toBeHidden();
  await expect(page.getByText("In numbers")).toBeHidden();
  await page.getByRole("button", { name: "Show what happens" }).click();
  await expect(page.locator("#status")).toBeVisible();
  await type(page, "q", "12");
  expect(page.url()).not.toContain("q:12");
  await expect(page.getByRole("link", { name: "Open in Saltus" })).toHaveAttribute("href", /set=q:12/);
});

test("scripts solve as the command does", async ({ page }) => {
  await openAsSvg(page);
  const [run, sweep, refusal, notFinite] = await page.evaluate(async () => {
    await saltus.ready;
    return Promise.all([
      saltus.solve({ study: "run", source: "x' = -x; x(0) = 1; every 1: x -> 2*x", until: 2 }),
      saltus.solve({ study: "sweep", model: "baek2012", param: "q", from: 5, to: 10, points: 2 }),
      saltus.solve({ study: "run", model: "baek2012", set: { w: 1 } }).catch((error: Error) => error.message),
      saltus.solve({ study: "run", model: "baek2012", set: { q: Number.NaN } }).catch((error: Error) => error.message),
    ]);
  });
  expect(run).toMatchObject({ status: "ok", t: 2, state: [expect.closeTo(4 * Math.exp(-2), 7)] });
  expect(sweep).toMatchObject({
    columns: [
      { value: 5, order: 1 },
      { value: 10, order: 2 },
    ],
  });
  expect(refusal).toMatch(/\bw\b/);
  expect(notFinite).toContain("finite");
});

for (const colorScheme of ["light", "dark"] as const) {
  test(`axe finds nothing in the ${colorScheme} page`, async ({ page }) => {
    await page.emulateMedia({ colorScheme });
    await openAsSvg(
      page,
      "#view=phase,series,diagram,chart,basins,map,orbits,lyapunov,spectrum&show=equilibria,branches&to=8&max-order=1&points=10&cells=4",
    );
    await page.getByText("In numbers").click();
    expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
  });
}

test("a drag pans, and Ctrl with the wheel or a pinch zooms", async ({ page }) => {
  await openAsSvg(page, "#view=series&zoom=series.t:40..80");
  const range = (): number[] => /series\.t:([\d.]+)\.\.([\d.]+)/.exec(page.url())?.slice(1).map(Number) ?? [];
  const span = (): number => (range()[1] ?? 0) - (range()[0] ?? 0);
  const { y } = await within(plot(page, "series"), 0.5, 0.3);
  const tick = async (text: string): Promise<number> =>
    (await within(plot(page, "series").getByText(text, { exact: true }), 0.5, 0)).x;
  const x = await tick("60");
  await drag(page, { x, y }, { x: await tick("50"), y });
  expect(range()).toEqual([expect.closeTo(50, 0), expect.closeTo(90, 0)]);

  const touch = await page.context().newCDPSession(page);
  const fingers = (gap: number): { x: number; y: number }[] => [
    { x: x - gap, y },
    { x: x + gap, y },
  ];
  await touch.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: fingers(50) });
  for (const gap of [75, 100])
    await touch.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: fingers(gap) });
  await touch.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await expect.poll(span).toBeCloseTo(20, 0);

  await page.mouse.move(x, y);
  await page.keyboard.down("Control");
  await page.mouse.wheel(0, -100);
  await expect.poll(span).toBeLessThan(18);
  await page.keyboard.up("Control");
  await page.getByRole("button", { name: "Fit the time series" }).click();
  await expect(page).not.toHaveURL(/zoom/);
});
