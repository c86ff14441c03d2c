import {
  type Description,
  firstSeed,
  type Linked,
  limits,
  modelsWithData,
  type Request,
  studies,
  type Verb,
  views,
} from "./generated";

export type Values = Record<string, number>;
export type Range = [number, number];

/** A setting that differs from the page's by some values, or by its model too. */
export interface Compared {
  model?: string;
  /** Whether that model takes all the values that it has in common with the page's, and not only those that are set. */
  shared?: boolean;
  set: Values;
}

/**
 * All that the page shows. Whatever is undefined takes the model's default. The options of studies and
 * views are here under their own names.
 */
export interface State extends Linked {
  model?: string;
  /** A model's text, packed as in a link. */
  src?: string;
  set?: Values;
  starts?: Values[];
  views?: string[];
  /** The two variables whose start values a survey covers. */
  plane?: string[];
  /** The number of cells along each side of a survey that has two. */
  cells?: number;
  /** The words of the overlays that are on. */
  show?: string[];
  /** The views with logarithmic axes. */
  log?: string[];
  /** Ranges by view and axis, such as "phase.x". */
  zoom?: Record<string, Range>;
  /** Other settings, drawn in the same plots. */
  compared?: Compared[];
  /** The step of a guided tour, such as "baek2012:3". Steps count from 1. */
  tour?: string;
  /** The paper's figure that the link began as, such as "baek2012:3a". */
  figure?: string;
  /** The paper's claim that the link began as, such as "baek-q0". */
  claim?: string;
  embed?: boolean;
  controls?: string[];
  hide?: string[];
}

/** A loaded model: how requests name it, and what it contains. */
export interface Model extends Description {
  request: Pick<Request, "model" | "source">;
  /** The built-in models that have been loaded to be compared with it. */
  others: Map<string, Model>;
}

/** A map's earlier generations are variables only to the solver, so the page leaves them out. */
export function modelFrom(
  description: Description,
  request: Model["request"],
  others = new Map<string, Model>(),
): Model {
  const states = description.states.filter(({ recalls }) => !recalls);
  return { ...description, states, variables: states.map(({ name }) => name), request, others };
}

export const firstModel = "baek2012";
export const mostStarts = limits.starts;
/** What `hide` can keep behind a button. */
export const answers = ["verdict", "theorems", "marks"];

/** Looks up a user's name, which may well be "constructor". */
export function valueIn(values: Record<string, number | null> | undefined, name: string): number | undefined {
  return values && Object.hasOwn(values, name) ? (values[name] ?? undefined) : undefined;
}

/** The value that a state has for an option, if the link can set that. */
export function optionIn(state: State, name: string): unknown {
  return Object.hasOwn(state, name) ? state[name as keyof State] : undefined;
}

/** The entries of a state for some options. */
export function optionsIn(state: State, names: string[]): Linked {
  return Object.fromEntries(names.map((name) => [name, optionIn(state, name)]));
}

export function parameterValue(state: State, model: Model, name: string): number | undefined {
  return valueIn(state.set, name) ?? model.parameters.find((parameter) => parameter.name === name)?.value;
}

export function seedOf(state: State): number {
  return state.seed ?? firstSeed;
}

export function isSeed(value: unknown): value is number {
  return typeof value === "number" && Number.isInteger(value) && value >= 0 && value <= limits.seed;
}

export function startsOf(state: State): Values[] {
  return state.starts ?? [{}];
}

export function withStart(state: State, index: number, values: Values): State {
  const starts = [...startsOf(state)];
  starts[index] = { ...starts[index], ...values };
  return { starts };
}

/** Adds a trajectory, or moves the last if there are enough. */
export function withNewStart(state: State, values: Values): State {
  const starts = startsOf(state);
  return withStart(state, Math.min(starts.length, mostStarts - 1), { ...starts[0], ...values });
}

