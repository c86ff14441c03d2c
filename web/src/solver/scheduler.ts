import { type Program, SolverWorker } from "./client";

/** Long work that is done in steps of a few frames each. */
export interface Task {
  /** Whether it is known to be long, and should let the others go first. */
  readonly long: boolean;
  /** Whether this worker could do a step of it now. */
  readyFor(worker: SolverWorker): boolean;
  /** Never rejects: a task keeps its own errors. */
  step(worker: SolverWorker): Promise<void>;
}

/** Work that has taken this many milliseconds counts as long. */
const brief = 400;

interface Entry {
  task: Task;
  spent: number;
}

/**
 * Shares workers among tasks, a step at a time: brief tasks in turn, and then long ones with equal
 * time each. The drawing worker is not among them, so a slider never waits for a task.
 */
export class Scheduler {
  private readonly workers: SolverWorker[];
  /** In the order in which they are to have their turns. */
  private readonly entries = new Map<string, Entry>();
  private readonly running = new Map<SolverWorker, Task | undefined>();

  constructor(
    program: Program,
    private readonly stepped: () => void,
  ) {
    const size = Math.min(Math.max(navigator.hardwareConcurrency - 1, 1), 8);
    this.workers = Array.from({ length: size }, () => new SolverWorker(program));
  }

  /** Replaces or drops the task of a name. A replacement keeps its place in the queue. */
  set(name: string, task: Task | undefined): void {
    const old = this.entries.get(name)?.task;
    if (task) this.entries.set(name, { task, spent: 0 });
    else this.entries.delete(name);
    for (const worker of this.workers) {
      if (!this.running.has(worker)) void this.work(worker);
      else if (old && this.running.get(worker) === old) worker.abandon();
    }
  }

  private next(worker: SolverWorker): [string, Entry] | undefined {
    const ready = [...this.entries].filter(([, { task }]) => task.readyFor(worker));
    const quick = ready.find(([, { task, spent }]) => !task.long && spent < brief);
    return quick ?? ready.sort(([, a], [, b]) => a.spent - b.spent)[0];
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
      await entry.task.step(worker);
      entry.spent += performance.now() - began;
      this.stepped();
    }
    this.running.delete(worker);
  }
}
