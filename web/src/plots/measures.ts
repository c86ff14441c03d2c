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
  const tools = toolsOf(view).filter(({ kind, among }) => kind === "measure" || among === "measures");
  return tools.map(({ option }) => option && optionIn(state, option.name));
}

/** What a view's survey must be asked to measure. */
function measuresAsked(view: View, state: State): string[] {
  const asked = (key: unknown): string[] =>
    measureKinds.filter((kind) => kind.key === String(key).split(".")[0]).map(({ asks }) => asks);
  return [...new Set(chosen(view, state).flat().flatMap(asked))];
}

/** The measures that a view's survey must compute: those chosen, and those that its contours name. */
function measuresListed(view: View, state: State): string[] {
  const isOrder = (value: unknown): boolean => value === "order";
  const shown = chosen(view, state).filter((value) => value && !isOrder(value));
  const hasContours = toolsOf(view).some(({ option }) => option?.name === "contour");
  const contours = hasContours ? [optionIn(state, "contour") ?? []].flat().map(String) : [];
  const named = contours.map((text) => text.slice(0, Math.max(text.lastIndexOf("="), 0)).replace(/^[= ]+|[= ]+$/g, ""));
  return [...new Set([...shown.flat().map(String), ...named])].filter(Boolean);
}

/** The options of a survey for its measures. The end of the run is left out unless one may depend on it. */
export function measureOptions(view: View, state: State): { measure: string[]; measures?: string[]; until?: number } {
  const listed = measuresListed(view, state);
  const overRun = listed.some((text) => /final|highest|count|first/.test(text));
  return {
    measure: measuresAsked(view, state),
    measures: listed.length > 0 ? listed : undefined,
    ...(overRun ? {} : { until: undefined }),
  };
}

/** A list of measures takes a panel for each. */
export function panelsUnder(view: View, state: State): number {
  return chosen(view, state).filter(Array.isArray).flat().length;
}
