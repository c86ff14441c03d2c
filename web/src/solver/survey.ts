import type { Range } from "../state";
import { Cancelled, type SolverWorker } from "./client";
import { coarseToFine, even, nested, type Row, single } from "./lattice";
import { type Patch, type Pool, sizeOf } from "./pool";
import type { Request } from "./protocol";
import type { Task } from "./scheduler";

/** How one axis is sampled. Without a home the solver is asked for one; without a range, that is it. */
export interface Side {
  range?: Range;
  home?: Range;
  /** The number of values: exactly if `exact` is set, and otherwise roughly. */
  count: number;
  exact: boolean;
}

/** A study of many trajectories along one axis or two. */
export interface Plan {
  request: Request;
  sides: Side[];
  /** Why it cannot be carried out. */
  refusal?: string;
}

/**
 * For one axis and for two: the gaps along a side of the first picture, and the milliseconds that
 * it gathers detail for, and waits at most.
 */
const line = { parts: 8, least: 20, most: 700 };
const plane = { parts: 4, least: 120, most: 700 };
/** The milliseconds that a patch should take. Larger ones keep the solver's lanes fuller. */
const patchTime = { first: 12, later: 70 };
/** The solver takes so many trajectories abreast. */
const lanes = 4;
/** A pool may hold so many times the nodes of its survey. */
const surplus = 3;

/** An orbit diagram, a chart or basins being computed, from coarse to fine. */
export class Survey implements Task {
  readonly long = true;
  error?: unknown;
  /** All its nodes. There are none until the ranges are known. */
  grid: Patch = { xs: [], ys: [] };
  /** Whether there is enough for a first picture. */
  presentable = false;
  readonly began = performance.now();
  private readonly pace: typeof line;
  private rows: Row[] = [];
  private left = Number.POSITIVE_INFINITY;
  private coarseLeft = 0;
  private size = lanes;
  /** The patch that each worker is in the middle of. */
  private readonly open = new Map<SolverWorker, Patch & { coarse: boolean; spent: number }>();
  private framer?: SolverWorker;

  constructor(
    readonly plan: Plan,
    public pool: Pool,
  ) {
    this.pace = plan.sides.length > 1 ? plane : line;
    if (plan.refusal) this.error = new Error(plan.refusal);
    else if (pool.home || plan.sides.every(({ home }) => home)) this.layOut();
  }

  get progress(): number {
    return this.error ? 1 : Math.max(1 - this.left / sizeOf(this.grid), 0);
  }

  get urgent(): boolean {
    return !this.presentable && performance.now() - this.began < this.pace.most;
  }

  readyFor(worker: SolverWorker, borrowed: boolean): boolean {
    if (this.error) return false;
    if (this.grid.xs.length === 0) return !borrowed && (this.framer ?? worker) === worker;
    return this.rows.length > 0 || this.open.has(worker);
  }

  async step(worker: SolverWorker, slice: number): Promise<void> {
    try {
      await (this.grid.xs.length === 0 ? this.frame(worker) : this.advance(worker, slice));
    } catch (error) {
      // A restarted worker begins its patch again.
      if (!(error instanceof Cancelled)) this.error = error;
    }
  }

  private async frame(worker: SolverWorker): Promise<void> {
    this.framer = worker;
    const corners = { ...this.plan.request, points: 2, points2: 2, transient: 0, keep: 1 };
    const { values, values2 } = await worker.solve<Record<"values" | "values2", Range>>(corners);
    this.pool.home = [values, values2];
    this.layOut();
  }

  private layOut(): void {
    const [across = single, up = single] = this.plan.sides.map((side, index) => {
      const home = side.home ?? this.pool.home?.[index] ?? [0, 1];
      return side.exact ? even(side.range ?? home, side.count) : nested(side.range ?? home, home, side.count);
    });
    this.grid = { xs: across.values, ys: up.values };
    if (this.pool.size > surplus * sizeOf(this.grid)) this.pool = this.pool.within(this.grid);
    this.rows = coarseToFine(across, up, this.pace.parts)
      .map((row) => ({ ...row, xs: this.pool.lacking(row.xs, row.y) }))
      .filter(({ xs }) => xs.length > 0);
    const count = (rows: Row[]): number => rows.reduce((sum, { xs }) => sum + xs.length, 0);
    [this.left, this.coarseLeft] = [count(this.rows), count(this.rows.filter(({ coarse }) => coarse))];
    this.presentable = this.progress > 0.1;
  }

  /** Takes the next rows while they have the same values, or a part of one that is too long. */
  private take(): Patch & { coarse: boolean } {
    const [first] = this.rows;
    if (!first) throw new Error("the survey has no work left");
    const { xs, y, coarse } = first;
    if (xs.length > 1.5 * this.size) {
      // Values from all along the row, so that the picture gains detail evenly.
      const stride = Math.round(xs.length / this.size);
      first.xs = xs.filter((_, index) => index % stride !== stride >> 1);
      return { xs: xs.filter((_, index) => index % stride === stride >> 1), ys: [y], coarse };
    }
    const fits = (row: Row, index: number): boolean =>
      index * xs.length < this.size && row.coarse === coarse && String(row.xs) === String(xs);
    const end = this.rows.findIndex((row, index) => !fits(row, index));
    return { xs, ys: this.rows.splice(0, end < 0 ? this.rows.length : end).map((row) => row.y), coarse };
  }

  private async advance(worker: SolverWorker, slice: number): Promise<void> {
    const patch = this.open.get(worker) ?? { ...this.take(), spent: 0 };
    this.open.set(worker, patch);
    const { xs, ys } = patch;
    const request = { ...this.plan.request, values: xs, values2: this.pace === plane ? ys : undefined };
    const began = performance.now();
    const { value, bytes } = await worker.ask("advance", { request, slice });
    patch.spent += performance.now() - began;
    if (value === 1) {
      this.open.delete(worker);
      this.pool.add({ xs, ys, bytes });
      this.left -= sizeOf(patch);
      if (patch.coarse) this.coarseLeft -= sizeOf(patch);
      const fitting = (sizeOf(patch) * (this.presentable ? patchTime.later : patchTime.first)) / patch.spent;
      this.size = lanes * Math.max(Math.round(Math.min(fitting, 4 * this.size, 512) / lanes), this.presentable ? 2 : 1);
    }
    const age = performance.now() - this.began;
    this.presentable ||= this.left === 0 || (this.progress > 0 && age > this.pace[this.coarseLeft ? "most" : "least"]);
  }
}
