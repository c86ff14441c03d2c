import type { SolverWorker } from "../solver/client";
import type { Scheduler } from "../solver/scheduler";
import { Sweep } from "../solver/sweep";
import { type Model, type State, sweepRange } from "../state";
import { standsIn, sweptSetting } from "./studies";

/** The least time between redrawings of a diagram that is filling in, in milliseconds. */
const refresh = 250;

/** Keeps the drawing worker supplied with the columns that the state asks for. */
export class Columns {
  /** The newest sweep. */
  wanted?: Sweep;
  /** Changes whenever the drawing worker's columns do. */
  version = 0;
  private key = "";
  /** The sweep being drawn, which stays until the wanted one can be shown. */
  private shown?: Sweep;
  private sent = { chunks: 0, generation: -1, time: 0 };

  constructor(private readonly scheduler: Scheduler) {}

  /** Whether enough has arrived to draw the diagram again. */
  get news(): boolean {
    const { wanted } = this;
    if (wanted?.error) return true;
    if (!wanted?.presentable) return false;
    return this.shown !== wanted || (wanted.chunks.length > this.sent.chunks && (this.due || wanted.progress === 1));
  }

  /** The share of the wanted sweep that the drawing worker has. */
  get supplied(): number {
    const { wanted } = this;
    if (!wanted || wanted !== this.shown) return 0;
    return wanted.progress * (this.sent.chunks / wanted.chunks.length);
  }

  private get due(): boolean {
    return performance.now() - this.sent.time > refresh;
  }

  /** Starts the sweep that the state asks for, unless that is the present one. */
  want(state: State, model: Model): void {
    const { param, from, to } = sweepRange(state, model);
    const { transient, keep, under = [] } = state;
    const measure = [...new Set(under.map((key) => (key === "lyapunov" ? key : "statistics")))];
    const request = { study: "sweep", ...sweptSetting(state, model), transient, keep, measure };
    const points = state.points ?? model.defaults.points;
    const key = JSON.stringify([request, from, to, points]);
    if (key === this.key) return;
    this.key = key;
    this.wanted = new Sweep(request, [from, to], points);
    if (!param) this.wanted.error = new Error("This model has no parameter to sweep.");
    this.scheduler.set("sweep", this.wanted);
  }

  /** Stops an unfinished sweep. A finished one is kept in case it is wanted again. */
  rest(): void {
    if (!this.wanted || this.wanted.progress === 1) return;
    this.key = "";
    this.wanted = undefined;
    this.scheduler.set("sweep", undefined);
  }

  /** Whether the drawing worker's columns belong on the axes that the state asks for. */
  get drawable(): boolean {
    return standsIn(this.shown?.request, this.wanted?.request);
  }

  /** Queues for the drawing worker the columns that it lacks. */
  async supply(drawer: SolverWorker): Promise<void> {
    const sweep = this.wanted?.presentable ? this.wanted : this.shown;
    if (!sweep) return;
    const fresh = sweep !== this.shown || drawer.generation !== this.sent.generation;
    const chunks = sweep.chunks.slice(fresh ? 0 : this.sent.chunks);
    if (chunks.length === 0 || !(fresh || this.due || sweep.progress === 1)) return;
    this.shown = sweep;
    this.sent = { chunks: sweep.chunks.length, generation: drawer.generation, time: performance.now() };
    this.version++;
    await Promise.all(chunks.map((chunk, index) => drawer.ask("keep", { fresh: fresh && index === 0 }, chunk)));
  }
}
