// An ensemble of a noisy model, against C that follows the same paths with the same steps.
import type { Effort } from "./effort";
import { command, compile, numbersIn, run } from "./programs";
import { atMost, type Row, rounded } from "./row";
import { bestInTurns } from "./samples";
import type { Site } from "./site";

const paths = 100_000;

/** The first steps of each path are shorter in Saltus, which moves the mean by less than this share. */
const allowedDifference = 1e-4;

export async function ensemble(_: Site, { rounds }: Effort): Promise<Row[]> {
  const program = compile("ensemble");
  const { c, ours } = await bestInTurns(Math.min(rounds, 3), {
    c() {
      const [seconds = Number.NaN, mean = Number.NaN] = numbersIn(run(program, [String(paths)]).stdout);
      return { seconds, mean };
    },
    ours() {
      const { seconds, stdout } = command({ study: "ensemble", model: "bench/ensemble.saltus", paths, until: 32 });
      const { final }: { final: { mean: number[] } } = JSON.parse(stdout);
      return { seconds, mean: final.mean[0] ?? Number.NaN };
    },
  });
  const difference = Math.abs(ours.mean / c.mean - 1);
  const detail = `${rounded(ours.seconds)} s against ${rounded(c.seconds)} s; the means differ by ${difference.toExponential(0)}`;
  const row = atMost("An ensemble with noise in the command, one core", ours.seconds / c.seconds, 1, "× C", detail);
  return [{ ...row, met: row.met && difference <= allowedDifference }];
}
