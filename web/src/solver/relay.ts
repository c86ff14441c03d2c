// A study with batches is run by several workers side by side. They divide the tasks of each slow batch, and hear
// each other's answers, so the result is the same as one worker would give. See worker/relay.go.
import { Analysis } from "./analysis";
import type { SolverWorker } from "./client";
import type { Bytes, SlowBatch } from "./protocol";

/** What one worker has been told and given. */
interface Runner {
  generation: number;
  /** How far it has come in the list of answers. */
  heard: number;
  part?: { from: number; to: number; spent: number };
  resumes?: boolean;
  waits?: boolean;
}

/** The milliseconds that a part should take. */
const partTime = 60;
/** A part is at most one in so many of the tasks that are left, so that the workers end together. */
const tail = 8;

function joined(pieces: Bytes[]): Bytes {
  const all = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const piece of pieces) {
    all.set(piece, at);
    at += piece.length;
  }
  return all;
}

export class RelayedAnalysis extends Analysis {
  private leader?: SolverWorker;
  private readonly runners = new Map<SolverWorker, Runner>();
  /** In the order of their arrival, each with the batch that was then being handed out. */
  private answers: { round: number; bytes: Bytes; author: Runner }[] = [];
  /** The tasks from `to` on are yet to be handed out. */
  private batch: SlowBatch = { round: 0, tasks: 0, grain: 1, from: 0, to: 0 };
  private grains = 1;

  awaits(worker: SolverWorker): boolean {
    return this.runners.get(worker)?.part !== undefined;
  }

  override readyFor(worker: SolverWorker, borrowed: boolean): boolean {
    if (this.progress === 1) return false;
    if (!this.leader) return !borrowed;
    if (this.awaits(worker) || this.batch.to < this.batch.tasks) return true;
    if (worker !== this.leader) return false;
    const { waits, heard } = this.runnerOf(worker);
    return !waits || heard < this.answers.length;
  }

  override async step(worker: SolverWorker, slice: number): Promise<void> {
    this.leader ??= worker;
    const [runner, leads, { round }] = [this.runnerOf(worker), worker === this.leader, this.batch];
    runner.part ??= this.take();
    const { part, resumes } = runner;
    const began = performance.now();
    try {
      const question = { ...this.question(), slice, leads, resumes, round, from: part?.from ?? 0, to: part?.to ?? 0 };
      const { value, bytes } = await worker.ask("relay", question, this.news(runner, leads));
      if (this.progress === 1) return;
      runner.resumes = true;
      if (value.lost) return void this.runners.set(worker, { generation: worker.generation, heard: 0, part });
      if (value.told > 0) this.answers.push({ round, bytes: bytes.slice(0, value.told), author: runner });
      if (part) part.spent += performance.now() - began;
      if (value.solved) this.finish(runner);
      runner.waits = value.waits;
      if (value.slow) this.open(value.slow, runner);
      // A leader that has been restarted goes over old ground.
      if (leads) this.hear(Math.max(value.share, this.progress), bytes.slice(value.told));
      else if (runner.part && runner.generation === worker.generation && (value.waits || value.share === 1))
        throw new Error("The workers disagree about this study, which is a fault in Saltus itself.");
    } catch (error) {
      this.fail(error);
    }
    if (this.progress === 1) this.dismiss();
  }

  private question() {
    const { request, setting, json, serial } = this;
    return { request, setting, json, serial, slice: 0, round: 0, from: 0, to: 0 };
  }

  /** A worker that has been restarted keeps its part, and hears everything again. */
  private runnerOf(worker: SolverWorker): Runner {
    const [known, { generation }] = [this.runners.get(worker), worker];
    const runner = known?.generation === generation ? known : { generation, heard: 0, part: known?.part };
    this.runners.set(worker, runner);
    return runner;
  }

  /** A helper needs the answers to a batch only to get past it. */
  private news(runner: Runner, leads: boolean): Bytes {
    const news = this.answers.slice(runner.heard).filter(({ round }) => leads || round < this.batch.round);
    runner.heard += news.length;
    return joined(news.filter(({ author }) => author !== runner).map(({ bytes }) => bytes));
  }

  private open(batch: SlowBatch, leader: Runner): void {
    const { from, to } = batch;
    [this.batch, this.grains] = [batch, 1];
    leader.part = from < to ? { from, to, spent: 0 } : undefined;
  }

  private take(): Runner["part"] {
    const { to: from, tasks, grain } = this.batch;
    if (from >= tasks) return undefined;
    const grains = Math.max(Math.floor(Math.min(this.grains, (tasks - from) / (tail * grain))), 1);
    this.batch.to = Math.min(from + grains * grain, tasks);
    return { from, to: this.batch.to, spent: 0 };
  }

  private finish(runner: Runner): void {
    const { from = 0, to = 0, spent = 0 } = runner.part ?? {};
    const grains = (to - from) / this.batch.grain;
    this.grains = Math.min((grains * partTime) / spent, 4 * Math.max(grains, this.grains));
    runner.part = undefined;
  }

  /** Frees what the helpers keep. */
  private dismiss(): void {
    for (const [worker, { generation }] of this.runners) {
      if (worker === this.leader || generation !== worker.generation) continue;
      worker.ask("relay", { ...this.question(), over: true }).catch(() => undefined);
    }
    this.runners.clear();
    this.answers = [];
  }
}
