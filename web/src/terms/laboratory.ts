// The laboratory's side of the terms: whose words to spare, and the way to those that are drawn in a plot.
import { button } from "../dom";
import type { Picture, View } from "../solver/protocol";
import type { Model } from "../state";
import { explain, termsIn } from "./mark";
import type { OwnWords } from "./vocabulary";

/** Those of a model, and of the ones that it has been compared with. */
export function ownWordsOf(model: Model): OwnWords {
  const models = [model, ...model.others.values()];
  const named = models.flatMap(({ states, parameters, quantities }) => [...states, ...parameters, ...quantities]);
  const impulses = models.flatMap(({ impulses }) => impulses);
  return {
    names: named.map(({ name }) => name),
    labels: [
      ...[...named, ...impulses].map(({ label }) => label),
      ...impulses.map(({ text }) => text),
      ...models.map(({ title }) => title),
    ],
  };
}

/** Lists the terms of a figure: of its title, its picture's labels, its hint, its tools and its tables. */
export function termsButton(view: View, picture: () => Picture | undefined): HTMLButtonElement {
  const list = (): void => {
    const worded = ".hint, .tools button, .extras button, option:checked, .tables :is(h3, summary, th, td, .note)";
    const parts = [...(element.closest("figure")?.querySelectorAll<HTMLElement>(worded) ?? [])];
    const shown = parts.filter((part) => !part.closest("[hidden]")).map(({ textContent }) => textContent);
    // A nullcline is labelled only by its equation.
    const labels = (picture()?.labels ?? []).map((label) => label.replace(/′.? = 0$/, " nullcline"));
    explain(element, termsIn([view.title, ...labels, ...shown]));
  };
  const element = button("Terms", list, {
    class: "terms",
    "aria-label": `Terms in the ${view.title.toLowerCase()}`,
    "aria-haspopup": "dialog",
  });
  return element;
}
