import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { type Browser, chromium, type Page } from "@playwright/test";
import type { Saltus } from "../web/src/script";
import type { Request } from "../web/src/solver/protocol";
import type { Timed } from "./samples";

declare const saltus: Saltus;

/** Scripts that run before the site's own. */
export interface Prologues {
  page?: (() => void)[];
  worker?: (() => void)[];
}

/** The path in dist/ of a file in the release's own folder. */
export function inRelease(name: string): string {
  return `${readdirSync("dist").find((entry) => entry.startsWith("app-"))}/${name}`;
}

/** dist/, served on the loopback address, and a Chromium to visit it. */
export class Site {
  private constructor(
    readonly browser: Browser,
    readonly address: string,
  ) {}

  static async start(): Promise<Site> {
    const server = spawn(".tools/serve", ["-port", "0"], { stdio: ["ignore", "pipe", "inherit"] });
    process.on("exit", () => server.kill());
    const [greeting] = await once(server.stdout, "data");
    // GL's commands are issued but not rasterised. Software GL would take the cores that a GPU leaves free.
    const args = ["--disable-gl-drawing-for-tests"];
    const browser = await chromium.launch({ executablePath: process.env.CHROME || undefined, args });
    return new Site(
      browser,
      String(greeting)
        .replace(/^.*(?=http)/, "")
        .trim(),
    );
  }

  /** Opens a link with an empty cache, and waits until the canvas shows it and the page is idle. */
  async open(link: string, prologues: Prologues = {}): Promise<Page> {
    const page = await this.browser.newPage({ viewport: { width: 1120, height: 860 }, serviceWorkers: "block" });
    page.setDefaultTimeout(120_000);
    for (const prologue of prologues.page ?? []) await page.addInitScript(prologue);
    if (prologues.worker) {
      const body =
        prologues.worker.map((prologue) => `(${prologue})();`).join("") +
        (await readFile(`dist/${inRelease("worker.js")}`, "utf8"));
      await page.route("**/worker.js", (route) => route.fulfill({ body, contentType: "text/javascript" }));
    }
    await page.goto(this.address + link);
    await page.locator('#plots[data-surface="canvas"]').waitFor();
    await idle(page);
    return page;
  }

  async closePages(): Promise<void> {
    for (const context of this.browser.contexts()) await context.close();
  }
}

/** Waits until the workers have finished and the last frame is through. */
export async function idle(page: Page): Promise<void> {
  await page.locator('#plots[aria-busy="false"]').waitFor();
  await page.evaluate(async () => {
    for (let frame = 0; frame < 4; frame++) await new Promise(requestAnimationFrame);
  });
}

export interface Solved extends Timed {
  json: string;
}

/** Times `saltus.solve` by the page's own clock. */
export function solve(page: Page, request: Request): Promise<Solved> {
  return page.evaluate(async (question) => {
    const began = performance.now();
    const result = await saltus.solve(question);
    return { seconds: (performance.now() - began) / 1000, json: JSON.stringify(result) };
  }, request);
}
