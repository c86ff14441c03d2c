import type { Page } from "@playwright/test";
import type { Effort } from "./effort";
import { type Row, rounded } from "./row";
import { bestInTurns, sum } from "./samples";
import { type Site, solve } from "./site";

const leastGain = 2.5;

/** Sweeps over each model's own range. */
const sweeps = [
  { model: "dai2012", points: 32, transient: 199 },
  { model: "zhao2014", points: 48, transient: 299 },
];

/** Makes a worker behave as in a browser without SIMD. Only kernels import from "env". */
function refuseKernels(): void {
  WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
    construct(Instance, [module, imports]) {
      if (!imports?.env) return new Instance(module, imports);
      Object.assign(globalThis, { refused: true });
      throw new WebAssembly.CompileError("refused for the benchmark");
    },
  });
}

async function hasRefused(page: Page): Promise<boolean> {
  const refusals = page.workers().map((worker) => worker.evaluate(() => Number("refused" in globalThis)));
  return sum(await Promise.all(refusals)) > 0;
}

export async function kernelGain(site: Site, { rounds }: Effort): Promise<Row[]> {
  const usual = await site.open("#v=1");
  const refusing = await site.open("#v=1", { worker: [refuseKernels] });
  const rows: Row[] = [];
  for (const sweep of sweeps) {
    const request = { study: "sweep", keep: 1, exhaustive: true, workers: 1, ...sweep };
    const { kernel, tape } = await bestInTurns(Math.min(rounds, 3), {
      kernel: () => solve(usual, request),
      tape: () => solve(refusing, request),
    });
    if (!(await hasRefused(refusing))) throw new Error("No kernel was refused, so the tape was not measured");
    const gain = tape.seconds / kernel.seconds;
    const identical = kernel.json === tape.json;
    rows.push({
      what: `\`${sweep.model}\`: kernels against the tape`,
      result: `${rounded(gain)} × as fast`,
      target: `≥ ${leastGain} ×`,
      met: gain >= leastGain && identical,
      detail: `${rounded(kernel.seconds)} s against ${rounded(tape.seconds)} s; results ${identical ? "identical" : "differ"}`,
    });
  }
  return rows;
}
