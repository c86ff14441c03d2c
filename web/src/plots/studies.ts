// The studies that a state asks for, besides its runs and its surveys.
import type { Request } from "../solver/protocol";
import { keptEntries, type Model, type State, sweepRange } from "../state";

export type Verb = "verdict" | "equilibria" | "tangency" | "orbit" | "map" | "lyapunov" | "spectrum" | "branch";

export function setting({ set, rtol, section, start, starts }: State, model: Model): Request {
  return { ...model.request, set, rtol, section, start, init: starts?.[0] };
}

/** The setting without the swept parameter, so that its slider starts nothing afresh. */
export function sweptSetting(state: State, model: Model): Request {
  const { param } = sweepRange(state, model);
  const set = keptEntries(state.set, (name) => name !== param);
  return { ...setting(state, model), start: undefined, set, param };
}

export const studies: Record<Verb, (state: State, model: Model) => Request> = {
  verdict: (state, model) => ({ ...setting(state, model), path: true }),
  equilibria: setting,
  tangency: setting,
  orbit: (state, model) => ({ ...setting(state, model), order: state.order, near: state.near, path: true }),
  map(state, model) {
    const [from, to] = state.zoom?.["map.before"] ?? [];
    return { ...setting(state, model), order: state.order, from, to };
  },
  lyapunov: setting,
  spectrum(state, model) {
    const { variable, window, length, spacing, skip } = state;
    return { ...setting(state, model), variable, window, length, spacing, skip };
  },
  branch: (state, model) => ({ ...sweptSetting(state, model), ...sweepRange(state, model), maxOrder: state.maxOrder }),
};

/** Whether the result of one request can stand in for that of another, on the same axes. */
export function standsIn(old: Request | undefined, wanted: Request | undefined): boolean {
  return (
    !!old && !!wanted && ["model", "source", "param", "param2", "section"].every((key) => old[key] === wanted[key])
  );
}
