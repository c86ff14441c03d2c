import type { Program, SolverWorker } from "../solver/client";
import { Sweep, SweepPool } from "../solver/sweep";
import { keptEntries, type Model, type State, sweepRange } from "../state";

/** The least time between redrawings of a diagram that is filling in, in milliseconds. */
const refresh = 250;

/** Keeps the drawing worker supplied with the columns that the state asks for. */
export class Columns {
  /** The newest sweep. */
  wanted?: Sweep;
  /** Changes whenever the drawing worker's columns do. */
  version = 0;
  private readonly pool: SweepPool;
  private key = "";
  /** The sweep being drawn, which stays until the wanted one can be shown. */
  private shown?: Sweep;
  private sent = { chunks: 0, generation: -1, time: 0 };

  constructor(program: Program, changed: () => void, progressed: () => void) {
    this.pool = new SweepPool(program, () => {
      progressed();
      if (this.wanted?.progress === 1 || (this.wanted?.presentable && (this.shown !== this.wanted || this.due)))
        changed();
    });
  }

  private get due(): boolean {
    return performance.now() - this.sent.time > refresh;
  }

  /** Starts the sweep that the state asks for, unless that is the present one. */
  want(state: State, model: Model): void {
    const { param, from, to } = sweepRange(state, model);
    const { rtol, section, transient, keep } = state;
    const set = keptEntries(state.set, (name) => name !== param);
    const request = {
      study: "sweep",
      ...model.request,
      set,
      init: state.starts?.[0] ?? {},
      param,
      rtol,
      section,
      transient,
      keep,
    };
    const points = state.points ?? model.defaults.points;
    const key = JSON.stringify([request, from, to, points]);
    if (key === this.key) return;
    this.key = key;
    this.wanted = new Sweep(request, [from, to], points);
    if (!param) this.wanted.error = new Error("This model has no parameter to sweep.");
    this.pool.run(this.wanted);
  }

  /** Stops an unfinished sweep. A finished one is kept in case it is wanted again. */
  rest(): void {
    if (!this.wanted || this.wanted.progress === 1) return;
    this.key = "";
    this.wanted = undefined;
    this.pool.run(undefined);
  }

  /** Whether the drawing worker's columns belong on the axes that the state asks for. */
  get drawable(): boolean {
    const [shown, wanted] = [this.shown?.request, this.wanted?.request];
    return shown !== undefined && ["model", "source", "param", "section"].every((key) => shown[key] === wanted?.[key]);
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
