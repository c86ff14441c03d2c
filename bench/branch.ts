// All the branches of zhao2014, on all cores.
import type { Effort } from "./effort";
import { compile, numbersIn, run, scratch } from "./programs";
import { atMost, type Row, rounded } from "./row";
import { bestInTurns, type Timed } from "./samples";
import type { Site } from "./site";

/** A tenth of what it took before it was tuned, in times of yardstick.c. */
const limit = 0.66;
const allowedDifference = 1e-9;
const pointCount = 29;

interface Point {
  type: string;
  order: number;
  value: number;
}

// The last two are Zhao and Dai's bounds, in closed form. The others come from an independent solver.
const references: Point[] = [
  { type: "flip", order: 8, value: 1.73671042547 },
  { type: "flip", order: 4, value: 1.78961876134 },
  { type: "flip", order: 2, value: 1.9895382009 },
  { type: "flip", order: 1, value: 2.58591796722 },
  { type: "transcritical", order: 1, value: 3.13668058677 },
  { type: "transcritical", order: 1, value: 27 / 7 },
  { type: "transcritical", order: 1, value: 4 },
];

function difference(points: Point[], { type, order, value }: Point): number {
  const alike = points.filter((point) => point.type === type && point.order === order);
  return Math.min(...alike.map((point) => Math.abs(point.value / value - 1)));
}

export async function branch(_: Site, { rounds }: Effort): Promise<Row[]> {
  const yardstick = compile("yardstick");
  const { c, ours } = await bestInTurns<"c" | "ours", Timed & { stdout: string }>(rounds, {
    c() {
      const { stdout } = run(yardstick, []);
      return { seconds: numbersIn(stdout)[0] ?? Number.NaN, stdout };
    },
    ours: () => run(`${scratch}/saltus`, ["branch", "zhao2014", "--format=json"]),
  });
  const { points }: { points: Point[] } = JSON.parse(ours.stdout);
  const worst = Math.max(...references.map((reference) => difference(points, reference)));
  const times = `${rounded(ours.seconds)} s against ${rounded(c.seconds)} s`;
  const detail = `${times}; ${points.length} points, of which ${references.length} are checked and differ by ${worst.toExponential(0)}`;
  const row = atMost("`branch zhao2014` in the command, all cores", ours.seconds / c.seconds, limit, "× C", detail);
  return [{ ...row, met: row.met && points.length === pointCount && worst <= allowedDifference }];
}
