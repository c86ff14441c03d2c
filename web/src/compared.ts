// What the settings of a comparison inherit from the page's.
import type { Description } from "./solver/protocol";
import { type Compared, keptEntries, type Model, type State, startsOf } from "./state";

export const mostCompared = 3;

export function modelOf({ model: name }: Compared, model: Model): Model {
  return (name !== undefined && model.others.get(name)) || model;
}

export function parameterNames({ parameters }: Description): string[] {
  return parameters.map(({ name }) => name);
}

/** Each compared setting as a state of its own model. Its start values are those of the first start. */
export function comparedSettings(state: State, model: Model): [State, Model][] {
  return (state.compared ?? []).map((compared) => {
    const other = modelOf(compared, model);
    const set = keptEntries({ ...state.set, ...compared.set }, (name) => parameterNames(other).includes(name));
    const starts = startsOf(state).map((start, index) =>
      keptEntries({ ...start, ...(index === 0 && compared.set) }, (name) => other.variables.includes(name)),
    );
    const { start, until, rtol, order, zoom } = state;
    const section = compared.model === undefined ? state.section : undefined;
    return [{ set, starts, start, until, rtol, section, order, zoom }, other];
  });
}