export function keptEntries<T>(
  record: Record<string, T> | undefined,
  keep: (name: string, value: T) => boolean,
): Record<string, T> {
  return Object.fromEntries(Object.entries(record ?? {}).filter(([name, value]) => keep(name, value)));
}

/** The sweep that a state asks for, with the model's defaults filled in. */
export function sweepRange(state: State, model: Model): { param: string; from: number; to: number } {
  const param = state.param ?? model.defaults.param;
  const slider = model.parameters.find(({ name }) => name === param);
  const usual = slider && param !== model.defaults.param ? { from: slider.min, to: slider.max } : model.defaults;
  return { param, from: state.from ?? usual.from, to: state.to ?? usual.to };
}

/** The two swept parameters. `param2` is empty if the model has no second parameter. */
export function planeRange(
  state: State,
  model: Model,
): ReturnType<typeof sweepRange> & { param2: string; from2: number; to2: number } {
  const first = sweepRange(state, model);
  const candidates = [state.param2, ...model.defaults.controls, ...model.parameters.map(({ name }) => name)];
  const param2 = candidates.find((name) => name && name !== first.param) ?? "";
  const { from, to } = sweepRange({ param: param2, from: state.from2, to: state.to2 }, model);
  return { ...first, param2, from2: from, to2: to };
}

/** Sweeps another parameter. A plane of two keeps its second, unless that is the one chosen. */
export function withSwept(state: State, model: Model, param: string): State {
  const { param2 } = planeRange(state, model);
  const second = param === param2 ? { param2: undefined, from2: undefined, to2: undefined } : { param2 };
  const shown = views.filter(({ name }) => state.views?.includes(name));
  const planar = shown.some(({ study }) => study && studies[study].linked.includes("param2") && !variesStarts(study));
  const inUse = planar || (state.param2 ?? state.from2 ?? state.to2) !== undefined;
  return { param, from: undefined, to: undefined, ...(inUse && second) };
}

/** Whether a study's `param` and `param2` name variables, whose start values vary, and no parameters. */
export function variesStarts(verb: Verb): boolean {
  return studies[verb].sides.some(({ starts }) => starts);
}

export function startPlane(state: State, { states }: Model): string[] {
  const flowingFirst = states.toSorted((a, b) => Number(a.discrete) - Number(b.discrete));
  return state.plane ?? flowingFirst.slice(0, 2).map(({ name }) => name);
}

/** The model's defaults, with its run length counted from the state's start. */
export function defaultsOf(state: State, { defaults }: Model): Model["defaults"] {
  return { ...defaults, until: (state.start ?? 0) + defaults.until, keep: Math.max(defaults.keep, limits.leastKept) };
}

/** Leaves out what equals the model's default, so that links stay short. */
export function withoutDefaults(state: State, model: Model): State {
  const { until, param, transient, keep, plot, views: shown } = defaultsOf(state, model);
  const { from, to, from2, to2 } = planeRange({ param: state.param, param2: state.param2 }, model);
  const choices = views.flatMap(({ options }) => options).filter(({ kind }) => kind === "word");
  const defaults: State = {
    ...Object.fromEntries(choices.map((option) => [option.name, option.default])),
    until,
    param,
    from,
    to,
    param2: planeRange({ param: state.param }, model).param2,
    from2,
    to2,
    plane: startPlane({}, model),
    transient,
    keep,
    plot,
    views: shown,
    show: model.defaults.show ?? [],
    section: model.section,
    seed: firstSeed,
    data: modelsWithData.find((name) => name === state.model) ?? "none",
    starts: [{}],
  };
  const differing = Object.entries(state).filter(
    ([key, value]) => JSON.stringify(value) !== JSON.stringify(defaults[key as keyof State]),
  );
  // Another model inherits what is set, and has defaults of its own.
  const inherited = state.compared?.some((compared) => compared.model !== undefined && !compared.shared);
  const set = keptEntries(state.set, (name, value) => inherited || value !== parameterValue({}, model, name));
  return { ...Object.fromEntries(differing), set };
}
