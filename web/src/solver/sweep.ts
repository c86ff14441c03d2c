import type { Range } from "../state";
import { Cancelled, type Program, SolverWorker } from "./client";
import type { Bytes, Request } from "./protocol";

/** A first picture waits for so many columns, but for no more than so many milliseconds. */
const coarse = { columns: 40, time: 700 };
/** A chunk should take about this many milliseconds, so that stale work ends soon. */
const chunkTime = 50;
const mostPoints = 100_000;

/** One orbit diagram being computed. */
export class Sweep {
  /** Packed columns, in the order of their arrival. */
  readonly chunks: Bytes[] = [];
  error?: unknown;
  private readonly order: number[];
  private readonly began = performance.now();
  private taken = 0;
  private done = 0;

  constructor(
    readonly request: Request,
    private readonly range: Range,
    private readonly points: number,
  ) {
    if (points < 2 || points > mostPoints)
      this.error = new Error(`An orbit diagram needs from 2 to ${mostPoints} columns.`);
    if (range[0] === range[1]) this.error = new Error("The two ends of the orbit diagram must differ.");
    this.order = this.error ? [] : coarseToFine(points);
  }

  get progress(): number {
    return this.error ? 1 : this.done / this.points;
  }

  get presentable(): boolean {
    return this.done >= (performance.now() - this.began > coarse.time ? 1 : Math.min(coarse.columns, this.points));
  }

  take(count: number): number[] {
    const [from, to] = this.range;
    const indices = this.error ? [] : this.order.slice(this.taken, this.taken + count);
    this.taken += indices.length;
    return indices.map((index) => from + ((to - from) * index) / (this.points - 1));
  }

  add(chunk: Bytes, count: number): void {
    this.chunks.push(chunk);
    this.done += count;
  }
}

function coarseToFine(points: number): number[] {
  const order = new Set([0, points - 1]);
  for (let stride = 2 ** Math.ceil(Math.log2(points)); stride >= 1; stride /= 2) {
    for (let index = stride; index < points; index += stride) order.add(index);
  }
  return [...order];
}

/** Workers for sweeps alone, so that a slider never waits for one. */
export class SweepPool {
  private readonly workers: SolverWorker[];
  private readonly busy = new Set<SolverWorker>();
  private sweep?: Sweep;

  constructor(
    program: Program,
    private readonly progressed: () => void,
  ) {
    const size = Math.min(Math.max(navigator.hardwareConcurrency - 1, 2), 8);
    this.workers = Array.from({ length: size }, () => new SolverWorker(program));
  }

  /** Drops the present sweep, and works on the given one if there is one. */
  run(sweep: Sweep | undefined): void {
    this.sweep = sweep;
    for (const worker of this.workers) {
      if (this.busy.has(worker)) worker.abandon();
      else void this.work(worker);
    }
  }

  private async work(worker: SolverWorker): Promise<void> {
    this.busy.add(worker);
    for (let size = 2; this.sweep; ) {
      const sweep = this.sweep;
      const values = sweep.take(size);
      if (values.length === 0) break;
      const began = performance.now();
      try {
        sweep.add((await worker.ask("columns", { ...sweep.request, values })).bytes, values.length);
      } catch (error) {
        if (!(error instanceof Cancelled)) sweep.error = error;
      }
      size = Math.min(Math.max(Math.round((size * chunkTime) / (performance.now() - began)), 2), 2 * size, 32);
      if (sweep === this.sweep) this.progressed();
    }
    this.busy.delete(worker);
  }
}
