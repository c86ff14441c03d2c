// An ensemble's paths are solved in parts by all workers, and then described by one. The result is the same as
// one worker would give.
import { limits } from "../generated";
import { Analysis } from "./analysis";
import type { SolverWorker } from "./client";
import { bundle } from "./pool";
import type { Bytes } from "./protocol";

interface Part {
  from: number;
  to: number;
  bytes?: Bytes;
}

/** The paths of the first part, which shows whether the whole is refused, and at what pace it goes. */
const trial = 8;
/** The milliseconds that a part should take, and that pass before some of the paths are shown. */
const [partTime, patience] = [80, 250];
/** A part is a multiple of the solver's lanes, and small enough to pack at once. */
const [lanes, largest] = [4, 4096];

/** An analysis that any number of workers can help with. */
export class SharedAnalysis extends Analysis {
  private readonly total = Number(this.request.paths ?? limits.usualPaths);
  private parts: Part[] = [];
  private size = trial;
  /** What each worker is in the middle of: a part, or the description of the paths before `to`. */
  private readonly open = new Map<SolverWorker, { part: Part; spent: number }>();
  private joining?: { worker: SolverWorker; to: number; generation?: number };
  private shown = 0;

  get urgent(): boolean {
    return this.shown === 0 && performance.now() - this.began < 4 * patience;
  }

  awaits(worker: SolverWorker): boolean {
    return this.open.has(worker) || this.joining?.worker === worker;
  }

  override readyFor(worker: SolverWorker, borrowed: boolean): boolean {
    if (this.progress === 1) return false;
    if (this.awaits(worker)) return true;
    // The trial's worker may be called away for long, and a description is too large to send to the drawer.
    if (this.parts.length === 0) return !borrowed;
    return (!borrowed && this.joinable) || (this.solved > 0 && this.taken < this.total);
  }

  override async step(worker: SolverWorker, slice: number, borrowed = false): Promise<void> {
    try {
      if (!borrowed && !this.open.has(worker) && this.joinable) this.joining = { worker, to: this.solved };
      await (this.joining?.worker === worker ? this.join(this.joining, slice) : this.advance(worker, slice));
    } catch (error) {
      this.fail(error);
      if (this.error) this.parts = [];
    }
  }

  private get taken(): number {
    return this.parts.at(-1)?.to ?? 0;
  }

  /** The paths before the first gap. */
  private get solved(): number {
    return this.parts.find(({ bytes }) => !bytes)?.from ?? this.taken;
  }

  /** A description takes time too, so each has several times the paths of the last, and none is almost the whole. */
  private get joinable(): boolean {
    const { solved, total } = this;
    if (this.joining || solved === 0) return false;
    const due = !this.json && performance.now() - this.began > patience;
    return solved >= total || (due && solved >= 4 * Math.max(this.shown, trial) && 2 * solved < total);
  }

  private take(): Part {
    const [from, most] = [this.taken, this.taken + this.size];
    const part = { from, to: Number.isInteger(this.total) ? Math.min(most, this.total) : most };
    this.parts.push(part);
    return part;
  }

  private async advance(worker: SolverWorker, slice: number): Promise<void> {
    const work = this.open.get(worker) ?? { part: this.take(), spent: 0 };
    this.open.set(worker, work);
    const { from, to } = work.part;
    const began = performance.now();
    const { request, setting } = this;
    const { value, bytes } = await worker.ask("advance", { request, slice, setting, share: { raw: true, from, to } });
    work.spent += performance.now() - began;
    if (value < 1 || this.progress === 1) return;
    this.open.delete(worker);
    work.part.bytes = bytes;
    this.progress = (0.95 * this.solved) / this.total;
    const fitting = Math.min(((to - from) * partTime) / work.spent, 4 * this.size, largest);
    this.size = lanes * Math.round(Math.max(fitting, 0.75 * this.size, 2 * trial) / lanes);
  }

  private async join(joining: NonNullable<SharedAnalysis["joining"]>, slice: number): Promise<void> {
    const { worker, to } = joining;
    const unsent = joining.generation === worker.generation ? [] : this.parts.filter((part) => part.to <= to);
    joining.generation = worker.generation;
    const { request, setting, json } = this;
    const question = { request, slice, setting, json, share: { raw: false, from: 0, to: to < this.total ? to : 0 } };
    const { value, bytes } = await worker.ask("advance", question, bundle(unsent.flatMap((part) => part.bytes ?? [])));
    if (value < 1 || this.progress === 1) return;
    [this.joining, this.shown] = [undefined, to];
    if (to >= this.total) [this.progress, this.parts] = [1, []];
    this.show(bytes);
    this.arrived(this);
  }
}
