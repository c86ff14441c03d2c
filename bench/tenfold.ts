// What ten times the work costs each study that has a size of its own. The sweep is in scaling.ts.
import type { Request } from "../web/src/solver/protocol";
import type { Effort } from "./effort";
import { atMost, type Row, rounded } from "./row";
import { bestInTurns } from "./samples";
import { cost, requireGnuTime } from "./scaling";
import type { Site } from "./site";

const policy = { model: "baek2012", vary: "q:1..6,h:0.05..0.2" };

/** Each has a request, the option that sets its size, and that size. */
const studies: [Request, string, number][] = [
  [{ study: "ensemble", model: "bench/ensemble.saltus", until: 32 }, "paths", 2000],
  [{ study: "sensitivity", ...policy, of: "rate", method: "sobol" }, "samples", 128],
  [{ study: "optimize", ...policy, minimize: "rate" }, "samples", 400],
  [{ study: "fit", model: "bench/lynx.saltus", data: "bench/lynx.csv" }, "tries", 10],
  [{ study: "evaluate", model: "baek2012", set: { q: 20 }, measures: "rate" }, "keep", 20_000],
];

export async function tenfold(_: Site, { rounds }: Effort): Promise<Row[]> {
  requireGnuTime();
  const rows: Row[] = [];
  for (const [request, option, size] of studies) {
    const { once, more } = await bestInTurns(Math.min(rounds, 2), {
      once: () => cost({ ...request, [option]: size }),
      more: () => cost({ ...request, [option]: 10 * size }),
    });
    const detail = `${rounded(more.seconds)} s against ${rounded(once.seconds)} s; ${rounded(more.megabytes / once.megabytes)} × the memory`;
    rows.push(atMost(`\`${request.study}\`, ten times \`--${option}\``, more.seconds / once.seconds, 11, "×", detail));
  }
  return rows;
}
