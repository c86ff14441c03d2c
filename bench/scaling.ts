import type { Request } from "../web/src/solver/protocol";
import type { Effort } from "./effort";
import { job } from "./job";
import { command, NotInstalled, run } from "./programs";
import { atMost, type Row, rounded } from "./row";
import { bestInTurns, type Timed } from "./samples";
import type { Site } from "./site";

const base = { ...job, points: 400 };

/** Enough work for the kernel to be compiled, and little more. */
const starter = { ...job, points: 4, transient: 299 };

/** Go's collector lets the peak wander by about this factor. */
const slack = 1.25;

export interface Cost extends Timed {
  megabytes: number;
}

export function requireGnuTime(): void {
  try {
    run("time", ["-f", "%M", "true"]);
  } catch {
    throw new NotInstalled("GNU time is not installed");
  }
}

export function cost(request: Request): Cost {
  const { seconds, stderr } = command(request, ["time", "-f", "%M"]);
  return { seconds, megabytes: (Number(stderr.trim().split("\n").at(-1)) * 1024) / 1e6 };
}

export async function scaling(_: Site, { rounds }: Effort): Promise<Row[]> {
  requireGnuTime();
  const { start, once, wide, long } = await bestInTurns(Math.min(rounds, 3), {
    start: () => cost(starter),
    once: () => cost(base),
    wide: () => cost({ ...base, points: 10 * base.points }),
    long: () => cost({ ...base, transient: 10 * (base.transient + base.keep) - base.keep }),
  });
  const time = (what: string, { seconds }: Cost): Row => {
    // The time to start would hide growth that is faster than linear.
    const [more, less] = [seconds - start.seconds, once.seconds - start.seconds];
    return atMost(what, more / less, 11, "×", `${rounded(more)} s against ${rounded(less)} s`);
  };
  const memory = (what: string, { megabytes }: Cost): Row =>
    atMost(
      what,
      megabytes / once.megabytes,
      slack,
      "×",
      `${rounded(megabytes)} MB against ${rounded(once.megabytes)} MB`,
    );
  return [
    time("Ten times the columns: time", wide),
    time("Ten times the returns: time", long),
    {
      ...memory("Ten times the columns, so ten times as much kept: peak memory", wide),
      target: undefined,
      met: undefined,
    },
    memory("Ten times the returns, no more kept: peak memory", long),
  ];
}
