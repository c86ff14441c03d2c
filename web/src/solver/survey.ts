import type { Range } from "../state";
import { Cancelled, type SolverWorker } from "./client";
import { coarseToFine, even, fromFirst, type Node, nested, type Row, single } from "./lattice";
import { bundle, type Grid, type Pool, sizeOf } from "./pool";
import type { Bytes, Request } from "./protocol";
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

/** The nodes that one worker is solving, and the milliseconds that it has spent on them. */
interface Patch {
  nodes: Node[];
  coarse: boolean;
  spent: number;
}

/**
 * An orbit diagram, a chart or basins being computed, from coarse to fine. A plane goes in rounds: the
 * solver outlines the nodes that it needs next, and in the end infers the others.
 */
export class Survey implements Task {
  readonly long = true;
  error?: unknown;
  /** All its nodes. There are none until the ranges are known. */
  grid: Grid = { xs: [], ys: [] };
  /** Whether there is enough for a first picture. */
  presentable = false;
  /** The packed part that completes those of the pool. It stays out of that, since nothing in it is solved. */
  inferred?: Bytes;
  readonly began = performance.now();
  private readonly pace: typeof line;
  /** All nodes in the order of solving, and those of this round that no worker has taken. */
  private order: Row[] = [];
  private rows: Row[] = [];
  private lastRound = false;
  /** The nodes that are undecided, and the fewest that have been. */
  private left = Number.POSITIVE_INFINITY;
  private leastLeft = Number.POSITIVE_INFINITY;
  private coarseLeft = 0;
  private size = lanes;
  /** The patch that each worker is in the middle of. */
  private readonly open = new Map<SolverWorker, Patch>();
  /** The worker that all others wait for, while it finds the ranges or outlines a round. */
  private planner?: SolverWorker;

  constructor(
    readonly plan: Plan,
    public pool: Pool,
  ) {
    this.pace = plan.sides.length > 1 ? plane : line;
    if (plan.refusal) this.error = new Error(plan.refusal);
    else if (pool.home || plan.sides.every(({ home }) => home)) this.layOut();
  }

  get progress(): number {
    if (this.error || (this.lastRound && this.left === 0)) return 1;
    return Math.max(1 - Math.max(this.leastLeft, 1) / sizeOf(this.grid), 0);
  }

  get urgent(): boolean {
    return !this.presentable && performance.now() - this.began < this.pace.most;
  }

  private get needsPlan(): boolean {
    return !this.lastRound && this.rows.length === 0 && this.open.size === 0;
  }

  readyFor(worker: SolverWorker, borrowed: boolean): boolean {
    if (this.error) return false;
    if (this.needsPlan) return !borrowed && !this.planner;
    return this.rows.length > 0 || this.open.has(worker);
  }

  async step(worker: SolverWorker, slice: number): Promise<void> {
    try {
      await (this.needsPlan ? this.prepare(worker) : this.advance(worker, slice));
    } catch (error) {
      // A restarted worker begins its patch again.
      if (!(error instanceof Cancelled)) this.error = error;
    }
  }

  private async prepare(worker: SolverWorker): Promise<void> {
    this.planner = worker;
    try {
      await (this.grid.xs.length === 0 ? this.frame(worker) : this.outline(worker));
    } finally {
      this.planner = undefined;
    }
  }

  private async frame(worker: SolverWorker): Promise<void> {
    const corners = { ...this.plan.request, points: 2, points2: 2, transient: 0, keep: 1 };
    const { values, values2 } = await worker.solve<Record<"values" | "values2", Range>>(corners);
    this.pool.home = [values, values2];
    this.layOut();
  }

  private layOut(): void {
    const lattices = this.plan.sides.map((side, index) => {
      const home = side.home ?? this.pool.home?.[index] ?? [0, 1];
      return side.exact ? even(side.range ?? home, side.count) : nested(side.range ?? home, home, side.count);
    });
    const [across = single, up = single] = this.pace === plane ? lattices.map(fromFirst) : lattices;
    this.grid = { xs: across.values, ys: up.values };
    if (this.pool.size > surplus * sizeOf(this.grid)) this.pool = this.pool.within(this.grid);
    this.order = coarseToFine(across, up, this.pace.parts);
    if (this.pace === line) this.beginRound(this.order, true);
  }

