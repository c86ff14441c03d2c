import { readdirSync, statSync } from "node:fs";
import type { Page } from "@playwright/test";
import { budget, bytesSent, firstLoad } from "../build/budget.mjs";
import type { Saltus } from "../src/script";
import { defaultLink, expect, field, linkTo, openAsSvg, plot, settled, switchPlot, test } from "./lab";

declare const saltus: Saltus;

const wholeModule = "**/solver.bin";
const picture = (page: Page, view: string): Promise<string> => plot(page, view).locator("svg").innerHTML();

/** Opens a link while the whole module is held back, and returns what lets that through. */
async function openOnFirstModule(page: Page, link = defaultLink): Promise<() => void> {
  let release = (): void => undefined;
  const released = new Promise<void>((resolve) => (release = resolve));
  await page.route(wholeModule, (route) => released.then(() => route.continue()));
  await page.goto(link);
  await expect(page.locator(".plot svg")).toHaveCount(2);
  return release;
}

async function expectSliderToMovePlots(page: Page): Promise<void> {
  const before = { phase: await picture(page, "phase"), series: await picture(page, "series") };
  await page.getByRole("slider", { name: /^q,/ }).press("PageUp");
  for (const [view, old] of Object.entries(before)) await expect.poll(() => picture(page, view)).not.toBe(old);
}

function modulesRequested(page: Page): string[] {
  const names: string[] = [];
  page.on("request", (request) => names.push(...(/\w+(?=\.bin$)/.exec(request.url()) ?? [])));
  return names;
}

test("all that is requested before the first live plot is within the budget", async ({ page, baseURL }) => {
  await page.addInitScript(() => {
    const observer = new MutationObserver(() => document.querySelector(".plot svg") && performance.mark("plot"));
    observer.observe(document, { childList: true, subtree: true });
  });
  await openAsSvg(page, "");
  const addresses = await page.evaluate(() => {
    const shown = performance.getEntriesByName("plot")[0]?.startTime ?? 0;
    const early = performance.getEntriesByType("resource").filter(({ startTime }) => startTime < shown);
    return early.map(({ name }) => name).filter((name) => name.startsWith("http"));
  });
  const files = [...new Set(["index.html", ...addresses.map((address) => address.replace(baseURL ?? "", ""))])];
  expect(files).toContainEqual(expect.stringContaining("first.bin"));
  expect(files.filter((file) => !firstLoad().includes(file))).toEqual([]);
  expect(bytesSent(files)).toBeLessThanOrEqual(budget);
});

test("the plots are live on the first module, and the rest follows in its turn", async ({ page }) => {
  const modules = modulesRequested(page);
  const release = await openOnFirstModule(page);
  await expectSliderToMovePlots(page);
  await field(page, "q").fill("20/2");
  await field(page, "q").press("Enter");
  await expect(page).toHaveURL(/q:10\b/);
  await switchPlot(page, "map");
  expect(await page.evaluate(() => saltus.solve({ study: "run", model: "baek2012" }))).toMatchObject({ status: "ok" });
  const verdict = page.evaluate(() => saltus.solve({ study: "verdict", model: "baek2012", set: { q: 10 } }));
  expect(modules).toEqual(["first", "solver"]);
  const early = page.workers();

  release();
  expect(await verdict).toMatchObject({ order: 2 });
  await expect(page.locator("#status")).toContainText("order-2");
  await expect(page.locator("#plots")).toHaveAttribute("data-surface", "canvas");
  await settled(page);
  await expect(page.locator("#notices")).toBeEmpty();
  await expect(page.locator(".problem:not(:empty), .outdated")).toHaveCount(0);
  expect(modules).toEqual(["first", "solver", "view"]);
  await expect.poll(() => page.workers().filter((worker) => early.includes(worker))).toEqual([]);
});

