// Expected numbers are closed forms, or come from an independent solution of the papers' models.
import type { Locator, Page } from "@playwright/test";
import { expect, field, linkTo, openAsSvg, plot, settled, test, type, within } from "./lab";

function table(page: Page, name: string): Locator {
  return page.locator(`table[aria-label="${name}"]`);
}

async function rows(page: Page, name: string): Promise<string[][]> {
  await expect(table(page, name)).toBeAttached();
  return table(page, name)
    .locator("tbody tr")
    .evaluateAll((all) => all.map((row) => [...row.children].map((cell) => cell.textContent ?? "")));
}

function numbersIn(text = ""): number[] {
  return (text.replaceAll("−", "-").match(/-?\d+\.?\d*/g) ?? []).map(Number);
}

function label(page: Page, view: string, text: string): Locator {
  return plot(page, view).locator("text", { hasText: new RegExp(`^${text}$`) });
}

test("the verdict follows a parameter", async ({ page }) => {
  await openAsSvg(page, "#set=q:6.25");
  const verdict = page.getByRole("status");
  await expect(verdict).toContainText(/order-1 cycle.*5\.697.*−0\.907/);
  await type(page, "q", "14");
  await expect(verdict).toContainText(/order-4 cycle.*29\.46/);
  await type(page, "q", "20");
  await expect(verdict).toContainText("Chaotic");
  await type(page, "q", "0.42");
  await expect(verdict).toContainText(/dies out/);
});

const doses = "x' = -k*x; x(0) = 1; k = 1 in [0.5, 2]; every 2: x -> x + 3";

test("repeated doses have their rate, mean and peak", async ({ page }) => {
  await openAsSvg(page, linkTo(doses));
  await page.getByText("In numbers").click();
  await expect(table(page, "Levels")).toBeVisible();
  expect((await rows(page, "Impulses"))[0]?.[1]).toBe("0.5");
  const [, mean, peak] = (await rows(page, "Levels"))[0] ?? [];
  expect([Number(mean), Number(peak)]).toEqual([1.5, expect.closeTo(3 / (1 - Math.exp(-2)), 2)]);
});

test("a mean can be plotted under the orbit diagram", async ({ page }) => {
  await openAsSvg(page, `${linkTo(doses)}&view=diagram&param=k&from=0.5&to=2&points=4`);
  await page.getByRole("combobox", { name: "Under the diagram" }).selectOption("mean of x");
  await expect(page).toHaveURL(/under=mean\.x/);
  await settled(page);
  const tick = await within(label(page, "diagram", "1\\.0").last(), 0.5, 0);
  await page.mouse.move(tick.x, tick.y - 30);
  await expect(plot(page, "diagram").locator(".readout")).toContainText("k = 1: 1.5 ");
});

test("the exponent under the diagram is that of the cycle", async ({ page }) => {
  await openAsSvg(page, "#view=diagram&from=6.25&to=7&points=2&under=lyapunov");
  const tick = await within(label(page, "diagram", "6\\.4"), 0.5, 0);
  await page.mouse.move(tick.x, tick.y - 30);
  const readout = plot(page, "diagram").locator(".readout");
  await expect(readout).toContainText("q = 6.25:");
  expect(numbersIn(await readout.innerText())[1]).toBeCloseTo(Math.log(0.907380444944) / 5.6966804253, 4);
});

test("the return map lists its fixed points, and a click moves the start", async ({ page }) => {
  await openAsSvg(page, "#set=q:6.25&view=map&zoom=map.before:0..0.16");
  expect(await rows(page, "Fixed points")).toEqual([
    ["0", "0", "1", "4.7125", "unstable"],
    ["0.109041", "0.790548", "1", "−0.90738", "stable"],
  ]);
  const tick = await within(label(page, "map", "0\\.10").last(), 0.5, 0);
  await page.mouse.click(tick.x, tick.y - 60);
  await expect(page).toHaveURL(/init=/);
  await settled(page);
  const start = Object.fromEntries(
    [...(/init=([^&]*)/.exec(page.url())?.[1]?.split(",") ?? [])].map((pair) => pair.split(":")),
  );
  expect([Number(start.x), Number(start.y)]).toEqual([expect.closeTo(0.1, 4), expect.closeTo(0.1, 2)]);
  expect(Number(start.x)).toBeLessThan(0.1);

  await type(page, "q", "14");
  await type(page, "Iterate of the map", "4");
  const stable = (await rows(page, "Fixed points")).filter((row) => row[4] === "stable");
  expect(stable.map(([before]) => before)).toEqual(["0.0164916", "0.0282599", "0.118462", "0.142185"]);
});

test("a model of three variables says why it has no graph", async ({ page }) => {
  await openAsSvg(page, "#model=zhao2014&set=p:4.2&view=series,map&until=100");
  await expect(page.locator("figure[data-view=map]")).toContainText("not one-dimensional");
  await expect(plot(page, "map")).toBeHidden();
});

