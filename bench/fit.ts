// The fit to the lynx and hare counts, against SciPy's least_squares over solve_ivp.
import type { Request } from "../web/src/solver/protocol";
import type { Effort } from "./effort";
import { command, numbersIn, run, withSciPy } from "./programs";
import { type Row, rounded } from "./row";
import { bestInTurns } from "./samples";
import type { Site } from "./site";

const data = "bench/lynx.csv";
const names = ["a", "b", "c", "d", "hare(0)", "lynx(0)"];
const request = { study: "fit", model: "bench/lynx.saltus", data, vary: names.join() };
const target = 30;

/** SciPy gets the loosest of these tolerances with which its estimates are the same, to five digits. */
const tolerances = [1e-6, 1e-7, 1e-8, 1e-9, 1e-10];
const same = 1e-5;

export async function fit(_: Site, { rounds }: Effort): Promise<Row[]> {
  const { python, version } = withSciPy();
  const { estimates } = JSON.parse(command(request).stdout);
  const bySciPy = (tolerance: number) => {
    const env = { ...process.env, OMP_NUM_THREADS: "1" };
    const { stdout, seconds: whole } = run(python, ["bench/lynx.py", data, `${tolerance}`], { env });
    const [seconds = Number.NaN, ...found] = numbersIn(stdout);
    const difference = Math.max(...names.map((name, index) => Math.abs((found[index] ?? 0) / estimates[name] - 1)));
    return { seconds, whole, difference };
  };
  const timed = (request: Request) => {
    const { seconds } = command(request);
    return { seconds, whole: seconds, difference: 0 };
  };
  const tolerance = tolerances.find((tolerance) => bySciPy(tolerance).difference <= same) ?? Math.min(...tolerances);
  // Neither side is charged for starting and for reading the table, which is all that the verb data does.
  const { ours, reading, theirs } = await bestInTurns(rounds, {
    ours: () => timed(request),
    reading: () => timed({ study: "data", model: request.model, data }),
    theirs: () => bySciPy(tolerance),
  });
  const fitting = ours.seconds - reading.seconds;
  const ratio = theirs.seconds / fitting;
  const wholes = `${rounded(1000 * ours.seconds)} ms against ${rounded(theirs.whole)} s as whole processes`;
  const times = `${rounded(1000 * fitting)} ms against ${rounded(theirs.seconds)} s, or ${wholes}`;
  const setting = `SciPy ${version} at a tolerance of ${tolerance.toExponential(0)}`;
  return [
    {
      what: "The lynx and hare fit, in the command, against SciPy",
      result: `${rounded(ratio)} × as fast`,
      target: `≥ ${target} ×`,
      met: ratio >= target && theirs.difference <= same,
      detail: `${times}; estimates differ by ${theirs.difference.toExponential(0)}, with ${setting}`,
    },
  ];
}
