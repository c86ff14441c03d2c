import { type Context, type Control, labelled } from "../../controls/fields";
import type { Named, Option, Picture, Tool, View } from "../../generated";
import { defaultsOf, optionIn } from "../../state";
import { withoutZoom } from "../views";

/** What the controls of a plot act on. */
export interface ToolContext extends Context {
  view: View;
  /** The names that the plot shows at present. */
  shown(): string[];
  /** The options that its study took, defaults included. */
  settings(): NonNullable<Picture["settings"]>;
}

/** One option of a state, as a tool reads and sets it. */
export interface Binding<T> {
  option: Option;
  /** The value in the state, if there is one. */
  given(): T | undefined;
  /** That, or else the default. */
  get(): T | undefined;
  set(value: T | undefined): void;
}

/** A default that the solver has worked out is shown to so many digits. */
const digits = 6;

export function bind<T>({ store, view, settings }: ToolContext, { kind, option, refits }: Tool): Binding<T> {
  if (!option) throw new Error(`a tool of the kind ${kind} needs an option`);
  const { name } = option;
  const given = (): T | undefined => optionIn(store.state, name) as T | undefined;
  const usual = (): unknown => {
    const taken = settings()[name];
    if (typeof taken === "number" && option.kind === "number") return Number(taken.toPrecision(digits));
    const ofModel: Record<string, unknown> = { ...defaultsOf(store.state, store.model), section: store.model.section };
    return taken ?? option.default ?? ofModel[name];
  };
  return {
    option,
    given,
    get: () => given() ?? (usual() as T | undefined),
    set: (value) => store.commit({ ...(refits && withoutZoom(store.state, view)), [name]: value }),
  };
}

/** Puts the tool's word in front of a control, if it has one. */
export function withLabel({ label }: Tool, control: Control): Control {
  return label ? labelled(label, control) : control;
}

export function entriesOf(list: Named[]): [string, string][] {
  return list.map(({ name, display }) => [name, display]);
}
