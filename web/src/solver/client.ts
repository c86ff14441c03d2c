import { download, downloadModule } from "../download";
import type { Answer, Bytes, Failure, Operations, Question, Request } from "./protocol";

/** What a worker is started from, downloaded and compiled once. */
export interface Program {
  script: string;
  module: WebAssembly.Module;
}

export async function downloadProgram(): Promise<Program> {
  const [script, module] = await Promise.all([download("worker.js"), downloadModule("solver.wasm.gz")]);
  // A sandboxed frame may start workers only from blobs.
  return { script: URL.createObjectURL(new Blob([script], { type: "text/javascript" })), module };
}

/** The fate of questions whose worker was restarted. */
export class Cancelled extends Error {}

/** How long stale work may go on, in milliseconds, before a restart is the quicker way. */
const patience = 300;

/** How long a worker in a frame may stand idle, in milliseconds. Its host may have dozens of frames. */
const leisure = 1500;

interface Waiting {
  resolve(answer: Answer): void;
  reject(error: Error): void;
}

/** One Web Worker running the solver. It starts with the first question. */
export class SolverWorker {
  /** Goes up whenever the worker is lost, and with it all that it kept. */
  generation = 0;
  private worker?: Worker;
  private readonly waiting: Waiting[] = [];
  /** Whether it keeps pictures, which hovering reads at any time. */
  private draws = false;
  private retirement?: ReturnType<typeof setTimeout>;

  constructor(private readonly program: Program) {}

  async ask<Name extends keyof Operations>(
    operation: Name,
    question: Operations[Name][0],
    bytes: Bytes = new Uint8Array(),
  ): Promise<{ value: Operations[Name][1]; bytes: Bytes }> {
    const message: Question = { operation, json: JSON.stringify(question, finiteOnly), bytes };
    this.draws ||= operation === "draw" || operation === "summarize";
    clearTimeout(this.retirement);
    const answer = await new Promise<Answer>((resolve, reject) => {
      this.worker ??= this.start();
      this.worker.postMessage(message);
      this.waiting.push({ resolve, reject });
    });
    if (window !== parent && !this.draws && this.waiting.length === 0)
      this.retirement = setTimeout(() => this.stop(new Cancelled()), leisure);
    if ("error" in answer) throw toError(answer.error);
    return { value: JSON.parse(answer.json), bytes: answer.bytes };
  }

  async solve<Result>(request: Request): Promise<Result> {
    return (await this.ask("solve", request)).value as Result;
  }

  /** Says that the open questions no longer matter. If they are not answered soon, they are cancelled. */
  abandon(): void {
    const newest = this.waiting.at(-1);
    if (newest) setTimeout(() => this.waiting.includes(newest) && this.stop(new Cancelled()), patience);
  }

  private start(): Worker {
    const worker = new Worker(this.program.script);
    worker.postMessage(this.program.module);
    worker.onmessage = ({ data }: MessageEvent<Answer>): void => this.waiting.shift()?.resolve(data);
    worker.onerror = (event): void => {
      event.preventDefault();
      this.stop(new Error("The solver stopped, perhaps for lack of memory. Try a shorter run."));
    };
    return worker;
  }

  private stop(reason: Error): void {
    if (this.worker) this.worker.onmessage = this.worker.onerror = null;
    this.worker?.terminate();
    this.worker = undefined;
    this.generation++;
    for (const { reject } of this.waiting.splice(0)) reject(reason);
  }
}

/** JSON would turn NaN into null, which Go reads as 0. */
function finiteOnly(name: string, value: unknown): unknown {
  if (typeof value === "number" && !Number.isFinite(value)) throw new Error(`“${name}” must be a finite number`);
  return value;
}

function toError(failure: Failure): Error {
  return Object.assign(new Error(), failure);
}
