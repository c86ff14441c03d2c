// A worker thread that draws links as SVG, with the page's own views and solver.
import { parentPort, workerData } from "node:worker_threads";
import { comparedSettings } from "../src/compared";
import { readLink } from "../src/link";
import { requestOf, verdict } from "../src/plots/studies";
import { planOf } from "../src/plots/surveys";
import { needOf, specOf, studiesOf, viewNamed, zoomOf } from "../src/plots/views";
import type { Spec, Verb } from "../src/solver/protocol";
import type { Model, State } from "../src/state";
import { size } from "./size";
import { describe, refuse, startSolver } from "./solver";
import { finish, supply } from "./studies";

export type Painting = { light: string; dark: string } | { error: string };

/** Enough for so small a picture. */
const detail: State = { points: 240, cells: 48, transient: 200, keep: 64 };

const solver = await startSolver(workerData);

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
      await solver.ask("hold", { study, setting }, await finish(solver, requestOf(study, state, model)));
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
    request: { ...own.request, ...(plan && (await supply(solver, plan))) },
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