test("periodic orbits are listed with the criterion, and a failed search says so", async ({ page }) => {
  await openAsSvg(page, "#set=q:6.25&view=phase,orbits");
  expect(await rows(page, "Orbits of order 1")).toEqual([
    ["1", "5.69668", "−0.90738", "stable"],
    ["2", "1.28666", "4.7125", expect.stringMatching(/^unstable, semi-trivial: y\s=\s0$/)],
  ]);
  const [, factor, integral, product, variational] = (await rows(page, "The criterion, term by term"))[0] ?? [];
  const [delta = 0, exponent = 0] = numbersIn(`${factor} ${integral}`);
  expect(delta * Math.exp(exponent)).toBeCloseTo(-0.90738, 4);
  expect([product, variational]).toEqual(["−0.90738", "−0.90738"]);
  await expect(label(page, "phase", "orbit 2")).toBeVisible();
  await expect(plot(page, "phase").locator("polyline[stroke-dasharray='6.5']")).not.toHaveCount(0);

  await page.getByRole("button", { name: "Higher order" }).click();
  await settled(page);
  await expect(page.locator("figure[data-view=orbits] table")).toHaveCount(0);
  await expect(page.locator("figure[data-view=orbits] .note")).toContainText("order 2");
});

test("branches find the cascade while the verdict keeps up, and a row sets the parameter", async ({ page }) => {
  await openAsSvg(page, "#view=diagram&to=15.5&points=20&max-order=4");
  await page.getByRole("button", { name: "branches" }).click();
  await field(page, "q").fill("14");
  await field(page, "q").press("Enter");
  await expect(page.getByRole("status")).toContainText("order-4");
  await settled(page);
  expect(page.workers().length).toBeLessThanOrEqual(
    Math.max(await page.evaluate(() => navigator.hardwareConcurrency), 2),
  );
  const points = (await rows(page, "Bifurcations")).map(([value, kind]) => [Number(value), kind]);
  expect(points).toEqual([
    [expect.closeTo(7 / 13, 6), "transcritical"],
    ...[7.11730561953, 13.1726539557, 15.2320155006].map((value) => [expect.closeTo(value, 5), "flip"]),
  ]);
  expect((await rows(page, "Cascades of flips"))[0]?.[2]).toBe("2.94");
  await expect(label(page, "diagram", "flip1")).toBeVisible();
  await table(page, "Bifurcations").getByTitle("Set the parameter").nth(2).click();
  expect(Number(await field(page, "q").inputValue())).toBeCloseTo(13.1726539557, 6);
});

test("chaos has a positive exponent with a standard error", async ({ page }) => {
  await openAsSvg(page, "#set=q:20&view=lyapunov");
  const [value = 0, error = 1] = numbersIn((await rows(page, "Lyapunov spectrum"))[0]?.[2]);
  expect(Math.abs(value - 0.3474)).toBeLessThan(0.026);
  expect(error).toBeLessThan(0.026);
});

test("the spectrum of a cycle peaks at its frequency", async ({ page }) => {
  await openAsSvg(page, "#set=q:6.25&view=spectrum&variable=y");
  await page.getByRole("combobox", { name: "Window" }).selectOption("Blackman");
  await type(page, "Spacing of the samples", "0.25");
  await expect(page).toHaveURL(/variable=y&window=blackman&spacing=0.25/);
  expect(Math.abs(Number((await rows(page, "Main peaks"))[0]?.[0]) - 1 / 5.6966804253)).toBeLessThan(1e-3);
  await type(page, "Number of samples", "2.5");
  await expect(page.locator("#notices")).toContainText("whole number");
});

test("the phase plane shows Wei and Chen's equilibrium and tangent orbit", async ({ page }) => {
  await openAsSvg(page, "#model=wei2012&set=h:1.4&view=phase");
  await page.getByRole("button", { name: "tangent orbit" }).click();
  await settled(page);
  expect(await rows(page, "Points of the tangent orbit")).toEqual([
    ["A", "1.4", "0.322632"],
    ["A+", "0.84", "0.961316"],
    ["C", "0.84", "0.837116"],
    ["D", "0.84", "0.532732"],
    ["G", "0.817829", "0.670678"],
  ]);
  for (const name of ["A", "A\\+", "C", "D", "G"]) await expect(label(page, "phase", name)).toBeVisible();
  const focus = await within(plot(page, "phase").locator("circle[r='4.3']"), 0.5, 0.5);
  await page.mouse.move(focus.x, focus.y);
  await expect(plot(page, "phase").locator(".readout")).toHaveText("stable focus at (1.3459, 0.34591)");
  await page.mouse.move(focus.x - 40, focus.y - 120);
  await expect(plot(page, "phase").locator(".readout")).toContainText("never meets the threshold");

  await page.getByRole("button", { name: "equilibria" }).click();
  await expect(page).toHaveURL(/show=equilibria,tangency/);
  const listed = (await rows(page, "Equilibria of the flow")).find(([kind]) => kind === "stable focus");
  expect(numbersIn(listed?.[2])).toEqual([-0.28912, 0.33879]);
});

test("a forced flow has no equilibria, and says so only when asked", async ({ page }) => {
  await openAsSvg(page, `${linkTo("x' = -x + sin(t); x(0) = 1")}&view=phase`);
  const notes = page.locator("figure[data-view=phase] .note");
  await expect(notes).toHaveCount(0);
  await page.getByRole("button", { name: "equilibria" }).click();
  await expect(notes).toContainText("no equilibria");
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 360, height: 640 } });

  test("no analysis makes the page scroll sideways", async ({ page }) => {
    await openAsSvg(
      page,
      "#set=q:14&view=phase,diagram,map,orbits,lyapunov,spectrum&show=equilibria,branches&to=8&max-order=1&points=10",
    );
    await page.getByText("In numbers").click();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });
});
