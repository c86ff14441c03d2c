import { modelOf, parameterNames } from "./compared";
import { type Among, limits, type Tool } from "./generated";
import { measures } from "./plots/measures";
import { allTools, overlayWords, viewNames } from "./plots/views";
import {
  answers,
  isSeed,
  keptEntries,
  type Model,
  mostStarts,
  optionIn,
  type State,
  sweepRange,
  type Values,
} from "./state";

/** What is left of an option's value without the unknown names. A list of axes or curves stands or falls whole. */
function known(value: unknown, { option, among, most }: Tool, exists: (name: string) => boolean): unknown {
  if (option?.kind === "values") return keptEntries(value as Values, exists);
  // Any formula may be a measure, so `checkMeasures` asks the solver.
  if (among === "measures") return Array.isArray(value) ? [...new Set(value)].slice(0, most) : value;
  return [value].flat().every((name) => exists(String(name))) ? value : undefined;
}

/** The change that drops the measures which the model does not have, if there are any. It takes the unchecked state. */
export async function checkMeasures(
  state: State,
  model: Model,
  refusalOf: (text: string) => Promise<string | undefined>,
  complain: (message: string) => void,
): Promise<State | undefined> {
  let change: State | undefined;
  for (const { option, among, most, noun = "measure" } of allTools) {
    const value = option && among === "measures" ? optionIn(state, option.name) : undefined;
    if (!option || value === undefined) continue;
    const usual = [option.default, ...measures(model).map(([key]) => key)];
    const kept: string[] = [];
    for (const text of new Set([value].flat().map(String))) {
      if (kept.length === most) break;
      const refusal = usual.includes(text) ? undefined : await refusalOf(text);
      if (refusal) {
        complain(`There is no ${noun} “${text}”, so it is left out. ${refusal}`);
        change = { ...change, [option.name]: Array.isArray(value) ? kept : undefined };
      } else kept.push(text);
    }
  }
  return change;
}

/** Drops from a link's state what the model does not have, and says so. */
export function check(given: State, model: Model, complain: (message: string) => void): State {
  const among =
    (kind: string, names: string[]) =>
    (name: string): boolean => {
      if (names.includes(name)) return true;
      complain(
        `There is no ${kind} “${name}”, so that part of the link is left out. The choices are: ${names.join(", ") || "none"}.`,
      );
      return false;
    };
  const namesAmong: Record<Among, [kind: string, names: string[]]> = {
    parameters: ["parameter", parameterNames(model)],
    variables: ["variable", model.variables],
    plottables: ["variable or quantity", [...model.variables, ...model.quantities.map(({ name }) => name), "t"]],
    impulses: ["impulse", model.impulses.map((_, index) => String(index))],
    measures: ["measure", measures(model).map(([key]) => key)],
  };
  const [isParameter, isVariable] = [among(...namesAmong.parameters), among(...namesAmong.variables)];

  const state: State = { ...given, set: keptEntries(given.set, isParameter) };
  if (given.starts && given.starts.length > mostStarts)
    complain(`Only the first ${mostStarts} starts of the link are shown.`);
  state.starts = given.starts?.slice(0, mostStarts).map((start) => keptEntries(start, isVariable));
  if (given.compared && given.compared.length > limits.compared)
    complain(`Only the first ${limits.compared} compared settings of the link are shown.`);
  state.compared = given.compared
    ?.slice(0, limits.compared)
    .filter((compared) => compared.model === undefined || model.others.has(compared.model))
    .map((compared) => {
      const other = modelOf(compared, model);
      const isValue = among("parameter or variable", [...parameterNames(other), ...other.variables]);
      return { ...compared, set: keptEntries(compared.set, isValue) };
    });
  if (given.seed !== undefined && !isSeed(given.seed)) {
    complain(`The seed can be at most ${limits.seed}, so that part of the link is left out.`);
    state.seed = undefined;
  }
  state.controls = given.controls?.filter(isParameter);
  state.views = given.views?.filter(among("view", viewNames));
  if (state.views?.length === 0) state.views = undefined;
  if (given.param && !isParameter(given.param)) state.param = state.from = state.to = undefined;
  if (given.param2 && !isParameter(given.param2)) state.param2 = state.from2 = state.to2 = undefined;
  if (state.param2 === sweepRange(state, model).param) {
    complain("The chart needs two different parameters, so its second is left out of the link.");
    state.param2 = state.from2 = state.to2 = undefined;
  }
  if (given.plane && (given.plane.length !== 2 || given.plane[0] === given.plane[1])) {
    complain("The plane of the basins needs two different variables, so that part of the link is left out.");
    state.plane = undefined;
  }
  if (!state.plane?.every(isVariable)) state.plane = undefined;
  state.show = given.show?.filter(among("overlay", overlayWords));
  for (const tool of allTools) {
    const { option, among: source, noun } = tool;
    const value = option && optionIn(state, option.name);
    if (!option || !source || value === undefined) continue;
    const [kind, names] = namesAmong[source];
    const usual = typeof option.default === "string" ? [option.default] : [];
    const exists = among((option.kind !== "values" && noun) || kind, [...usual, ...names]);
    Object.assign(state, { [option.name]: known(value, tool, exists) });
  }
  const hideable = [...answers, "reveal"];
  const unknown = given.hide?.find((name) => !hideable.includes(name));
  if (unknown !== undefined) {
    // Whichever was meant must not be shown.
    complain(
      `The link hides “${unknown}”, which is none of ${hideable.join(", ")}. To be safe, all answers are hidden.`,
    );
    state.hide = given.hide?.includes("reveal") ? hideable : answers;
  }
  return state;
}
