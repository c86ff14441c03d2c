// Runs studies to their end, for the pictures that the build draws.
import type { SolverWorker } from "../src/solver/client";
import { Pool } from "../src/solver/pool";
import type { Bytes, Request } from "../src/solver/protocol";
import { type Plan, Survey } from "../src/solver/survey";
import type { Solver } from "./solver";

/** In milliseconds. Nothing else waits for this thread. */
const slice = 10_000;
/** The panels of one figure often plot different variables of one survey. */
const pools = new Map<string, Pool>();

export async function finish(solver: Solver, request: Request): Promise<Bytes> {
  for (;;) {
    const { value, bytes } = await solver.ask("advance", { request, slice });
    if (value === 1) return bytes;
  }
}

/** Hands the solver a whole survey, and returns the options that select its nodes. */
export async function supply(solver: Solver, plan: Plan): Promise<Request> {
  const key = JSON.stringify(plan);
  const survey = new Survey(plan, pools.get(key) ?? new Pool(plan.request));
  pools.set(key, survey.pool);
  while (survey.progress < 1) await survey.step(solver as SolverWorker, slice);
  if (survey.error) throw survey.error;
  const parts = survey.pool.parts.map(({ bytes }) => bytes);
  for (const [index, bytes] of [...parts, ...(survey.inferred ? [survey.inferred] : [])].entries()) {
    await solver.ask("keep", { study: plan.request.study, fresh: index === 0 }, bytes);
  }
  return { values: survey.grid.xs, values2: survey.grid.ys };
}
