import { comparedSettings, modelOf, parameterNames } from "../compared";
import { button, byId, make, solverMarkup } from "../dom";
import { limits } from "../generated";
import type { Catalog, Named, Summary } from "../solver/protocol";
import { type Compared, keptEntries, type Model, parameterValue, type State, type Values, valueIn } from "../state";
import { messageOf } from "../text";
import { modelGroups } from "./catalog";
import { settingKey } from "./comparison";
import { type Context, type Control, group, labelled, numberField } from "./fields";

/** A menu that acts on what is chosen, and goes back to its prompt. */
function menu(prompt: string, options: HTMLElement[], act: (value: string) => void): HTMLSelectElement {
  const first = make("option", { value: "", hidden: "" }, `${prompt}…`);
  const element = make("select", { class: "words menu", "aria-label": prompt }, first, ...options);
  element.addEventListener("change", () => {
    const { value } = element;
    element.value = "";
    act(value);
  });
  return element;
}

/** The list of compared settings beside the plots. Returns what brings it up to date. */
export function compare(context: Context, catalog: Catalog, summary: () => Summary | undefined): () => void {
  const { store, notices } = context;
  const all = (): Compared[] => store.state.compared ?? [];
  const add = (compared: Compared): void => {
    if (all().length < limits.compared) store.commit({ compared: [...all(), compared] });
  };
  const keep = button(
    "Keep this setting",
    () => {
      const { state, model } = store;
      const values = parameterNames(model).map((name) => [name, parameterValue(state, model, name)]);
      add({ set: { ...Object.fromEntries(values), ...summary()?.starts[0]?.state, ...state.starts?.[0] } });
    },
    { class: "quiet" },
  );
  const another = menu("Compare with", modelGroups(catalog), async (name) => {
    const { model } = store;
    try {
      await store.loadOther(model, name);
      if (model === store.model) add({ model: name, shared: true, set: {} });
    } catch (error) {
      notices.show("input", [messageOf(error)]);
    }
  });
  const hint = make("p", { class: "meaning" }, "Keep this setting, then move a slider to see both.");
  const list = make("div");
  byId("compare").append(hint, list, make("div", { class: "actions" }, keep, another));

  let built: { models: Model[]; rows: Control[] } = { models: [], rows: [] };
  return () => {
    const models = all().map((compared) => modelOf(compared, store.model));
    if (models.length !== built.models.length || models.some((model, index) => model !== built.models[index])) {
      const remove = (index: number): void => {
        store.commit({ compared: all().length > 1 ? all().toSpliced(index, 1) : undefined });
        keep.focus();
      };
      built = { models, rows: models.map((model, index) => row(context, summary, model, index, () => remove(index))) };
      list.replaceChildren(...built.rows.map(({ element }) => element));
    }
    hint.hidden = models.length > 0;
    keep.disabled = another.disabled = models.length >= limits.compared;
    for (const { sync } of built.rows) sync();
  };
}

/** One compared setting, with a field for each value in which it departs from the page's. */
function row(
  context: Context,
  summary: () => Summary | undefined,
  model: Model,
  index: number,
  remove: () => void,
): Control {
  const { store } = context;
  const title = `comparison ${index + 1}`;
  const own = (): Values => store.state.compared?.[index]?.set ?? {};
  const change = (set: Values): void =>
    store.commit({ compared: store.state.compared?.map((old, at) => (at === index ? { ...old, set } : old)) });
  const valueAt = (side: number, state: State, of: Model, name: string): number | undefined =>
    parameterValue(state, of, name) ??
    valueIn(state.starts?.[0], name) ??
    valueIn(summary()?.comparison?.settings[side]?.values, name);
  let setting: State = {};
  const asked = new Set<string>();

  const field = ({ name, mathml }: Named): Control => {
    const get = (): number | undefined => valueAt(index + 1, setting, model, name);
    const input = numberField(
      context,
      `${name} in ${title}`,
      get,
      (value) => change({ ...own(), [name]: value }),
      () => change(keptEntries(own(), (other) => other !== name)),
    );
    const symbol = make("span", {}, solverMarkup(mathml), model.variables.includes(name) ? " at start" : "");
    const { element } = labelled(symbol, input);
    element.dataset.name = name;
    return {
      element,
      sync() {
        // A kept setting fixes every value, of which only those that have since moved are of interest.
        const kept = [...parameterNames(model), ...model.variables].every((other) => Object.hasOwn(own(), other));
        const differs = get() !== valueAt(0, store.state, store.model, name);
        const fixed = Object.hasOwn(own(), name) && (!kept || asked.has(name));
        element.hidden = !differs && !fixed && !element.contains(document.activeElement);
        input.sync();
      },
    };
  };
  const names = [...model.parameters, ...model.states];
  const fields = group(make("div", { class: "fields" }), names.map(field));
  const options = names.map(({ name, display, label }) => {
    const text = model.variables.includes(name) ? `${display} at start` : display;
    return make("option", { value: name }, label ? `${text}, ${label}` : text);
  });
  const more = menu("Change a value", options, (name) => {
    asked.add(name);
    change({ ...own(), [name]: valueAt(index + 1, setting, model, name) ?? 0 });
    fields.element.querySelector<HTMLInputElement>(`[data-name="${CSS.escape(name)}"] input`)?.select();
  });
  more.ariaLabel = `Change a value in ${title}`;
  fields.element.append(more);

  const key = settingKey(index + 1);
  const heading = model === store.model ? [] : [make("p", { class: "model" }, model.title)];
  const close = button("×", remove, { class: "icon", "aria-label": `Remove ${title}` });
  return {
    element: make("div", { class: "compared" }, key, make("div", {}, ...heading, fields.element), close),
    sync() {
      setting = comparedSettings(store.state, store.model)[index]?.[0] ?? {};
      key.style.color = summary()?.comparison?.settings[index + 1]?.color ?? "";
      fields.sync();
    },
  };
}
