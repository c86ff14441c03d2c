import type { Range } from "../state";
import { Cancelled, type SolverWorker } from "./client";
import type { Bytes, Request } from "./protocol";
import type { Task } from "./scheduler";

/** A first picture waits for so many columns, but for no more than so many milliseconds. */
const coarse = { columns: 40, time: 700 };
/** A chunk should take about this many milliseconds, so that stale work ends soon. */
const chunkTime = 50;
const mostPoints = 100_000;

/** One orbit diagram being computed. */
export class Sweep implements Task {
  readonly long = true;
  /** Packed columns, in the order of their arrival. */
  readonly chunks: Bytes[] = [];
  error?: unknown;
  private readonly order: number[];
  private readonly began = performance.now();
  private taken = 0;
  private done = 0;
  private size = 1;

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

  readyFor(): boolean {
    return !this.error && this.taken < this.points;
  }

  async step(worker: SolverWorker): Promise<void> {
    const [from, to] = this.range;
    const indices = this.order.slice(this.taken, this.taken + this.size);
    this.taken += indices.length;
    const values = indices.map((index) => from + ((to - from) * index) / (this.points - 1));
    const began = performance.now();
    try {
      this.chunks.push((await worker.ask("columns", { ...this.request, values })).bytes);
      this.done += values.length;
    } catch (error) {
      // Only a sweep that is no longer wanted is cancelled.
      if (!(error instanceof Cancelled)) this.error = error;
    }
    const fitting = Math.round((values.length * chunkTime) / (performance.now() - began));
    this.size = Math.min(Math.max(fitting, 1), 2 * values.length, 64);
  }
}

function coarseToFine(points: number): number[] {
  const order = new Set([0, points - 1]);
  for (let stride = 2 ** Math.ceil(Math.log2(points)); stride >= 1; stride /= 2) {
    for (let index = stride; index < points; index += stride) order.add(index);
  }
  return [...order];
}
