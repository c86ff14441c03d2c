import { type Program, SolverWorker } from "./solver/client";
import type { Request } from "./solver/protocol";

/** The page's interface for scripts; see docs/links.md. */
export interface Saltus {
  ready: Promise<void>;
  solve(request: Request): Promise<unknown>;
}

/** Scripts get a worker of their own, so that they neither hold up the page nor are cancelled by it. */
export function scriptInterface(program: Promise<Program>, ready: Promise<void>): Saltus {
  const worker = program.then((loaded) => new SolverWorker(loaded));
  return { ready, solve: async (request) => (await worker).solve(request ?? {}) };
}
