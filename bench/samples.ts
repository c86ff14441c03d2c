/** One run of a job: its time, and whatever else it gave. */
export interface Timed {
  seconds: number;
}

/** The nearest-rank quantile. */
export function quantile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1] ?? Number.NaN;
}

/** Returns the fastest run of each job. They take turns, so that a slow spell of the machine hits all. */
export async function bestInTurns<Name extends string, Run extends Timed>(
  rounds: number,
  jobs: Record<Name, () => Run | Promise<Run>>,
): Promise<Record<Name, Run>> {
  const best: Partial<Record<Name, Run>> = {};
  for (let round = 0; round < rounds; round++) {
    for (const name of Object.keys(jobs) as Name[]) {
      const run = await jobs[name]();
      if (run.seconds < (best[name]?.seconds ?? Number.POSITIVE_INFINITY)) best[name] = run;
    }
  }
  return best as Record<Name, Run>;
}

export function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
