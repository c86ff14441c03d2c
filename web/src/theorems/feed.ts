import { studies } from "../generated";
import { Analysis } from "../solver/analysis";
import type { Request, Theorems } from "../solver/protocol";
import type { Scheduler } from "../solver/scheduler";

/** After this many milliseconds, work on an earlier setting is given up. */
const patience = 1000;

/** Evaluates the theorems in the background. A moving slider skips settings, but starves none that has begun. */
export class Feed {
  /** That of the latest setting of this model to have been evaluated. */
  result?: Theorems;
  error?: unknown;
  private wanted: Request = {};
  private answered = "";
  private running?: { analysis: Analysis; began: number };
  /** The models that have turned out to have no theorems. */
  private readonly plain = new Set<string | undefined>([undefined]);

  constructor(
    private readonly scheduler: Scheduler,
    private readonly changed: () => void,
  ) {}

  get pending(): boolean {
    return !this.plain.has(this.wanted.model) && JSON.stringify(this.wanted) !== this.answered;
  }

  want(request: Request): void {
    if (JSON.stringify(request) === JSON.stringify(this.wanted)) return;
    const moved = request.model !== this.wanted.model;
    if (moved) [this.result, this.error, this.answered] = [undefined, undefined, ""];
    this.wanted = request;
    if (moved || !this.running || performance.now() - this.running.began > patience) this.start();
  }

  private start(): void {
    const analysis = this.pending ? new Analysis(this.wanted, 0, (done) => this.end(done), true) : undefined;
    this.running = analysis && { analysis, began: performance.now() };
    this.scheduler.set(studies.theorems.name, analysis);
  }

  private end(analysis: Analysis): void {
    if (analysis !== this.running?.analysis) return;
    // Bad values are told above the plots, and must not give theorems to a model that has none.
    if (this.result || this.error) this.error = analysis.error;
    this.result = analysis.result && JSON.parse(new TextDecoder().decode(analysis.result));
    if (this.result?.theorems.length === 0) this.plain.add(this.wanted.model);
    this.answered = JSON.stringify(analysis.request);
    // Its last step must be over first, or the scheduler would take its worker for a stuck one.
    setTimeout(() => analysis === this.running?.analysis && this.start());
    this.changed();
  }
}
