import { SolverWorker } from "../solver/client";
import { downloadProgram } from "../solver/program";
import type { Solver } from "./marking";

/** The page's solver for marking. It is downloaded at the first question, and again at the next if that fails. */
export function pageSolver(): Solver {
  let worker: Promise<SolverWorker> | undefined;
  return {
    async solve(request) {
      worker ??= downloadProgram().then(
        (program) => new SolverWorker(program),
        (error) => {
          worker = undefined;
          throw error;
        },
      );
      return (await worker).solve(request);
    },
  };
}
