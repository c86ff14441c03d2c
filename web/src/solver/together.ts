// The studies that all workers can help with.
import { studies } from "../generated";
import type { Analysis } from "./analysis";
import type { SolverWorker } from "./client";
import type { Request } from "./protocol";
import { RelayedAnalysis } from "./relay";
import type { Task } from "./scheduler";
import { SharedAnalysis } from "./shared";

/** The kind of analysis that divides a request among workers, if there is one. */
export function sharedKind({ study }: Request): typeof Analysis | undefined {
  if (study === studies.ensemble.name) return SharedAnalysis;
  return Object.values(studies).some(({ name, batched }) => batched && name === study) ? RelayedAnalysis : undefined;
}

/** Each of the scripts' requests is a setting of its own, lest it end another that is under way. */
let scripted = 0;

/** Solves a script's request on several workers. */
export async function solveTogether(Kind: typeof Analysis, request: Request, crew: SolverWorker[]): Promise<unknown> {
  const slice = 200;
  const analysis: Analysis & Task = new Kind(request, ++scripted, () => undefined, true);
  const busy = new Map<SolverWorker, Promise<unknown>>();
  while (analysis.progress < 1) {
    for (const worker of crew) {
      if (busy.has(worker) || !analysis.readyFor(worker, false)) continue;
      busy.set(
        worker,
        analysis.step(worker, slice, false).then(() => busy.delete(worker)),
      );
    }
    await Promise.race(busy.values());
  }
  if (analysis.error) throw analysis.error;
  return JSON.parse(new TextDecoder().decode(analysis.result));
}
