import { studies } from "../generated";
import { Cancelled, type SolverWorker } from "./client";
import type { Bytes, Request } from "./protocol";
import type { Task } from "./scheduler";

let made = 0;
/** The milliseconds before pieces are shown. Sooner, they would make a picture flicker under a slider. */
const patience = 250;

/** One study being solved. Between steps it sleeps in the worker that began it. */
export class Analysis implements Task {
  readonly serial = ++made;
  readonly long: boolean;
  progress = 0;
  /** Packed for the drawing worker to hold, or else JSON. Until `progress` is 1, it has only the first pieces. */
  result?: Bytes;
  /** Changes whenever `result` does, and is no other analysis's. */
  version = this.serial;
  error?: unknown;
  /** The milliseconds from its first sign of life to its latest. */
  duration = 0;
  private started?: number;
  private home?: SolverWorker;
  private piece?: Bytes;
  protected readonly began = performance.now();

  constructor(
    readonly request: Request,
    protected readonly setting: number,
    protected readonly arrived: (analysis: Analysis) => void,
    /** Whether the page reads the result itself. */
    protected readonly json = false,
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
      this.hear(value, bytes);
    } catch (error) {
      this.fail(error);
    }
  }

  /** Takes the share that is done, and any result so far. */
  protected hear(share: number, bytes: Bytes): void {
    this.started ??= performance.now();
    [this.progress, this.duration] = [share, performance.now() - this.started];
    if (bytes.length > 0) this.piece = bytes;
    if (share < 1 && (!this.piece || performance.now() - this.began < patience)) return;
    this.show(this.piece);
    this.piece = undefined;
    this.arrived(this);
  }

  /** A restart is no failure: the worker begins its work again. */
  protected fail(error: unknown): void {
    if (error instanceof Cancelled || this.progress === 1) return;
    [this.error, this.progress, this.result] = [error, 1, undefined];
    this.arrived(this);
  }

  protected show(result: Bytes | undefined): void {
    [this.result, this.version] = [result, ++made];
  }
}
