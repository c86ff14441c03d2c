import { type SpawnSyncOptions, spawnSync } from "node:child_process";
import type { Request } from "../web/src/solver/protocol";
import type { Timed } from "./samples";

/** Where build.sh has put the command, and where the benchmark keeps its own files. */
export const scratch = ".tools/bench";

/** Thrown for want of a program that Saltus itself does not need. */
export class NotInstalled extends Error {}

export interface Output extends Timed {
  stdout: string;
  stderr: string;
}

export function run(program: string, args: string[], options: SpawnSyncOptions = {}): Output {
  const began = performance.now();
  const { error, status, stdout, stderr } = spawnSync(program, args, {
    maxBuffer: 2 ** 29 - 1024,
    ...options,
    encoding: "utf8",
  });
  const seconds = (performance.now() - began) / 1000;
  if (error && "code" in error && error.code === "ENOENT") throw new NotInstalled(`${program} is not installed`);
  if (error || status !== 0) throw new Error(`${program} failed: ${error?.message ?? stderr}`);
  return { seconds, stdout, stderr };
}

export function numbersIn(text: string): number[] {
  return text.trim().split(/\s+/).map(Number);
}

export const compiler = process.env.CC || "cc";

/** Compiles one of this folder's C programs, and returns its path. */
export function compile(name: string, libraries: string[] = []): string {
  const links = [...libraries, "m"].map((library) => `-l${library}`);
  run(compiler, ["-O2", `bench/${name}.c`, ...links, "-o", `${scratch}/${name}`]);
  return `${scratch}/${name}`;
}

function flagValue(value: unknown): string {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return `${value}`;
  return Object.entries(value)
    .map((entry) => entry.join("="))
    .join();
}

/** Answers a request with the command, on one core. `wrapper` is a program to run it under. */
export function command({ study, model, ...options }: Request, wrapper: string[] = []): Output {
  const flags = Object.entries(options).map(([name, value]) => `--${name}=${flagValue(value)}`);
  const [program = "", ...args] = [...wrapper, `${scratch}/saltus`, `${study}`, `${model}`, ...flags, "--format=json"];
  // Otherwise the garbage collector would have a second core.
  return run(program, args, { env: { ...process.env, GOMAXPROCS: "1" } });
}

/** Finds an interpreter that has SciPy. The system's may have it where the first on the path does not. */
export function withSciPy(): { python: string; version: string } {
  const candidates = process.env.PYTHON ? [process.env.PYTHON] : ["python3", "/usr/bin/python3"];
  for (const python of candidates) {
    const { status, stdout } = spawnSync(python, ["-c", "import scipy; print(scipy.__version__)"], {
      encoding: "utf8",
    });
    if (status === 0) return { python, version: stdout.trim() };
  }
  throw new NotInstalled(`${candidates[0]} has no SciPy; PYTHON chooses another interpreter`);
}
