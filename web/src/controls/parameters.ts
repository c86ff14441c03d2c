import { make, setVariable, solverMarkup } from "../dom";
import { narrow, phone } from "../phone/screens";
import type { Parameter, Point } from "../solver/protocol";
import { parameterValue, type State } from "../state";
import { chips } from "./chips";
import { type Context, type Control, group, numberField } from "./fields";
import { followSlider } from "./sliding";

/** The sliders: those that matter most, then the rest behind a disclosure. */
export function parameters(context: Context): Control {
  const { model, state } = context.store;
  const chosen = state.controls ?? model.defaults.controls;
  const first = chosen.flatMap((name) => model.parameters.filter((parameter) => parameter.name === name));
  const rest = state.embed && state.controls ? [] : model.parameters.filter((parameter) => !first.includes(parameter));
  const all = [...first, ...rest];
  const sliders = all.map((parameter) => slider(context, parameter));
  const inSight = first.length || all.length;
  const more = make("details", {}, make("summary", {}, `${rest.length} more`));
  more.open = rest.some(({ name }) => Object.hasOwn(state.set ?? {}, name));
  const show = (name: string): void => {
    for (const { element } of sliders) {
      element.classList.toggle("chosen", element.dataset.name === name);
      if (element.dataset.name === name && more.contains(element)) more.open = true;
    }
  };
  const folded = inSight < all.length ? [group(more, sliders.slice(inSight))] : [];
  const element = make("div", { class: "sliders" });
  const whole = group(element, [chips(context.store, all, show), ...sliders.slice(0, inSight), ...folded]);
  return {
    element,
    sync() {
      element.classList.toggle("one", oneAtATime(state, inSight, all.length));
      whole.sync();
    },
  };
}

/** Whether chips choose the slider that shows. An embed shows them all while they fit under a plot. */
function oneAtATime({ embed }: State, inSight: number, count: number): boolean {
  if (!embed) return narrow.matches;
  return phone.matches ? count > 3 : inSight > 6;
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
  followSlider(range, store, { kind: `set ${name}`, get, change, tapped: (at) => pressMark(range.parentElement, at) });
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
      setVariable(range, "--filled", String(Math.min(Math.max((get() - min) / (max - min), 0), 1)));
    },
  };
}

/** A mark lies too near its track to take a finger itself, so the track passes on a tap that was meant for it. */
function pressMark(slider: HTMLElement | null, { x, y }: Point): boolean {
  const mark = [...(slider?.querySelectorAll<HTMLElement>(".marks button") ?? [])].find((candidate) => {
    const { left, right, top, bottom } = candidate.getBoundingClientRect();
    return x >= left && x <= right && y >= top && y <= bottom;
  });
  mark?.click();
  return mark !== undefined;
}
