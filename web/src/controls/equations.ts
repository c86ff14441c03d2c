import { make, solverMarkup } from "../dom";
import { announceFonts } from "../fonts";
import type { Model } from "../state";
import { type Text, typeset } from "../text";

/** Returns what typesets a model's equations in the list. */
export function equations(list: HTMLElement): (model: Model) => void {
  const fit = (): void => shrinkToFit(list);
  addEventListener("resize", fit);
  document.fonts.addEventListener("loadingdone", fit);
  return (model) => {
    const items = model.equations.map(({ kind, label, mathml, derived }) => {
      const formula = make("div", { class: "formula" }, ...mathml.map(solverMarkup));
      if (derived) formula.append(make("span", { class: "derived", "data-name": derived }));
      return make("div", { class: `equation ${kind}` }, formula, make("span", { class: "meaning" }, label));
    });
    list.replaceChildren(...items);
    fit();
    announceFonts();
  };
}

/** Writes the value of each derived quantity after its formula. */
export function showDerived(list: HTMLElement, values: Record<string, Text> = {}): void {
  for (const place of list.querySelectorAll<HTMLElement>(".derived")) {
    const name = place.dataset.name ?? "";
    const value = Object.hasOwn(values, name) && values[name];
    const next = make("span", {}, ...(value ? ["= ", ...typeset(value)] : []));
    if (next.textContent !== place.textContent) place.replaceChildren(...next.childNodes);
  }
}

/** MathML does not break inside brackets. Past the smallest readable size, a formula scrolls. */
export function shrinkToFit(list: HTMLElement, largest = 1): void {
  const smallest = 0.72;
  const formulas = [...list.querySelectorAll<HTMLElement>(".formula")];
  const overflows = (formula: HTMLElement): boolean => formula.scrollWidth > formula.clientWidth;
  for (let shrink = largest; shrink > smallest; shrink -= 0.03) {
    list.style.setProperty("--shrink", String(shrink));
    if (!formulas.some(overflows)) break;
  }
  for (const formula of formulas) formula.tabIndex = overflows(formula) ? 0 : -1;
}
