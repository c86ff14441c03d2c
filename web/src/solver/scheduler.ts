import { type Program, SolverWorker } from "./client";

/** Long work that is done in steps of a few frames each. */
export interface Task {
  /** Whether it is known to be long, and should let the others go first. */
  readonly long: boolean;
  /** Whether something that the user waits for hangs on its next steps, so that it goes first. */
  readonly urgent?: boolean;
  /** Whether this worker could do a step of it now. A borrowed one may be called away for long. */
  readyFor(worker: SolverWorker, borrowed: boolean): boolean;
  /** Whether this worker has begun a short piece of it that others wait for, and should finish that first. */
  awaits?(worker: SolverWorker): boolean;
  /** Works for about so many milliseconds. Never rejects: a task keeps its own errors. */
  step(worker: SolverWorker, slice: number, borrowed: boolean): Promise<void>;
}

/** Work that has taken this many milliseconds counts as long. */
const brief = 400;

/** The milliseconds of a step. A slider may have to wait for one of the drawing worker's. */
const slices = { own: 25, borrowed: 3 };

interface Entry {
  task: Task;
  spent: number;
}

/**
 * Shares workers among tasks, a step at a time: urgent tasks, brief ones in turn, and then long ones
 * with equal time each. The drawing worker joins in while it has nothing to draw.
 */
export class Scheduler {
  private readonly workers: SolverWorker[];
  /** In the order in which they are to have their turns. */
  private readonly entries = new Map<string, Entry>();
  private readonly running = new Map<SolverWorker, Task | undefined>();
  private lent = false;
  private held = false;

  constructor(
    private readonly program: Program,
    private readonly drawer: SolverWorker,
    private readonly stepped: () => void,
  ) {
    const size = Math.min(Math.max(navigator.hardwareConcurrency - 1, 1), 8);
    this.workers = Array.from({ length: size }, () => new SolverWorker(program));
    void program.completed.then(() => this.rouse());
  }

  /** Replaces or drops the task of a name. A replacement keeps its place in the queue. */
  set(name: string, task: Task | undefined): void {
    const old = this.entries.get(name)?.task;
    if (task) this.entries.set(name, { task, spent: 0 });
    else this.entries.delete(name);
    for (const worker of this.workers) {
      if (old && this.running.get(worker) === old) worker.abandon();
    }
    this.rouse();
  }

  /** Says whether the drawing worker is free. */
  lend(lent: boolean): void {
    this.lent = lent;
    this.rouse();
  }

  /** While held, no new step begins, which leaves the cores to the plots that follow a slider. */
  hold(held: boolean): void {
    this.held = held;
    this.rouse();
  }

  private rouse(): void {
    for (const worker of [...this.workers, this.drawer]) {
      if (!this.running.has(worker) && this.next(worker)) void this.work(worker);
    }
  }

  private next(worker: SolverWorker): [string, Entry] | undefined {
    const borrowed = worker === this.drawer;
    // No task can be done by the first module.
    if (this.program.partial || this.held || (borrowed && !this.lent)) return undefined;
    const ready = [...this.entries].filter(([, { task }]) => task.readyFor(worker, borrowed));
    const quick =
      ready.find(([, { task }]) => task.urgent) ?? ready.find(([, { task, spent }]) => !task.long && spent < brief);
    const begun = ready.find(([, { task }]) => task.awaits?.(worker));
    return quick ?? begun ?? ready.sort(([, a], [, b]) => a.spent - b.spent)[0];
  }

  private async work(worker: SolverWorker): Promise<void> {
    this.running.set(worker, undefined);
    // Lets one change set all its tasks before the first is chosen.
    await Promise.resolve();
    for (let turn = this.next(worker); turn; turn = this.next(worker)) {
      const [name, entry] = turn;
      this.entries.delete(name);
      this.entries.set(name, entry);
      this.running.set(worker, entry.task);
      const began = performance.now();
      const borrowed = worker === this.drawer;
      await entry.task.step(worker, borrowed ? slices.borrowed : slices.own, borrowed);
      entry.spent += performance.now() - began;
      this.stepped();
      // A step may have made work for the others.
      this.rouse();
    }
    this.running.delete(worker);
  }
}
