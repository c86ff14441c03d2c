import { execFileSync } from "node:child_process";
import { readdir, readFile } from "node:fs/promises";
import sharp from "sharp";
import type { Saltus } from "../src/script";
import type { Request } from "../src/solver/protocol";
import { test as base } from "./course";
import { type Driver, hasWebKit, startFirefox, startWebKit, type WebKit } from "./drivers";
import { expect, linkTo, openAsSvg } from "./lab";

declare const saltus: Saltus;
declare const faults: string[];

const test = base.extend<{ firefox: Driver; webkit: WebKit }>({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  firefox: async ({}, use, info) => {
    const driver = await startFirefox(info.outputPath("downloads"));
    await use(driver);
    await driver.close();
  },
  // biome-ignore lint/correctness/noEmptyPattern: as above.
  webkit: async ({}, use, info) => {
    info.skip(!hasWebKit, "WebKitGTK is not installed: see docs/contributing/testing.md");
    const driver = await startWebKit(info.outputPath("profile"));
    await use(driver);
    await driver.close();
  },
});

// Both are chaotic, so a difference in one bit would show in every digit.
const requests = [
  { study: "sweep", model: "dai2012", from: 10, to: 18, points: 12, transient: 150, keep: 2 },
  { study: "run", model: "lorenz", until: 100 },
];
const drawn = [
  { study: "run", model: "baek2012-noise", seed: 7, until: 20 },
  { study: "run", model: "stochastic-sir", seed: 7, until: 20 },
];
const threePlots = "#set=q:14&view=phase,series,diagram&points=60";

async function solve(all: Request[]): Promise<string> {
  await saltus.ready;
  return JSON.stringify(await Promise.all(all.map((request) => saltus.solve(request))));
}

function textOf(driver: Driver, selector: string): Promise<string | undefined> {
  return driver.evaluate((wanted: string) => document.querySelector(wanted)?.textContent, selector);
}

/** Without WebGL2, as on a machine with no display, the plots are SVG. */
async function expectDrawn(driver: Driver, count: number): Promise<void> {
  const isDrawn = (wanted: number): boolean =>
    document.querySelector('#plots[aria-busy="false"]') !== null &&
    (document.querySelector('#plots[data-surface="canvas"]') !== null ||
      document.querySelectorAll(".plot .paper > svg").length === wanted);
  await expect.poll(() => driver.evaluate(isDrawn, count)).toBe(true);
}

async function expectNoFaults(driver: Driver): Promise<void> {
  expect(await textOf(driver, "#notices")).toBe("");
  expect(await driver.evaluate(() => faults)).toEqual([]);
}

async function solvesAndDraws(driver: Driver, site: string, expected: string): Promise<void> {
  await driver.goto(site + threePlots);
  await expect.poll(() => textOf(driver, "#status")).toContain("order-4 cycle: period 29.46");
  await expectDrawn(driver, 3);
  expect(await driver.evaluate(solve, requests)).toBe(expected);
  await expectNoFaults(driver);
}

async function editsAndSaves(driver: Driver, site: string): Promise<void> {
  const press = (name: string, within = ""): Promise<void> =>
    driver.click(`${within}//button[starts-with(normalize-space(), "${name}")]`);
  const saved = async (name: RegExp): Promise<Buffer> => {
    await expect.poll(async () => (await driver.saved(name))?.length ?? 0).toBeGreaterThan(0);
    return (await driver.saved(name)) as Buffer;
  };
  await driver.goto(`${site}${linkTo("x' = -x; x(0) = 1")}&view=series`);
  await expectDrawn(driver, 1);
  await press("Edit");
  await driver.click('//*[@aria-label="Model text"]');
  await driver.selectAll();
  const lines = ["dx/dt = 7 - x/k", "k = 2", "x(0) = 1"];
  await driver.type(lines.join("\n"));
  await expect.poll(() => textOf(driver, ".cm-content")).toBe(lines.join(""));
  await expect.poll(() => textOf(driver, "#status")).toContain("14");
  await press("Save");
  expect(String(await saved(/\.saltus$/))).toContain(lines.join("\n"));

  await expectDrawn(driver, 1);
  await press("Export");
  await driver.click("//dialog//img");
  await press("CSV", "//dialog");
  expect(String(await saved(/\.csv$/))).toMatch(/,(13\.9|14)/);
  await press("SVG", "//dialog");
  expect(await sharp(await saved(/\.svg$/)).metadata()).toMatchObject({ format: "svg", width: 720 });
  await press("PNG", "//dialog");
  expect((await sharp(await saved(/\.png$/)).stats()).channels[0]?.stdev).toBeGreaterThan(5);
  await driver.clickAt(2, 2);
  await expect.poll(() => driver.evaluate(() => document.querySelectorAll("dialog").length)).toBe(0);
  await expectNoFaults(driver);
}

