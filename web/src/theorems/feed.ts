import { Cancelled, type SolverWorker } from "../solver/client";
import type { Request, Theorems } from "../solver/protocol";

/** After this many milliseconds, work on an earlier setting is given up. */
const patience = 2000;

/** Evaluates the theorems for the latest setting, in a worker of its own. */
export class Feed {
  /** That of the latest setting of this model to have been evaluated. */
  result?: Theorems;
  error?: unknown;
  private wanted?: Request;
  private answered = "";
  private began?: number;
  /** The models that have turned out to have no theorems. */
  private readonly plain = new Set<string | undefined>([undefined]);

  constructor(
    private readonly worker: SolverWorker,
    private readonly changed: () => void,
  ) {}

  get pending(): boolean {
    return !this.plain.has(this.wanted?.model) && JSON.stringify(this.wanted) !== this.answered;
  }

  want(request: Request): void {
    const moved = request.model !== this.wanted?.model;
    if (moved) [this.result, this.error, this.answered] = [undefined, undefined, ""];
    const differs = JSON.stringify(request) !== JSON.stringify(this.wanted);
    this.wanted = request;
    if (this.began === undefined) void this.work();
    else if (moved || (differs && performance.now() - this.began > patience)) this.worker.abandon();
  }

  private async work(): Promise<void> {
    while (this.wanted && this.pending) {
      const began = performance.now();
      this.began = began;
      await this.evaluate(this.wanted);
      // Resting as long as it worked leaves the cores to the plots while a slider moves.
      const rest = Math.min(performance.now() - began, 250);
      if (this.pending) await new Promise((resolve) => setTimeout(resolve, rest));
    }
    this.began = undefined;
  }

  private async evaluate(request: Request): Promise<void> {
    let result: Theorems | undefined;
    let error: unknown;
    try {
      result = await this.worker.solve<Theorems>(request);
    } catch (fault) {
      if (fault instanceof Cancelled) return;
      error = fault;
    }
    if (request.model !== this.wanted?.model) return;
    if (result?.theorems.length === 0) this.plain.add(request.model);
    // Bad values are told above the plots, and must not give theorems to a model that has none.
    if (!this.result && !this.error) error = undefined;
    [this.result, this.error, this.answered] = [result, error, JSON.stringify(request)];
    this.changed();
  }
}
