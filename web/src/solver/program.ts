import { downloadWorker, isKeptOffline } from "../download";
import { isPackaged } from "../packaged";
import { downloadModule } from "../packed/module";
import { sharedModule, stopSharing } from "../packed/shared";
import { messageOf } from "../text";

/** The first module is small, and has only what the first plots need. */
const files = { first: "first.bin", whole: "solver.bin" };

/** What workers are started from: the first module until the whole one has come, and then that. */
export class Program {
  /** Resolves once the whole module is in use, however many tries that takes. It starts no download. */
  readonly completed: Promise<void>;
  /** Hears of each try to download the whole module that fails. */
  onFailure?: (error: Error) => void;
  private announce?: () => void;
  private downloading?: Promise<void>;

  constructor(
    readonly script: string,
    public module: WebAssembly.Module,
    public partial: boolean,
  ) {
    this.completed = partial ? new Promise((resolve) => (this.announce = resolve)) : Promise.resolve();
  }

  /** Downloads the whole module, unless it is there or on its way. After a failure it may be called again. */
  complete(): Promise<void> {
    if (!this.partial) return this.completed;
    this.downloading ??= this.downloadWhole();
    return this.downloading;
  }

  private async downloadWhole(): Promise<void> {
    try {
      this.module = await downloadModule(files.whole);
    } catch (cause) {
      const error = new Error(`The rest of the solver could not be loaded. ${messageOf(cause)}`);
      this.downloading = undefined;
      this.onFailure?.(error);
      throw error;
    }
    stopSharing(files.first);
    this.partial = false;
    this.announce?.();
  }
}

/** Downloads and compiles the solver, or only its first module if that may do for a start. */
export async function downloadProgram(start: keyof typeof files = "whole"): Promise<Program> {
  const [script, [module, partial]] = await Promise.all([downloadWorker("worker.js"), downloadStart(start)]);
  return new Program(script, module, partial);
}

/** The offline copy and a package have only the whole module, and another frame may have it ready. */
async function downloadStart(start: keyof typeof files): Promise<[WebAssembly.Module, partial: boolean]> {
  const partial =
    start === "first" && !isPackaged() && !sharedModule(files.whole) && !(await isKeptOffline(files.whole));
  return [await downloadModule(partial ? files.first : files.whole), partial];
}
