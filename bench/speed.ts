import type { Effort } from "./effort";
import { checkedColumns, job } from "./job";
import { command, compile, numbersIn, run } from "./programs";
import { atMost, type Row, rounded } from "./row";
import { bestInTurns, sum, type Timed } from "./samples";
import { type Site, type Solved, solve } from "./site";

const allowedDifference = 1e-7;

interface Checked extends Timed {
  checksum: number;
}

function yardstick(): () => Checked {
  const program = compile("yardstick");
  return () => {
    const [seconds = Number.NaN, checksum = Number.NaN] = numbersIn(run(program, []).stdout);
    return { seconds, checksum };
  };
}

function checked({ seconds, json }: Solved): Checked {
  const { columns }: { columns: { after: number[][] }[] } = JSON.parse(json);
  if (columns.length !== job.points) throw new Error(`The sweep has ${columns.length} columns`);
  return { seconds, checksum: sum(columns.slice(0, checkedColumns).map(({ after }) => after[0]?.[1] ?? Number.NaN)) };
}

function against(c: Checked, what: string, ours: Checked, limit: number): Row {
  const difference = Math.abs(ours.checksum / c.checksum - 1);
  const detail = `${rounded(ours.seconds)} s against ${rounded(c.seconds)} s; checksums differ by ${difference.toExponential(0)}`;
  const row = atMost(what, ours.seconds / c.seconds, limit, "× C", detail);
  return { ...row, met: row.met && difference <= allowedDifference };
}

export async function pageSpeed(site: Site, { rounds }: Effort): Promise<Row[]> {
  const page = await site.open("#v=1");
  const { c, exhaustive, shortened } = await bestInTurns(rounds, {
    c: yardstick(),
    exhaustive: async () => checked(await solve(page, job)),
    shortened: async () => checked(await solve(page, { ...job, exhaustive: false, workers: 2 })),
  });
  return [
    against(c, "The job in the page: exhaustive, one worker", exhaustive, 0.5),
    against(c, "The job in the page: short cuts, two workers", shortened, 0.4),
  ];
}

export async function commandSpeed(_: Site, { rounds }: Effort): Promise<Row[]> {
  const { c, ours } = await bestInTurns(rounds, {
    c: yardstick(),
    ours() {
      const { seconds, stdout } = command(job);
      return checked({ seconds, json: stdout });
    },
  });
  return [against(c, "The job in the command: exhaustive, one core", ours, 0.8)];
}
