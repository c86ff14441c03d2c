// The numbers that a survey can measure for each trajectory.
import { measureKinds, type Named, type View } from "../generated";
import { type Model, optionIn, type State } from "../state";
import { toolsOf } from "./views";

export function plottable(model: Model): Named[] {
  return [...model.states, ...model.quantities];
}

/** The measures of a model, each as its key and its caption. */
export function measures(model: Model): [string, string][] {
  return measureKinds.flatMap(({ key, caption, ofName }): [string, string][] =>
    ofName
      ? plottable(model).map(({ name, display }) => [`${key}.${name}`, `${caption} ${display}`])
      : [[key, caption]],
  );
}

/** The values of those of a view's options that name measures. */
function chosen(view: View, state: State): unknown[] {
  const tools = toolsOf(view).filter(({ among }) => among === "measures");
  return tools.map(({ option }) => option && optionIn(state, option.name));
}

/** What a view's survey must be asked to measure. */
export function measuresAsked(view: View, state: State): string[] {
  const asked = (key: unknown): string[] =>
    measureKinds.filter((kind) => kind.key === String(key).split(".")[0]).map(({ asks }) => asks);
  return [...new Set(chosen(view, state).flat().flatMap(asked))];
}

/** A list of measures takes a panel for each. */
export function panelsUnder(view: View, state: State): number {
  return chosen(view, state).filter(Array.isArray).flat().length;
}