test("a picture from the first module can still be read on the whole one", async ({ page }) => {
  await page.route("**/view.bin", (route) => route.abort());
  const release = await openOnFirstModule(page);
  const shown = await plot(page, "series").locator("svg").elementHandle();
  await page.getByRole("button", { name: "Data and description of the time series" }).click();
  release();
  await expect(page.getByRole("dialog").locator("tbody tr").first()).toBeVisible();
  await page.keyboard.press("Escape");
  await settled(page);
  const curve = plot(page, "series").locator('polyline[stroke="#14548f"]').last();
  const { x, y } = await curve.evaluate((line: SVGPolylineElement) =>
    DOMPoint.fromPoint(line.getPointAtLength(0))
      .matrixTransform(line.getScreenCTM() ?? undefined)
      .toJSON(),
  );
  await page.mouse.move(x, y);
  await expect(plot(page, "series").locator(".readout")).toContainText("t =");
  expect(await shown?.evaluate((svg) => svg.isConnected)).toBe(true);
});

test("if the whole module fails to come, the plots stay live and it can be tried again", async ({ page }) => {
  await page.route(wholeModule, (route) => route.abort());
  await page.goto(defaultLink);
  await expect(page.locator("#notices")).toContainText("The rest of the solver could not be loaded");
  await expectSliderToMovePlots(page);
  const refusal = await page.evaluate(() => saltus.solve({ study: "verdict", model: "baek2012" }).catch(String));
  expect(refusal).toContain("could not be loaded");
  await page.unroute(wholeModule);
  await page.getByRole("button", { name: "Try again" }).click();
  await expect(page.locator("#status")).toContainText("Settles on");
  await expect(page.locator("#notices")).toBeEmpty();
});

for (const link of ["#view=phase,map", "#show=tangency", "#model=hutchinson"]) {
  test(`${link} goes straight to the whole module`, async ({ page }) => {
    const modules = modulesRequested(page);
    await openAsSvg(page, link);
    expect(modules).toEqual(["solver"]);
  });
}

test("a link to an .ode file waits for the whole module", async ({ page }) => {
  await openAsSvg(page, linkTo("par k=2\nx'=-k*x\ninit x=1\ndone"));
  await expect(field(page, "k")).toHaveValue("2");
});

for (const source of ["x' = -k*x(t - 1)", "dx = -k*x*dt + dW"]) {
  test(`a link to ${source} fetches the whole module for its first plot`, async ({ page }) => {
    const modules = modulesRequested(page);
    await openAsSvg(page, linkTo(`${source}; k = 2; x(0) = 1`));
    await expect(field(page, "k")).toHaveValue("2");
    expect(modules).toEqual(["first", "solver"]);
  });
}

test("only the bare address shows a picture until its plots are live", async ({ page }) => {
  let release = (): void => undefined;
  const released = new Promise<void>((resolve) => (release = resolve));
  await page.route("**/first.bin", (route) => released.then(() => route.continue()));
  await page.route("**/view.bin", (route) => route.abort());
  await page.goto("#model=lorenz");
  await expect(page.locator(".still")).toHaveCount(0);
  await page.goto("");
  await expect(page.locator(".still:visible")).toHaveCount(3);
  for (const still of await page.locator(".still").all())
    await still.evaluate((image: HTMLImageElement) => image.decode());
  release();
  await settled(page);
  await expect(page.locator(".still")).toHaveCount(0);
});

test("on a metered connection nothing heavy is fetched until it is asked for", async ({ page }) => {
  await page.addInitScript(() => {
    Object.defineProperty(navigator, "connection", { value: { saveData: true } });
    navigator.serviceWorker.register = () => Promise.reject(Object.assign(globalThis, { registered: true }));
  });
  const modules = modulesRequested(page);
  await page.goto("");
  const load = page.getByRole("button", { name: "Load them" });
  const size = statSync(`dist/${readdirSync("dist").find((name) => name.startsWith("app-"))}/solver.bin`).size;
  await expect(load).toHaveText(`Load them (${(size / 1e6).toFixed(1)} MB)`);
  await expect(load).toBeVisible();
  await expectSliderToMovePlots(page);
  expect(modules).toEqual(["first"]);
  await expect(page.locator("#status")).toHaveText("The verdict waits for a download.");
  await load.click();
  await expect(page.locator("#status")).toContainText("order-");
  await settled(page);
  await expect(page.locator("#notices")).toBeEmpty();
  await expect(plot(page, "diagram").locator("svg")).toBeVisible();
  expect(modules).toEqual(["first", "solver"]);
  expect(await page.evaluate(() => "registered" in globalThis)).toBe(false);
});
