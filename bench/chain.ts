// The Lyapunov exponents of a large model, whose variational equations grow with the square of its size.
import { writeFileSync } from "node:fs";
import type { Effort } from "./effort";
import { scratch } from "./programs";
import { atMost, type Row, rounded } from "./row";
import { bestInTurns } from "./samples";
import { type Cost, cost, requireGnuTime } from "./scaling";
import type { Site } from "./site";

/** A tenth of the 22 s against 0.09 s that straight code for every tangent took. */
const mostTimes = 24;
const mostMegabytes = 150;

/** Each species eats the one before it. The first is harvested at each whole time. */
function foodChain(species: number): string {
  const lines = Array.from({ length: species }, (_, i) => {
    const [meals, losses] = [i > 0 ? ` + 0.3*x${i - 1}` : "", i < species - 1 ? ` - 0.4*x${i + 1}` : ""];
    return `x${i}' = x${i}*(1 - x${i}${meals}${losses}); x${i}(0) = 0.5`;
  });
  return [...lines, "every 1: x0 -> 0.7*x0"].join("\n");
}

function exponents(species: number): Cost {
  const model = `${scratch}/chain.saltus`;
  writeFileSync(model, foodChain(species));
  return cost({ study: "lyapunov", model });
}

export async function chain(_: Site, { rounds }: Effort): Promise<Row[]> {
  requireGnuTime();
  const { short, long } = await bestInTurns(rounds, { short: () => exponents(6), long: () => exponents(60) });
  const times = `${rounded(long.seconds)} s against ${rounded(short.seconds)} s`;
  const sizes = `${rounded(long.megabytes / short.megabytes)} × the ${rounded(short.megabytes)} MB for 6`;
  return [
    atMost("Exponents of a chain of 60 variables against 6: time", long.seconds / short.seconds, mostTimes, "×", times),
    atMost("Exponents of a chain of 60 variables: peak memory", long.megabytes, mostMegabytes, "MB", sizes),
  ];
}
