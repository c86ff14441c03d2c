import { studies } from "../generated";
import { Cancelled, type SolverWorker } from "./client";
import type { Bytes, Request } from "./protocol";
import type { Task } from "./scheduler";

let made = 0;

/** One study being solved. Between steps it sleeps in the worker that began it. */
export class Analysis implements Task {
  readonly serial = ++made;
  readonly long: boolean;
  progress = 0;
  /** Packed for the drawing worker to hold, or else JSON. */
  result?: Bytes;
  error?: unknown;
  private home?: SolverWorker;

  constructor(
    readonly request: Request,
    private readonly setting: number,
    private readonly ended: (analysis: Analysis) => void,
    /** Whether the page reads the result itself. */
    private readonly json = false,
  ) {
    this.long = Object.values(studies).some(({ name, long }) => long && name === request.study);
  }

  readyFor(worker: SolverWorker, borrowed: boolean): boolean {
    return !borrowed && this.progress < 1 && (this.home ?? worker) === worker;
  }

  async step(worker: SolverWorker, slice: number): Promise<void> {
    this.home = worker;
    try {
      const { request, setting, json } = this;
      const { value, bytes } = await worker.ask("advance", { request, slice, setting, json });
      this.progress = value;
      if (value < 1) return;
      this.result = bytes;
    } catch (error) {
      if (error instanceof Cancelled) return;
      [this.error, this.progress] = [error, 1];
    }
    this.ended(this);
  }
}