test("Firefox loads, solves and draws, with Chromium's numbers", async ({ page, firefox, baseURL }) => {
  await openAsSvg(page);
  await solvesAndDraws(firefox, String(baseURL), await page.evaluate(solve, requests));
});

test("WebKit loads, solves and draws, with Chromium's numbers", async ({ page, webkit, baseURL }) => {
  await openAsSvg(page);
  await solvesAndDraws(webkit, String(baseURL), await page.evaluate(solve, requests));
});

test("a seed gives the same bits in Chromium, Firefox and the command", async ({ page, firefox, baseURL }, info) => {
  const command = info.outputPath("saltus");
  execFileSync("go", ["build", "-buildvcs=false", "-o", command, "./core/cmd/saltus"]);
  const printed = drawn.map(({ study, model, seed, until }) =>
    JSON.parse(String(execFileSync(command, [study, model, `--seed=${seed}`, `--until=${until}`, "--format=json"]))),
  );
  for (const { events } of printed) expect(events.length).toBeGreaterThan(0);
  await openAsSvg(page);
  expect(JSON.parse(await page.evaluate(solve, drawn))).toEqual(printed);
  await firefox.goto(String(baseURL));
  expect(JSON.parse(await firefox.evaluate(solve, drawn))).toEqual(printed);
});

test("Firefox edits a model, and saves it and its plot", ({ firefox, baseURL }) =>
  editsAndSaves(firefox, String(baseURL)));

test("WebKit edits a model, and saves it and its plot", ({ webkit, baseURL }) =>
  editsAndSaves(webkit, String(baseURL)));

test("WebKit starts sandboxed embeds, under the page's policy", async ({ webkit, course }) => {
  const frame = (address: string): string =>
    `<iframe sandbox="allow-scripts" width="700" height="500" src="${course.site}${address}"></iframe>`;
  const verdict = (): unknown => heard.find(({ type }) => type === "result")?.verdict ?? "";
  for (const markup of [
    `${course.script}<saltus-plot sandbox model="baek2012" set="q:10"></saltus-plot>`,
    frame("#embed=1&set=q:10"),
    frame("embed.html#set=q:10"),
  ]) {
    await webkit.goto(course.publish(markup));
    await expect.poll(() => webkit.evaluate(verdict), markup).toContain("order-2");
  }

  await webkit.enterFrame();
  const refusal = (address: string): Promise<string> =>
    new Promise((resolve) => {
      addEventListener("securitypolicyviolation", ({ effectiveDirective }) => resolve(effectiveDirective));
      fetch(address, { mode: "no-cors" }).then(() => resolve("fetched"), Boolean);
    });
  expect(await webkit.evaluate(refusal, course.publish(""))).toBe("connect-src");

  await webkit.goto(course.publish(frame("")));
  await webkit.enterFrame();
  await expect.poll(() => textOf(webkit, "#status")).toContain("Add embed=1");
});

test("the styles ask nothing of Safari 16.4 that it lacks", async ({ page }) => {
  const names = (await readdir("dist", { recursive: true })).filter((name) => name.endsWith(".css"));
  const styles = (await Promise.all(names.map((name) => readFile(`dist/${name}`, "utf8")))).join("");
  const nested = await page.evaluate((text) => {
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(text);
    const parents = (rule: CSSRule): string[] => {
      const children = [...((rule as CSSGroupingRule).cssRules ?? [])];
      return rule instanceof CSSStyleRule && children.length > 0 ? [rule.selectorText] : children.flatMap(parents);
    };
    return [...sheet.cssRules].flatMap(parents);
  }, styles);
  expect(nested).toEqual([]);
  expect(styles.match(/-webkit-user-select:/g)).toHaveLength(styles.match(/[;{]user-select:/g)?.length ?? -1);
});
