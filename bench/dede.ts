// An orbit diagram of a delay equation, against deSolve's dede with a compiled right side.
import { copyFileSync } from "node:fs";
import type { Effort } from "./effort";
import { command, NotInstalled, numbersIn, run, scratch } from "./programs";
import { atMost, type Row, rounded } from "./row";
import { bestInTurns, type Timed } from "./samples";
import type { Site } from "./site";

const model = "bench/mackey.saltus";
const returns = 2000;
const rtol = 1e-9;

/** Each of these delays gives a cycle with one maximum, so errors grow only in proportion to time. */
const delays = Array.from({ length: 20 }, (_, index) => 5.5 + index / 5);

/** The loosest of these that is as accurate as Saltus counts, or else the last. */
const tolerances = [1e-8, 1e-9, 3e-10, 1e-10, 3e-11, 1e-11, 1e-12];

const sweep = {
  study: "sweep",
  model,
  param: "tau",
  values: delays.join(),
  transient: returns - 1,
  keep: 1,
  rtol,
  exhaustive: true,
  workers: 1,
};

function answer(study: string, delay: number, options: object = {}) {
  return JSON.parse(command({ study, model, set: { tau: delay }, ...options }).stdout);
}

function buildRightSide(): string {
  let version: string;
  try {
    version = run("Rscript", ["-e", 'cat(format(packageVersion("deSolve")))']).stdout;
  } catch {
    throw new NotInstalled("R with deSolve is not installed");
  }
  copyFileSync("bench/mackey.c", `${scratch}/mackey.c`);
  run("R", ["CMD", "SHLIB", "mackey.c"], { cwd: scratch });
  return version;
}

function byDede(tolerance: number, ends: number[]): Timed & { last: number[] } {
  const columns = delays.flatMap((delay, index) => [`${delay}`, `${ends[index]}`]);
  const { stdout } = run("Rscript", ["bench/mackey.R", `${scratch}/mackey.so`, `${tolerance}`, ...columns]);
  const [seconds = Number.NaN, ...last] = numbersIn(stdout);
  return { seconds, last };
}

export async function dede(_: Site, { rounds }: Effort): Promise<Row[]> {
  const version = buildRightSide();
  const ends = delays.map((delay): number => returns * answer("verdict", delay).orbit.period);
  const lastAt = (rtol: number) =>
    delays.map((delay, index): number => answer("run", delay, { until: ends[index], rtol }).state[0]);
  const exact = lastAt(1e-13);
  const errorOf = (last: number[]) =>
    Math.hypot(...exact.map((x, index) => (last[index] ?? Number.NaN) - x)) / Math.sqrt(exact.length);
  const error = errorOf(lastAt(rtol));
  const tolerance =
    tolerances.find((tolerance) => errorOf(byDede(tolerance, ends).last) <= error) ?? Math.min(...tolerances);
  const { ours, theirs } = await bestInTurns(Math.min(rounds, 3), {
    ours: () => ({ seconds: command(sweep).seconds, last: [] as number[] }),
    theirs: () => byDede(tolerance, ends),
  });
  const times = `${rounded(ours.seconds)} s against ${rounded(theirs.seconds)} s`;
  const errors = `${error.toExponential(0)} and ${errorOf(theirs.last).toExponential(0)}`;
  const detail = `${times}; errors ${errors}, with deSolve ${version} at a tolerance of ${tolerance.toExponential(0)}`;
  return [atMost("Mackey–Glass's orbit diagram, in the command", ours.seconds / theirs.seconds, 1, "× dede", detail)];
}
