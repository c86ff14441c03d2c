import { make, solverMarkup } from "../dom";
import type { Parameter } from "../solver/protocol";
import { parameterValue, type State } from "../state";
import { type Context, type Control, group, numberField } from "./fields";
import { followSlider } from "./sliding";

/** The sliders: those that matter most, then the rest behind a disclosure. */
export function parameters(context: Context): Control {
  const { model, state } = context.store;
  const chosen = state.controls ?? model.defaults.controls;
  const first = chosen.flatMap((name) => model.parameters.filter((parameter) => parameter.name === name));
  const rest = state.embed && state.controls ? [] : model.parameters.filter((parameter) => !first.includes(parameter));
  const sliders = (list: Parameter[]): Control[] => list.map((parameter) => slider(context, parameter));
  if (first.length === 0 || rest.length === 0)
    return group(make("div", { class: "sliders" }), sliders([...first, ...rest]));

  const more = make("details", {}, make("summary", {}, `${rest.length} more`));
  more.open = rest.some(({ name }) => Object.hasOwn(state.set ?? {}, name));
  return group(make("div", { class: "sliders" }), [...sliders(first), group(more, sliders(rest))]);
}

function slider(context: Context, { name, label, mathml, min, max }: Parameter): Control {
  const { store } = context;
  const get = (): number => parameterValue(store.state, store.model, name) ?? min;
  const change = (value: number): State => ({ set: { ...store.state.set, [name]: value } });
  const step = Number(`1e${Math.floor(Math.log10((max - min) / 150))}`);
  const range = make("input", {
    type: "range",
    min: String(min),
    max: String(max),
    step: String(step),
    "aria-label": label ? `${name}, ${label}` : name,
  });
  followSlider(range, store, { kind: `set ${name}`, get, change });
  const field = numberField(context, name, get, (value) => store.commit(change(value)));
  const symbol = make("span", { class: "symbol" }, solverMarkup(mathml));
  return {
    element: make(
      "div",
      { class: "slider", "data-name": name },
      symbol,
      make("span", { class: "meaning" }, label),
      range,
      field.element,
    ),
    sync() {
      field.sync();
      range.valueAsNumber = get();
      range.style.setProperty("--filled", String(Math.min(Math.max((get() - min) / (max - min), 0), 1)));
    },
  };
}
