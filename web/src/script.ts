import { studies } from "./generated";
import { type Program, SolverWorker } from "./solver/client";
import type { Request } from "./solver/protocol";
import { spreadSweep } from "./solver/spread";
import { sharedKind, solveTogether } from "./solver/together";

/** The page's interface for scripts; see docs/links.md. */
export interface Saltus {
  ready: Promise<void>;
  solve(request: Request): Promise<unknown>;
}

const mostWorkers = 8;

/** Scripts get workers of their own, so that they neither hold up the page nor are cancelled by it. */
export function scriptInterface(program: Promise<Program>, ready: Promise<void>): Saltus {
  // A worker starts with its first question, so those that are never needed cost nothing.
  const pool = program.then((loaded) => ({
    first: new SolverWorker(loaded),
    others: Array.from({ length: mostWorkers - 1 }, () => new SolverWorker(loaded)),
  }));
  // The page reports a solver that did not load, and so does each `solve`.
  pool.catch(() => undefined);
  const solve = async (request: Request): Promise<unknown> => {
    const { first, others } = await pool;
    const wanted = Number(request.workers) || navigator.hardwareConcurrency;
    const Kind = sharedKind(request);
    if (!(request.study === studies.sweep.name || Kind) || !(wanted > 1)) return first.solve(request);
    await (await program).complete();
    const helpers = others.slice(0, wanted - 1);
    return Kind ? solveTogether(Kind, request, [first, ...helpers]) : spreadSweep(request, [first, ...helpers]);
  };
  return { ready, solve: (request) => solve(request ?? {}) };
}
