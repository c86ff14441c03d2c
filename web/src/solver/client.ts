import { selfContained } from "../generated";
import type { Program } from "./program";
import type { Answer, Bytes, Failure, Operations, Pulse, Question, Request, Spec } from "./protocol";
import { Watchdog } from "./watchdog";

export type { Program };

/** The fate of questions whose worker was restarted. */
export class Cancelled extends Error {}

/** The fate of a question that has ended its worker twice, and of those that relied on that worker. */
export class Fatal extends Error {}

/** The solver's own answer that a question will not do. */
export class Refused extends Error {}

/** How long stale work may go on, in milliseconds, before a restart is the quicker way. */
const patience = 300;

/** How long a worker in a frame may stand idle, in milliseconds. Its host may have dozens of frames. */
const leisure = 1500;

/** How many of the questions that were once fatal are remembered. */
const mostSuspects = 16;

const deaths = {
  crash: "The solver stopped twice at this task, perhaps for lack of memory. Try a shorter run or fewer points.",
  silence: "The solver stopped answering twice at this task. Try a shorter run or fewer points.",
};

/** Whether a question that is beyond the first module starts the download of the whole one, or waits for it. */
export type Need = "urgent" | "patient";

interface Waiting {
  question: Question;
  resolve(answer: Answer): void;
  reject(error: Error): void;
}

/**
 * One Web Worker running the solver. It starts with the first question. If it dies or hangs, another
 * takes its place, and the question that it was working on gets one more try. One that runs the first
 * module gives way to the whole one as soon as that has come, and a question that is beyond it waits till then.
 */
export class SolverWorker {
  /** Goes up whenever the worker is lost, and with it all that it kept. */
  generation = 0;
  /** Hears of a death after which the work is to be tried again. */
  onRestart?: () => void;
  private worker?: Worker;
  private readonly waiting: Waiting[] = [];
  private readonly watchdog = new Watchdog(() => this.recover(deaths.silence));
  private suspects: string[] = [];
  /** Whether it keeps pictures, which hovering reads at any time. */
  private draws = false;
  /** Only while the worker runs the first module: the last question that it has answered for each picture. */
  private pictures?: Map<string, Question>;
  private inSight = true;
  private retired = false;
  private retirement?: ReturnType<typeof setTimeout>;

  constructor(private readonly program: Program) {
    // This comes before all else that waits for the whole module.
    void program.completed.then(() => this.moveOver());
  }

  async ask<Name extends keyof Operations>(
    operation: Name,
    question: Operations[Name][0],
    bytes: Bytes = new Uint8Array(),
    need: Need = "urgent",
  ): Promise<{ value: Operations[Name][1]; bytes: Bytes }> {
    const message: Question = { operation, json: JSON.stringify(question, finiteOnly), bytes };
    const draws = operation === "draw" || operation === "summarize";
    this.draws ||= draws;
    let answer = await this.put(message);
    if ("error" in answer && answer.error.beyond) {
      await (need === "patient" ? this.program.completed : this.program.complete());
      answer = await this.put(message);
    }
    if ("error" in answer) throw toError(answer.error);
    if (draws) this.remember((question as Spec).view ?? operation, message);
    return { value: JSON.parse(answer.json), bytes: answer.bytes };
  }

  async solve<Result>(request: Request): Promise<Result> {
    return (await this.ask("solve", request)).value as Result;
  }

  /** Nobody points at pictures that are out of sight, so a frame's worker may go until they are back. */
  setInSight(inSight: boolean): void {
    this.inSight = inSight;
    this.planRetirement();
    if (!inSight || !this.retired) return;
    this.retired = false;
    this.onRestart?.();
  }

  /** Says that the open questions no longer matter. If they are not answered soon, they are cancelled. */
  abandon(): void {
    const newest = this.waiting.at(-1);
    if (newest) setTimeout(() => this.waiting.includes(newest) && this.cancel(), patience);
  }

  private async put(question: Question): Promise<Answer> {
    clearTimeout(this.retirement);
    const answer = await new Promise<Answer>((resolve, reject) => this.send({ question, resolve, reject }));
    this.planRetirement();
    return answer;
  }

