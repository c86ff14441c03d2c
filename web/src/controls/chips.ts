import { make, setText, solverMarkup } from "../dom";
import type { Parameter } from "../solver/protocol";
import { type Model, parameterValue } from "../state";
import type { Store } from "../store";
import { type Control, group } from "./fields";

/** The choice outlasts an edit that keeps the model's controls. */
const lastChosen = new WeakMap<Model, string>();

/** A row of parameters with their values, which chooses the one slider that shows where there is no room for all. */
export function chips(store: Store, list: Parameter[], show: (name: string) => void): Control {
  const { model } = store;
  const chosen = list.find(({ name }) => name === lastChosen.get(model)) ?? list[0];
  const chip = ({ name, label, mathml }: Parameter): Control => {
    const radio = make("input", { type: "radio", name: "parameter", "aria-label": label ? `${name}, ${label}` : name });
    const value = make("small");
    const face = make("span", { "aria-hidden": "true" }, make("b", {}, solverMarkup(mathml)), value);
    const element = make("label", {}, radio, face);
    radio.checked = name === chosen?.name;
    radio.addEventListener("change", () => {
      lastChosen.set(model, name);
      show(name);
      element.scrollIntoView({ block: "nearest", inline: "nearest" });
    });
    return {
      element,
      sync() {
        const text = brief(parameterValue(store.state, store.model, name) ?? 0);
        setText(value, text);
      },
    };
  };
  if (chosen) show(chosen.name);
  return group(make("div", { class: "chips", role: "radiogroup", "aria-label": "Parameter to move" }), list.map(chip));
}

function brief(value: number): string {
  const rounded = Number(value.toPrecision(4));
  return (String(rounded).length > 7 ? value.toExponential(1) : String(rounded)).replaceAll("-", "−");
}
