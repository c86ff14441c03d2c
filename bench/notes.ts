// The memory that the ten plots of notes.html hold, once each has been seen.
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { hasWebKit, startWebKit } from "../web/tests/drivers";
import { processMegabytes, renderersMegabytes } from "./memory";
import { NotInstalled } from "./programs";
import { atMost, type Row } from "./row";
import { sum } from "./samples";
import type { Site } from "./site";

/** How long the reader stays at each plot once it is solved, and at the end, in milliseconds. */
const [glance, rest] = [2000, 5000];

type Evaluate = <Result>(script: (index: number) => Result, index: number) => Promise<Result>;

/** Scrolls to a plot, and tells whether it has been drawn. */
function visit(index: number): boolean {
  const plot = document.querySelectorAll("saltus-plot")[index];
  plot?.scrollIntoView({ block: "center" });
  const frame = (plot?.shadowRoot ?? plot)?.querySelector("iframe");
  return Boolean(frame?.contentDocument?.querySelector('#plots[aria-busy="false"] .plot svg'));
}

async function read(
  evaluate: Evaluate,
  megabytes: () => Promise<number[]>,
  browser: string,
  limit: number,
): Promise<Row[]> {
  if (!existsSync("/proc/self/smaps_rollup")) throw new NotInstalled("only Linux reports proportional set sizes");
  const sizes: number[] = [];
  const count = await evaluate(() => document.querySelectorAll("saltus-plot").length, 0);
  for (let index = 0; index < count; index++) {
    for (let tries = 0; !(await evaluate(visit, index)); tries++) {
      if (tries === 600) throw new Error(`Plot ${index + 1} was not drawn`);
      await sleep(200);
    }
    await sleep(index < count - 1 ? glance : rest);
    sizes.push(sum(await megabytes()));
  }
  const what = `Notes with ${count} plots, scrolled to their end, in ${browser}`;
  return [
    atMost(what, sizes.at(-1) ?? Number.NaN, limit, "MB", `at most ${Math.round(Math.max(...sizes))} MB on the way`),
  ];
}

export async function notesInChromium(site: Site): Promise<Row[]> {
  const page = await site.browser.newPage({ viewport: { width: 1120, height: 860 }, serviceWorkers: "block" });
  await page.goto(`${site.address}notes.html`);
  return read(
    (script, index) => page.evaluate(script, index),
    () => renderersMegabytes(site),
    "Chromium",
    300,
  );
}

/** Ours are told from others by their folder. */
function webProcesses(folder: string): string[] {
  return readdirSync("/proc").filter((id) => {
    try {
      const has = (file: string, text: string): boolean => readFileSync(`/proc/${id}/${file}`, "utf8").includes(text);
      return has("comm", "WebKitWebProc") && has("environ", folder);
    } catch {
      return false;
    }
  });
}

export async function notesInWebKit(site: Site): Promise<Row[]> {
  if (!hasWebKit) throw new NotInstalled("WebKitWebDriver and xvfb-run are needed");
  const folder = mkdtempSync(`${tmpdir()}/saltus-`);
  const driver = await startWebKit(folder);
  try {
    await driver.goto(`${site.address}notes.html`);
    return await read(driver.evaluate, () => Promise.all(webProcesses(folder).map(processMegabytes)), "WebKit", 400);
  } finally {
    await driver.close();
    rmSync(folder, { recursive: true, force: true });
  }
}
