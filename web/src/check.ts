import { modelOf, mostCompared, parameterNames } from "./compared";
import { measures } from "./plots/study-tools";
import { views } from "./plots/views";
import { answers, keptEntries, type Model, mostStarts, overlays, type State, sweepRange } from "./state";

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
  const isParameter = among(
    "parameter",
    model.parameters.map(({ name }) => name),
  );
  const isVariable = among("variable", model.variables);
  const isPlottable = among("variable or quantity", [
    ...model.variables,
    ...model.quantities.map(({ name }) => name),
    "t",
  ]);
  const isImpulse = among(
    "impulse",
    model.impulses.map((_, index) => String(index)),
  );

  const state: State = { ...given, set: keptEntries(given.set, isParameter) };
  if (given.starts && given.starts.length > mostStarts)
    complain(`Only the first ${mostStarts} starts of the link are shown.`);
  state.starts = given.starts?.slice(0, mostStarts).map((start) => keptEntries(start, isVariable));
  if (given.compared && given.compared.length > mostCompared)
    complain(`Only the first ${mostCompared} compared settings of the link are shown.`);
  state.compared = given.compared
    ?.slice(0, mostCompared)
    .filter((compared) => compared.model === undefined || model.others.has(compared.model))
    .map((compared) => {
      const other = modelOf(compared, model);
      const isValue = among("parameter or variable", [...parameterNames(other), ...other.variables]);
      return { ...compared, set: keptEntries(compared.set, isValue) };
    });
  state.controls = given.controls?.filter(isParameter);
  state.views = given.views?.filter(among("view", Object.keys(views)));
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
  if (given.plot && !isVariable(given.plot)) state.plot = undefined;
  if (given.section !== undefined && !isImpulse(String(given.section))) state.section = undefined;
  if (!given.axes?.every(isPlottable)) state.axes = undefined;
  if (!given.curves?.every(isPlottable)) state.curves = undefined;
  if (given.variable && !isPlottable(given.variable)) state.variable = undefined;
  if (given.near) state.near = keptEntries(given.near, isVariable);
  state.show = given.show?.filter(among("overlay", overlays));
  const measured = measures(model).map(([key]) => key);
  state.under = given.under && [...new Set(given.under)].filter(among("measure", measured)).slice(0, 3);
  if (given.color && !among("colouring", ["order", ...measured])(given.color)) state.color = undefined;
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