  private planRetirement(): void {
    clearTimeout(this.retirement);
    if (window === parent || (this.draws && this.inSight) || !this.worker || this.waiting.length > 0) return;
    this.retirement = setTimeout(() => {
      this.retired = true;
      this.cancel();
    }, leisure);
  }

  /** The newest goes last, since the worker keeps only the run that it has solved last. */
  private remember(picture: string, question: Question): void {
    this.pictures?.delete(picture);
    this.pictures?.set(picture, question);
  }

  /** The next worker draws the same pictures unseen, so that the page need not know of the change. */
  private moveOver(): void {
    if (!this.pictures) return;
    const ignore = (): void => undefined;
    const redrawn = [...this.pictures.values()].map((question) => ({ question, resolve: ignore, reject: ignore }));
    for (const entry of [...redrawn, ...this.stop()]) this.send(entry);
  }

  private send(entry: Waiting): void {
    this.worker ??= this.start();
    this.worker.postMessage(entry.question);
    if (this.waiting.push(entry) === 1) this.watchdog.expect("receipt");
  }

  private start(): Worker {
    const worker = new Worker(this.program.script);
    worker.postMessage(this.program.module);
    if (this.program.partial) this.pictures = new Map();
    worker.onmessage = ({ data }: MessageEvent<Answer | Pulse>): void => this.hear(data);
    worker.onerror = worker.onmessageerror = (event: Event): void => {
      event.preventDefault();
      this.recover(deaths.crash);
    };
    return worker;
  }

  private hear(message: Answer | Pulse): void {
    if (message === "working") {
      this.watchdog.expect("progress");
    } else if ("error" in message && message.error.panicked) {
      // What the worker keeps may be half changed.
      this.recover(message.error.message);
    } else {
      this.waiting.shift()?.resolve({ ...message });
      // Its event outlives all but a full collection, and would keep these as long.
      Object.assign(message, { json: undefined, bytes: undefined });
      if (this.waiting.length > 0) this.watchdog.expect("progress");
      else this.watchdog.rest();
    }
  }

  private recover(reason: string): void {
    const open = this.stop();
    const [fatal] = open;
    const suspect = fatal ? gistOf(fatal.question) : "";
    const again = this.suspects.includes(suspect);
    this.suspects = again
      ? this.suspects.filter((known) => known !== suspect)
      : [suspect, ...this.suspects].slice(0, mostSuspects);
    // No other question relies on a drawing, so one that is fatal takes none with it.
    const doomed = (entry: Waiting): boolean => again && (entry === fatal || fatal?.question.operation !== "draw");
    for (const entry of open) {
      if (selfContained.includes(entry.question.operation) && !(again && entry === fatal)) this.send(entry);
      // Whoever is told of a cancellation asks again, and would send the fatal question first.
      else entry.reject(doomed(entry) ? new Fatal(reason) : new Cancelled("The solver was restarted. Try again."));
    }
    if (!again) this.onRestart?.();
  }

  private cancel(): void {
    for (const { reject } of this.stop()) reject(new Cancelled());
  }

  /** Ends the worker, and returns the questions that it leaves open. */
  private stop(): Waiting[] {
    if (this.worker) this.worker.onmessage = this.worker.onerror = this.worker.onmessageerror = null;
    this.worker?.terminate();
    this.worker = this.pictures = undefined;
    this.watchdog.rest();
    this.generation++;
    return this.waiting.splice(0);
  }
}

/** What stays the same when a question is asked again, though more results may have come meanwhile. */
function gistOf({ operation, json }: Question): string {
  return operation + JSON.stringify(JSON.parse(json, (key, value) => (key === "studies" ? undefined : value)));
}

/** JSON would turn NaN into null, which Go reads as 0. */
function finiteOnly(name: string, value: unknown): unknown {
  if (typeof value === "number" && !Number.isFinite(value)) throw new Error(`“${name}” must be a finite number`);
  return value;
}

function toError(failure: Failure): Error {
  return Object.assign(new Refused(), failure);
}
