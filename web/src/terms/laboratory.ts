// The laboratory's side of the terms: whose words to spare, and the way to those that are drawn in a plot.
import { button } from "../dom";
import type { Picture, View } from "../solver/protocol";
import type { Model } from "../state";
import { explain, termsIn } from "./mark";
import type { OwnWords } from "./vocabulary";

export function ownWordsOf({ states, parameters, quantities, impulses, title }: Model): OwnWords {
  const named = [...states, ...parameters, ...quantities];
  return {
    names: named.map(({ name }) => name),
    labels: [title, ...[...named, ...impulses].map(({ label }) => label), ...impulses.map(({ text }) => text)],
  };
}

/** Lists the terms of a figure: of its title, its picture's labels, its hint, its tools and its tables. */
export function termsButton(view: View, picture: () => Picture | undefined): HTMLButtonElement {
  const list = (): void => {
    const worded = ".hint, .tools button, .extras button, option:checked, .tables :is(h3, summary, th, td, .note)";
    const parts = [...(element.closest("figure")?.querySelectorAll<HTMLElement>(worded) ?? [])];
    const shown = parts.filter((part) => !part.closest("[hidden]")).map(({ textContent }) => textContent);
    explain(element, termsIn([view.title, ...(picture()?.labels ?? []), ...shown]));
  };
  const element = button("Terms", list, {
    "aria-label": `Terms in the ${view.title.toLowerCase()}`,
    "aria-haspopup": "dialog",
  });
  return element;
}
