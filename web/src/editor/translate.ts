import { studies, type Translation } from "../generated";
import { Cancelled, type SolverWorker } from "../solver/client";
import type { Request } from "../solver/protocol";

export type { Translation };

export async function translate(solver: SolverWorker, request: Request): Promise<Translation> {
  const ask = (): Promise<Translation> => solver.solve({ study: studies.convert.name, ...request });
  // Typing may restart the worker.
  const result = await ask().catch((error) => (error instanceof Cancelled ? ask() : Promise.reject(error)));
  return { ...result, warnings: result.warnings.map((warning) => warning.replace(/^\w+: /, "")) };
}

export const causeOf = (error: unknown): string =>
  (error instanceof Error ? error.message : String(error)).replace(/^(line \d+), column \d+/, "$1").replace(/\.$/, "");
