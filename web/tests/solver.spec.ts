import { execFileSync } from "node:child_process";
import type { Page } from "@playwright/test";
import type { Saltus } from "../src/script";
import { expect, openAsSvg, test } from "./lab";

declare const saltus: Saltus;

// Much of this range is chaotic, so a difference in one bit would show in every digit.
const sweep = { study: "sweep", model: "dai2012", from: 0, to: 18, points: 70, transient: 150, keep: 2 };

function solve(page: Page, workers: number): Promise<unknown> {
  return page.evaluate(
    async (request) => {
      await saltus.ready;
      return saltus.solve(request);
    },
    { ...sweep, workers },
  );
}

test("a sweep is the same with one worker, with three, and in the command", async ({ page }) => {
  test.slow();
  await openAsSvg(page);
  const alone = await solve(page, 1);
  expect(JSON.stringify(alone)).toContain("chaotic");
  expect(await solve(page, 3)).toEqual(alone);
  const options = ["from", "to", "points", "transient", "keep"] as const;
  const flags = options.map((name) => `--${name}=${sweep[name]}`);
  const output = execFileSync("go", ["run", "./core/cmd/saltus", "sweep", sweep.model, ...flags, "--format=json"]);
  expect(JSON.parse(output.toString())).toEqual(alone);
});

test("a browser that refuses kernels gets the same numbers from the tape", async ({ page }) => {
  test.slow();
  await openAsSvg(page);
  const compiled = await solve(page, 1);
  const refusal = `WebAssembly.Module = new Proxy(WebAssembly.Module, {
    construct(Module, [bytes]) {
      if (bytes.length < 100) return new Module(bytes);
      self.refused = true;
      throw new WebAssembly.CompileError();
    },
  });`;
  await page.route("**/worker.js", async (route) => {
    await route.fulfill({ contentType: "text/javascript", body: refusal + (await (await route.fetch()).text()) });
  });
  await page.reload();
  expect(await solve(page, 1)).toEqual(compiled);
  const refused = await Promise.all(page.workers().map((worker) => worker.evaluate(() => "refused" in self)));
  expect(refused).toContain(true);
});

test("an ensemble is the same with one worker, with three, and in the command", async ({ page }) => {
  test.slow();
  await openAsSvg(page);
  const source = "dx = x*dt + 0.5*x*dW\nwhen x rises to 2: x -> uniform(0.1, 0.4)*x\nx(0) = 1";
  const ensemble = (workers: number, paths = 300): Promise<unknown> =>
    page.evaluate((request) => saltus.solve(request), { study: "ensemble", source, paths, until: 3, workers });
  const alone = await ensemble(1);
  expect(alone).toMatchObject({ paths: 300, endings: [{ status: "ok", count: 300 }] });
  expect(await ensemble(3)).toEqual(alone);
  await expect(ensemble(3, 2_000_000)).rejects.toThrow("between 1 and 1000000");
  const flags = ["--paths=300", "--until=3", "--format=json"];
  const output = execFileSync("go", ["run", "./core/cmd/saltus", "ensemble", "-", ...flags], { input: source });
  expect(JSON.parse(output.toString())).toEqual(alone);
});
