import { Cancelled, type SolverWorker } from "../solver/client";
import type { Request } from "../solver/protocol";

/** A model's text, and what its reader should know about the translation. */
export interface Translation {
  text: string;
  warnings: string[];
  /** The request's values that the text has in place of its own, such as "q = 14". */
  written?: string[];
}

export async function translate(solver: SolverWorker, request: Request): Promise<Translation> {
  const ask = (): Promise<Translation> => solver.solve({ study: "convert", ...request });
  // Typing may restart the worker.
  const result = await ask().catch((error) => (error instanceof Cancelled ? ask() : Promise.reject(error)));
  return { ...result, warnings: result.warnings.map((warning) => warning.replace(/^\w+: /, "")) };
}

export const causeOf = (error: unknown): string =>
  (error instanceof Error ? error.message : String(error)).replace(/^(line \d+), column \d+/, "$1").replace(/\.$/, "");
