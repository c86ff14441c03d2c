// A sweep of a stiff model with impulses, against CVODE with a compiled right side and Jacobian.
import type { Effort } from "./effort";
import { command, compile, compiler, NotInstalled, numbersIn, run } from "./programs";
import { atMost, type Row, rounded } from "./row";
import { bestInTurns, type Timed } from "./samples";
import type { Site } from "./site";

const model = "bench/stiff.saltus";
const returns = 10;
const rtol = 1e-9;
const doses = Array.from({ length: 20 }, (_, index) => 50 * (index + 1));

/** The loosest of these that is as accurate as Saltus counts, or else the last. */
const tolerances = [1e-8, 1e-9, 3e-10, 1e-10, 3e-11, 1e-11, 3e-12, 1e-12, 3e-13, 1e-13];

/** No cycle lasts longer. */
const longestCycle = 400;

const sweep = {
  study: "sweep",
  model,
  param: "dose",
  values: doses.join(),
  transient: returns - 1,
  keep: 1,
  rtol,
  exhaustive: true,
  workers: 1,
};

/** Has t, x and y at the last return of each column. Errors add up only in t, which a sweep does not list. */
type Ends = Timed & { last: number[] };

function lastAt(rtol: number): number[] {
  return doses.flatMap((dose) => {
    const { stdout } = command({ study: "run", model, set: { dose }, until: returns * longestCycle, rtol });
    const { t, before }: { t: number; before: number[] } = JSON.parse(stdout).events[returns - 1];
    return [t, ...before.slice(0, 2)];
  });
}

function byCvode(program: string, tolerance: number): Ends {
  const [seconds = Number.NaN, ...last] = numbersIn(run(program, [tolerance, returns, ...doses].map(String)).stdout);
  return { seconds, last };
}

function installedVersion(): string {
  let macros = "";
  try {
    macros = run(compiler, ["-E", "-dM", "-"], { input: "#include <cvode/cvode.h>" }).stdout;
  } catch {
    throw new NotInstalled("SUNDIALS is not installed");
  }
  const version = /SUNDIALS_VERSION "(.*)"/.exec(macros)?.[1] ?? "";
  if (!version.startsWith("6.")) throw new NotInstalled(`SUNDIALS 6 is not installed, only ${version}`);
  return version;
}

export async function stiff(_: Site, { rounds }: Effort): Promise<Row[]> {
  const version = installedVersion();
  const program = compile("stiff", ["sundials_cvode", "sundials_nvecserial"]);
  const exact = lastAt(1e-13);
  const errorOf = (last: number[]) =>
    Math.hypot(...exact.map((x, index) => (last[index] ?? Number.NaN) / x - 1)) / Math.sqrt(exact.length);
  const error = errorOf(lastAt(rtol));
  const tolerance =
    tolerances.find((tolerance) => errorOf(byCvode(program, tolerance).last) <= error) ?? Math.min(...tolerances);
  const { ours, theirs, alike } = await bestInTurns(Math.min(rounds, 3), {
    ours: () => ({ seconds: command(sweep).seconds, last: [] as number[] }),
    theirs: () => byCvode(program, tolerance),
    alike: () => byCvode(program, rtol),
  });
  const times = `${rounded(ours.seconds)} s against ${rounded(theirs.seconds)} s`;
  const errors = `${error.toExponential(0)} and ${errorOf(theirs.last).toExponential(0)}`;
  const detail =
    `${times}; errors ${errors}, with CVODE ${version} at a tolerance of ${tolerance.toExponential(0)}. ` +
    `At ours it takes ${rounded(alike.seconds)} s, and errs by ${errorOf(alike.last).toExponential(0)}`;
  return [atMost("A stiff sweep with impulses, in the command", ours.seconds / theirs.seconds, 1, "× CVODE", detail)];
}
