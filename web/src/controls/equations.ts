import { make, solverMarkup } from "../dom";
import type { Model } from "../state";

export function equations(model: Model): HTMLElement[] {
  return model.equations.map(({ kind, label, mathml }) =>
    make(
      "div",
      { class: `equation ${kind}` },
      make("div", { class: "formula" }, ...mathml.map(solverMarkup)),
      make("span", { class: "meaning" }, label),
    ),
  );
}
