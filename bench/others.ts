// XPPAUT and SciPy, on a few columns of the job.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import type { Effort } from "./effort";
import { checkedColumns, job } from "./job";
import { compile, numbersIn, run, scratch, withSciPy } from "./programs";
import { type Row, rounded } from "./row";
import { bestInTurns, sum, type Timed } from "./samples";
import type { Site } from "./site";

const stride = 10;

/** The values of q in every tenth column of the checksum. */
const values = Array.from({ length: checkedColumns / stride }, (_, index) =>
  String(job.from + ((job.to - job.from) * index * stride) / (job.points - 1)),
);

interface Columns extends Timed {
  last: number[];
}

function columnsFrom(program: string, args: string[] = []): Columns {
  const [seconds = Number.NaN, ...last] = numbersIn(run(program, [...args, ...values]).stdout);
  return { seconds, last };
}

async function againstC(what: string, rounds: number, theirs: () => Columns): Promise<Row[]> {
  const reference = compile("columns");
  const { c, other } = await bestInTurns(Math.min(rounds, 2), { c: () => columnsFrom(reference), other: theirs });
  const error = Math.max(...c.last.map((y, index) => Math.abs((other.last[index] ?? Number.NaN) / y - 1)));
  const times = `${rounded(other.seconds)} s against ${rounded(1000 * c.seconds)} ms`;
  const detail = `${times} on ${values.length} columns; they differ by up to ${error.toExponential(0)}`;
  return [{ what, result: `${rounded(other.seconds / c.seconds)} × C`, detail }];
}

function xppColumn(q: string): Timed & { y: number; greeting: string } {
  writeFileSync(`${scratch}/column.ode`, readFileSync("bench/column.ode", "utf8").replace("par q=1", `par q=${q}`));
  // XPPAUT exits with 0 even if it has written nothing.
  rmSync(`${scratch}/output.dat`, { force: true });
  const { seconds, stdout, stderr } = run("xppaut", ["column.ode", "-silent"], { cwd: scratch });
  const y = numbersIn(readFileSync(`${scratch}/output.dat`, "utf8")).at(-1) ?? Number.NaN;
  return { seconds, y, greeting: stdout + stderr };
}

export function xppaut(_: Site, { rounds }: Effort): Promise<Row[]> {
  const name = /XPPAUT \d+\.\d+/.exec(xppColumn("1").greeting)?.[0] ?? "XPPAUT";
  return againstC(`${name}, Runge–Kutta`, rounds, () => {
    const columns = values.map(xppColumn);
    return { seconds: sum(columns.map(({ seconds }) => seconds)), last: columns.map(({ y }) => y) };
  });
}

export function scipy(_: Site, { rounds }: Effort): Promise<Row[]> {
  const { python, version } = withSciPy();
  return againstC(`SciPy ${version}, DOP853`, rounds, () => columnsFrom(python, ["bench/columns.py"]));
}
