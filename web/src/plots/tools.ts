import { type Context, type Control, choice, group, labelled, numberField, toggle, toggled } from "../controls/fields";
import { make } from "../dom";
import type { Named } from "../solver/protocol";
import { keptEntries, type Model, type State, sweepRange, withSwept } from "../state";

/** What the controls above a plot act on. */
export interface ToolContext extends Context {
  /** The names that the plot shows at present. */
  shown(): string[];
  /** The options that its study took, defaults included. */
  settings(): Record<string, string | number>;
}

export function options(list: Named[]): [string, string][] {
  return list.map(({ name, display }) => [name, display]);
}

export function plottable(model: Model): Named[] {
  return [...model.states, ...model.quantities];
}

export function withoutZoom(state: State, view: string): State {
  return { zoom: keptEntries(state.zoom, (key) => !key.startsWith(`${view}.`)) };
}

export function axesTools({ store, shown }: ToolContext): Control[] {
  const names = options(plottable(store.model));
  if (names.length <= 2 && !store.state.axes) return [];
  names.push(["t", "t"]);
  return ["First axis", "Second axis", "Third axis"].map((label, index) =>
    choice(
      label,
      index < 2 ? names : [...names, ["", "2-D"]],
      () => (store.state.axes ?? shown())[index] ?? "",
      (name) => {
        // Choosing what another axis shows swaps the two.
        const old = store.state.axes ?? shown();
        const spare = old[index] ?? names.find(([other]) => !old.includes(other))?.[0] ?? "";
        const axes = old.map((other) => (other === name ? spare : other));
        axes[index] = name;
        store.commit({ axes: axes.filter(Boolean) });
      },
    ),
  );
}

export function curveTools({ store, shown }: ToolContext): Control[] {
  const all = plottable(store.model);
  if (all.length < 2) return [];
  const names = all.map(({ name }) => name);
  return all.map(({ name, display }) => {
    const set = (on: boolean): void => {
      const curves = toggled(names, shown(), name, on);
      if (curves.length > 0) store.commit({ curves });
    };
    return toggle(display, () => shown().includes(name), set, { class: "symbol", "aria-label": `Show ${display}` });
  });
}

export function diagramTools(context: ToolContext): Control[] {
  const { store } = context;
  const { model } = store;
  const range = (): ReturnType<typeof sweepRange> => sweepRange(store.state, model);
  const afresh = (change: State): void => store.commit({ ...withoutZoom(store.state, "diagram"), ...change });
  const end = (key: "from" | "to"): Control =>
    labelled(
      key,
      numberField(
        context,
        `Sweep ${key}`,
        () => range()[key],
        (value) => store.commit({ [key]: value }),
      ),
    );

  const variable = choice(
    "Plotted variable",
    options(model.states),
    () => store.state.plot ?? model.defaults.plot,
    (plot) => afresh({ plot }),
  );
  const side = choice(
    "Side of the jump",
    [
      ["", "before"],
      ["after", "after"],
    ],
    () => (store.state.after ? "after" : ""),
    (value) => afresh({ after: value !== "" }),
  );
  const section = choice(
    "Section",
    model.impulses.map(({ label, text }, index) => [String(index), label || text]),
    () => String(store.state.section ?? model.section),
    (value) => afresh({ section: Number(value) }),
  );
  const parameter = choice(
    "Swept parameter",
    options(model.parameters),
    () => range().param,
    (param) => afresh(withSwept(store.state, model, param)),
  );
  for (const { element } of [side, section]) element.classList.add("words");
  const moment = [side, section].slice(0, model.impulses.length);
  return [
    variable,
    ...moment,
    labelled("against", parameter),
    group(make("div", { class: "field" }), [end("from"), end("to")]),
  ];
}
