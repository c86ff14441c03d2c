// What the settings of a comparison inherit from the page's.
import type { Description } from "./solver/protocol";
import { type Compared, keptEntries, type Model, type State, startsOf, type Values } from "./state";

export function modelOf({ model: name }: Compared, model: Model): Model {
  return (name !== undefined && model.others.get(name)) || model;
}

export function parameterNames({ parameters }: Description): string[] {
  return parameters.map(({ name }) => name);
}

/** The defaults of the page's model, to stand in for those of another. */
function defaultsToShare(model: Model, other: Model): { set?: Values; start?: Values } {
  if (other.source === model.source) return {};
  return {
    set: Object.fromEntries(model.parameters.map(({ name, value }) => [name, value])),
    start: Object.fromEntries(model.states.map(({ name, start }) => [name, start])),
  };
}

/** Each compared setting as a state of its own model. Its start values are those of the first start. */
export function comparedSettings(state: State, model: Model): [State, Model][] {
  return (state.compared ?? []).map((compared) => {
    const other = modelOf(compared, model);
    const shared = compared.shared ? defaultsToShare(model, other) : {};
    const set = keptEntries({ ...shared.set, ...state.set, ...compared.set }, (name) =>
      parameterNames(other).includes(name),
    );
    const starts = startsOf(state).map((start, index) =>
      keptEntries({ ...shared.start, ...start, ...(index === 0 && compared.set) }, (name) =>
        other.variables.includes(name),
      ),
    );
    const section = compared.model === undefined ? state.section : undefined;
    return [{ ...state, set, starts, section, compared: undefined }, other];
  });
}