  private async outline(worker: SolverWorker): Promise<void> {
    const { xs, ys } = this.grid;
    const known = bundle(this.pool.parts.map(({ bytes }) => bytes));
    const { value, bytes } = await worker.ask("outline", { ...this.plan.request, values: xs, values2: ys }, known);
    const wanted = new Map(ys.map((y) => [y, new Set<number | undefined>()]));
    for (const node of value.wanted) wanted.get(ys[Math.floor(node / xs.length)] ?? 0)?.add(xs[node % xs.length]);
    const rows = this.order.map((row) => ({ ...row, xs: row.xs.filter((x) => wanted.get(row.y)?.has(x)) }));
    if (value.wanted.length === 0 && !value.last) this.inferred = bytes;
    this.beginRound(rows, value.last || value.wanted.length === 0, value.open - value.wanted.length);
    if (!this.lastRound && this.rows.length === 0) throw new Error("the survey is asked for nodes that it has");
  }

  /** Sets out to solve some rows, besides which so many nodes are undecided. */
  private beginRound(rows: Row[], last: boolean, besides = 0): void {
    this.rows = rows.map((row) => ({ ...row, xs: this.pool.lacking(row.xs, row.y) })).filter(({ xs }) => xs.length > 0);
    const count = (some: Row[]): number => some.reduce((sum, { xs }) => sum + xs.length, 0);
    this.coarseLeft = count(this.rows.filter(({ coarse }) => coarse));
    this.lastRound = last;
    this.leave(count(this.rows) + besides);
    this.presentable ||= this.progress > 0.1;
  }

  private leave(undecided: number): void {
    this.left = undecided;
    // A block may be opened again, but progress does not go back.
    this.leastLeft = Math.min(this.leastLeft, undecided);
  }

  /** Takes the next rows, or a part of one that is too long. */
  private take(): Patch {
    const [first] = this.rows;
    if (!first) throw new Error("the survey has no work left");
    const { xs, y, coarse } = first;
    const nodes: Node[] = [];
    if (xs.length > 1.5 * this.size) {
      // Values from all along the row, so that the picture gains detail evenly.
      const stride = Math.round(xs.length / this.size);
      first.xs = xs.filter((_, index) => index % stride !== stride >> 1);
      nodes.push(...xs.filter((_, index) => index % stride === stride >> 1).map((x) => ({ x, y })));
      return { nodes, coarse, spent: 0 };
    }
    const fits = (row: Row): boolean =>
      row.coarse === coarse && nodes.length < this.size && nodes.length + row.xs.length <= 1.5 * this.size;
    for (let row: Row | undefined = first; row && fits(row); row = this.rows[0]) {
      for (const x of row.xs) nodes.push({ x, y: row.y });
      this.rows.shift();
    }
    return { nodes, coarse, spent: 0 };
  }

  private async advance(worker: SolverWorker, slice: number): Promise<void> {
    const patch = this.open.get(worker) ?? this.take();
    this.open.set(worker, patch);
    const { nodes } = patch;
    const paired = this.pace === plane;
    const values2 = paired ? nodes.map(({ y }) => y) : undefined;
    const request = { ...this.plan.request, values: nodes.map(({ x }) => x), values2 };
    const began = performance.now();
    const { value, bytes } = await worker.ask("advance", { request, slice, share: { raw: paired, from: 0, to: 0 } });
    patch.spent += performance.now() - began;
    if (value === 1) {
      this.open.delete(worker);
      this.pool.add({ nodes, bytes });
      this.leave(this.left - nodes.length);
      if (patch.coarse) this.coarseLeft -= nodes.length;
      const fitting = (nodes.length * (this.presentable ? patchTime.later : patchTime.first)) / patch.spent;
      this.size = lanes * Math.max(Math.round(Math.min(fitting, 4 * this.size, 512) / lanes), this.presentable ? 2 : 1);
    }
    const age = performance.now() - this.began;
    this.presentable ||= this.left === 0 || (this.progress > 0 && age > this.pace[this.coarseLeft ? "most" : "least"]);
  }
}
