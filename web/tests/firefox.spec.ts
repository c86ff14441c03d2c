import { launch } from "puppeteer-core";
import type { Saltus } from "../src/script";
import { expect, openAsSvg, test } from "./lab";

declare const saltus: Saltus;

// Both are chaotic, so a difference in one bit would show in every digit.
const requests = [
  { study: "sweep", model: "dai2012", from: 10, to: 18, points: 12, transient: 150, keep: 2 },
  { study: "run", model: "lorenz", until: 100 },
];

async function solve(all: typeof requests): Promise<string> {
  await saltus.ready;
  return JSON.stringify(await Promise.all(all.map((request) => saltus.solve(request))));
}

test("Firefox loads, solves and draws, with Chromium's numbers", async ({ page, baseURL }) => {
  const link = "#set=q:14&view=phase,series,diagram&points=60";
  await openAsSvg(page, link);
  const expected = await page.evaluate(solve, requests);

  // Playwright drives only its own build of Firefox.
  const browser = await launch({ browser: "firefox", executablePath: process.env.FIREFOX });
  try {
    const firefox = await browser.newPage();
    const faults: unknown[] = [];
    firefox.on("pageerror", (error) => faults.push(error));
    await firefox.setViewport({ width: 1120, height: 860 });
    await firefox.goto(baseURL + link);
    const textOf = (selector: string) => firefox.$eval(selector, (element) => element.textContent);
    await expect.poll(() => textOf("#status")).toContain("order-4 cycle: period 29.46");
    // Without WebGL2, as on a machine with no display, the plots are SVG.
    const drawing = () =>
      firefox.$eval("#plots", (plots) => ({
        busy: plots.getAttribute("aria-busy"),
        drawn:
          plots.getAttribute("data-surface") === "canvas" || plots.querySelectorAll(".plot .paper > svg").length === 3,
      }));
    await expect.poll(drawing).toEqual({ busy: "false", drawn: true });
    expect(await firefox.evaluate(solve, requests)).toBe(expected);
    expect(await textOf("#notices")).toBe("");
    expect(faults).toEqual([]);
  } finally {
    await browser.close();
  }
});
