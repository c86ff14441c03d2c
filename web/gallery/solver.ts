import { check } from "../src/check";
import type { SolverWorker } from "../src/solver/client";
import { instantiate } from "../src/solver/instantiate";
import type { Description } from "../src/solver/protocol";
import { type Model, modelFrom, type State } from "../src/state";

export type Solver = Pick<SolverWorker, "ask" | "solve">;

/** Starts the page's solver in this thread. */
export async function startSolver(module: WebAssembly.Module): Promise<Solver> {
  const call = await instantiate(module);
  const solver: Solver = {
    async ask(operation, question, bytes = new Uint8Array()) {
      const answer = call(operation, JSON.stringify(question), bytes);
      if ("error" in answer) throw new Error(answer.error.message);
      return { value: JSON.parse(answer.json), bytes: answer.bytes };
    },
    solve: async <Result>(request: Parameters<Solver["solve"]>[0]) =>
      (await solver.ask("solve", request)).value as Result,
  };
  return solver;
}

/** Loads a state's model, and those that it is compared with. */
export async function describe(solver: Solver, state: State): Promise<Model> {
  const request = { model: state.model };
  const others = new Map<string, Model>();
  for (const { model } of state.compared ?? []) {
    if (model) others.set(model, await describe(solver, { model }));
  }
  return modelFrom(await solver.solve<Description>({ study: "describe", ...request }), request, others);
}

export function refuse(message: string): never {
  throw new Error(message);
}

/** Throws what the page would complain of. */
export async function verify(solver: Solver, state: State): Promise<void> {
  check(state, await describe(solver, state), refuse);
}
