// A worker thread that draws links as SVG, with the page's own views and solver.
import { parentPort, workerData } from "node:worker_threads";
import { comparedSettings } from "../src/compared";
import { readLink } from "../src/link";
import { requestOf, verdict } from "../src/plots/studies";
import { planOf } from "../src/plots/surveys";
import { needOf, specOf, studiesOf, viewNamed, zoomOf } from "../src/plots/views";
import type { SolverWorker } from "../src/solver/client";
import { Pool } from "../src/solver/pool";
import type { Bytes, Request, Spec, Verb } from "../src/solver/protocol";
import { type Plan, Survey } from "../src/solver/survey";
import type { Model, State } from "../src/state";
import { size } from "./size";
import { describe, refuse, startSolver } from "./solver";

export type Painting = { light: string; dark: string } | { error: string };

/** In milliseconds. Nothing else waits for this thread. */
const slice = 10_000;
/** Enough for so small a picture. */
const detail: State = { points: 240, cells: 48, transient: 200, keep: 64 };

const solver = await startSolver(workerData);
/** The panels of one figure often plot different variables of one survey. */
const pools = new Map<string, Pool>();

async function finish(request: Request): Promise<Bytes> {
  for (;;) {
    const { value, bytes } = await solver.ask("advance", { request, slice });
    if (value === 1) return bytes;
  }
}

/** Hands the solver a whole survey, and returns the options that select its nodes. */
async function supply(plan: Plan): Promise<Request> {
  const key = JSON.stringify(plan);
  const survey = new Survey(plan, pools.get(key) ?? new Pool(plan.request));
  pools.set(key, survey.pool);
  while (survey.progress < 1) await survey.step(solver as SolverWorker, slice);
  if (survey.error) throw survey.error;
  for (const [index, { bytes }] of survey.pool.parts.entries()) {
    await solver.ask("keep", { study: plan.request.study, fresh: index === 0 }, bytes);
  }
  return { values: survey.grid.xs, values2: survey.grid.ys };
}

/** Hands the solver the studies of one setting, and returns their entry in a spec. */
async function hold(
  verbs: Verb[],
  state: State,
  model: Model,
  setting: number,
  needed?: Verb,
): Promise<Spec["studies"]> {
  const held: Record<string, boolean> = {};
  for (const study of verbs) {
    try {
      await solver.ask("hold", { study, setting }, await finish(requestOf(study, state, model)));
      held[study] = true;
    } catch (error) {
      // The page, too, draws without an overlay that the model does not allow.
      if (study === needed) throw error;
    }
  }
  return held;
}

/** Draws the first plot that a link names. */
async function paint(link: string): Promise<Painting> {
  const state = { ...readLink(link, refuse), ...detail };
  const model = await describe(solver, state);
  const name = (state.views ?? model.defaults.views)[0] ?? "";
  const view = viewNamed(name) ?? refuse(`there is no view “${name}”`);
  const held = await hold(studiesOf(view, state, model), state, model, 0, needOf(view));
  const plan = planOf(view, state, model, size);
  const own = specOf(view, state, model);
  const settings = comparedSettings(state, model);
  for (const [index, other] of own.compared?.entries() ?? []) {
    const setting = settings[index];
    if (setting) other.studies = await hold([verdict], ...setting, index + 1);
  }
  const spec: Spec = {
    ...own,
    ...size,
    request: { ...own.request, ...(plan && (await supply(plan))) },
    view: name,
    log: state.log?.includes(name),
    zoom: zoomOf(state, view),
    studies: held,
  };
  const draw = async (dark: boolean): Promise<string> =>
    new TextDecoder().decode((await solver.ask("draw", { ...spec, dark, svg: true })).bytes);
  return { light: await draw(false), dark: await draw(true) };
}

parentPort?.on("message", async (link: string) => {
  parentPort?.postMessage(await paint(link).catch((error: Error) => ({ error: error.message })));
});
