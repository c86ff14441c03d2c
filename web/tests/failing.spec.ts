import { readdirSync } from "node:fs";
import type { Locator, Page } from "@playwright/test";
import { expect, openAsSvg, plot, settled, switchPlot, test, type } from "./lab";

const models = readdirSync("models").flatMap((file) => /^(.*)\.saltus$/.exec(file)?.[1] ?? []);
const views = ["phase", "series", "diagram", "chart", "basins", "map", "orbits", "lyapunov", "spectrum"];

const figure = (page: Page, view: string): Locator => page.locator(`figure[data-view="${view}"]`);
const picture = (page: Page, view: string): Promise<string> => plot(page, view).locator("svg").innerHTML();

/** Goes to a link without loading the page again. */
async function follow(page: Page, link: string): Promise<void> {
  await page.evaluate(async (hash) => {
    performance.clearMarks("saltus:change");
    location.hash = hash;
    while (performance.getEntriesByName("saltus:change").length === 0) await new Promise(requestAnimationFrame);
  }, link);
  // All the plots of a model may take longer than one expectation is given.
  await page.locator("#plots[aria-busy=false]").waitFor();
  await settled(page);
}

/** Runs in the page. The views that have neither words nor more colours than bare axes have. */
function silentViews(): (string | undefined)[] {
  const silent = [...document.querySelectorAll("figure")].filter((frame) => {
    const shapes = [...frame.querySelectorAll(".plot svg :is(polyline, path, circle, polygon)")];
    const colours = new Set(shapes.map((shape) => getComputedStyle(shape).stroke));
    const words = [...frame.querySelectorAll(".problem, .tables > .note")].some((note) => note.textContent);
    return colours.size <= 2 && !frame.querySelector(".plot svg image") && !words;
  });
  return silent.map(({ dataset }) => dataset.view);
}

// The ends of the sliders are tried in core/internal/plot/everything_test.go.
test("every built-in model shows every plot, or says why not", async ({ page }) => {
  test.slow();
  await openAsSvg(page);
  for (const model of models) {
    await follow(page, `#model=${model}&view=${views}&points=2&cells=2&transient=8&keep=8&length=64&paths=8&rtol=1e-5`);
    await expect(page.locator("figure"), model).toHaveCount(views.length);
    expect(await page.evaluate(silentViews), model).toEqual([]);
    expect(await page.locator(".results").textContent(), model).not.toMatch(/fault in Saltus|stopped twice/i);
    await expect(page.locator("figure:has(.problem:empty) .outdated, .outdated-summary"), model).toHaveCount(0);
  }
});

test("a plot with nothing to show says why, and the next model is drawn", async ({ page }) => {
  await openAsSvg(page, "#model=bouncing-ball");
  await switchPlot(page, "lyapunov");
  await expect(figure(page, "lyapunov").locator(".note")).toContainText("pile up");
  await follow(page, "#model=baek2012-calendar&set=c:0&view=series,lyapunov");
  await expect(figure(page, "lyapunov").locator(".note")).toContainText("no exponents");
  await follow(page, "#model=threshold-policy&view=map,lyapunov");
  await expect(figure(page, "map").locator(".note")).toContainText("no graph");
  await expect(figure(page, "lyapunov").locator(".note")).toContainText("Those of the flow are −0.2, −∞");
});

/** Runs in each worker, and spoils the drawing of the phase plane at q = 13.5. */
function spoil(fault: string): void {
  type Call = (operation: string, json: string, bytes: unknown) => { json: string };
  let call: Call;
  const spoilt = (operation: string, json: string, bytes: unknown): unknown => {
    const answer = call(operation, json, bytes);
    if (operation !== "draw" || !json.includes('"q":13.5') || !json.includes('"view":"phase"')) return answer;
    if (fault === "the worker") throw new Error("spoilt");
    if (fault === "Go") return { error: { message: "a fault in Saltus itself: spoilt", panicked: true } };
    return { ...answer, json: JSON.stringify({ ...JSON.parse(answer.json), handles: null }) };
  };
  Object.defineProperty(self, "saltusCall", {
    get: () => spoilt,
    set(own: Call) {
      call = own;
    },
  });
}

for (const fault of ["Go", "the worker", "the page"]) {
  test(`a plot that fails in ${fault} says so in its frame, and the rest carry on`, async ({ page }) => {
    await page.route("**/worker.js", async (route) => {
      const body = `(${spoil})("${fault}");${await (await route.fetch()).text()}`;
      await route.fulfill({ contentType: "text/javascript", body });
    });
    await openAsSvg(page, "#model=baek2012&view=phase,series,lyapunov");
    const before = await picture(page, "series");
    await type(page, "q", "13.5");
    await expect(figure(page, "phase").locator(".problem")).toContainText(/fault in Saltus|stopped twice/);
    await expect(plot(page, "phase")).toHaveClass(/outdated/);
    await expect(page.locator(".problem:not(:empty)")).toHaveCount(1);
    await expect(page.locator(".plot.outdated")).toHaveCount(1);
    await expect(page.locator("#status")).toContainText("Settles on");
    expect(await picture(page, "series")).not.toBe(before);
    await type(page, "q", "14");
    await expect(page.locator(".problem:not(:empty), .outdated")).toHaveCount(0);
  });
}

/** Runs in each worker, and spoils the list of the series' curves at q = 13.5. */
function spoilCurves(): void {
  type Call = (operation: string, json: string, bytes: unknown) => { json: string };
  let call: Call;
  const spoilt: Call = (operation, json, bytes) => {
    const answer = call(operation, json, bytes);
    if (operation !== "draw" || !json.includes('"q":13.5') || !json.includes('"view":"series"')) return answer;
    return { ...answer, json: JSON.stringify({ ...JSON.parse(answer.json), shown: 0 }) };
  };
  Object.defineProperty(self, "saltusCall", {
    get: () => spoilt,
    set(own: Call) {
      call = own;
    },
  });
}

test("a toolbar that fails says so in its frame, and its plot carries on", async ({ page }) => {
  await page.route("**/worker.js", async (route) => {
    const body = `(${spoilCurves})();${await (await route.fetch()).text()}`;
    await route.fulfill({ contentType: "text/javascript", body });
  });
  await openAsSvg(page, "#model=baek2012&view=phase,series");
  const before = await picture(page, "series");
  await type(page, "q", "13.5");
  await expect(figure(page, "series").locator(".tools")).toContainText("fault in Saltus");
  await expect(page.locator(".problem:not(:empty), .outdated")).toHaveCount(0);
  expect(await picture(page, "series")).not.toBe(before);
  await type(page, "q", "14");
  await expect(page.locator(".results")).not.toContainText("fault in Saltus");
});

test("the canvas works where gamepads are forbidden", async ({ page, baseURL }) => {
  await page.route(baseURL ?? "", async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, headers: { ...response.headers(), "permissions-policy": "gamepad=()" } });
  });
  await page.goto("#view=phase");
  expect(await page.evaluate("document.featurePolicy.allowsFeature('gamepad')")).toBe(false);
  await expect(page.locator("#plots")).toHaveAttribute("data-surface", "canvas");
  await type(page, "q", "10");
  await expect(page.locator("#plots > canvas")).toBeAttached();
});
