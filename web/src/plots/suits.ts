import { hasData } from "../data/table";
import { type Tool, type View, views, type When } from "../generated";
import { isMap, isRandom, takes, viewRefusal } from "../kinds";
import type { Model, State } from "../state";

const flowing = ({ states }: Model): number => states.filter(({ discrete }) => !discrete).length;
const moving = (model: Model): number => (isMap(model) ? model.states.length : flowing(model));

const conditions: Record<When, (model: Model, state: State) => boolean> = {
  impulses: ({ impulses }) => impulses.some(({ jumpless, generation }) => !jumpless && !generation),
  twoImpulses: ({ impulses }) => impulses.length > 1,
  parameter: ({ parameters }) => parameters.length > 0,
  twoParameters: ({ parameters }) => parameters.length > 1,
  twoVariables: ({ states }) => states.length > 1,
  planarThreshold: (model) => flowing(model) === 2 && model.impulses.some(({ timed }) => !timed),
  line: (model) => flowing(model) === 1 && !model.states.some(({ forced }) => forced),
  space: (model) => moving(model) > 1 && !model.states.some(({ forced }) => forced),
  returns: (model) => !conditions.line(model, {}) || model.impulses.length > 0 || model.kinds.length > 0,
  random: isRandom,
  data: (_, state) => hasData(state),
};

const overlays = views.flatMap((view) => view.overlays);

/** Whether a model has what a tool, a view or an overlay is declared for. */
export function suits({ when }: { when?: When }, model: Model, state: State = {}): boolean {
  return !when || conditions[when](model, state);
}

export function offersView(view: View, model: Model, state: State): boolean {
  return suits(view, model, state) && !viewRefusal(view, model);
}

export function offersTool(tool: Tool, model: Model): boolean {
  const switched = tool.show ? overlays.find(({ show }) => show === tool.show) : undefined;
  return suits(tool, model) && (!switched || (suits(switched, model) && takes(switched.study, model)));
}
