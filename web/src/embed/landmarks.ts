import { shownViews } from "../plots/views";
import type { Store } from "../store";

/** A screen reader lists the landmarks of all a page's frames together, so each says what it holds. */
export function nameLandmarks({ state, model }: Store): void {
  const plots = shownViews(state, model).map(({ title }) => title);
  const values = Object.entries(state.set ?? {}).map(([name, value]) => `${name} = ${value}`);
  const name = [model.title, ...plots, ...values].filter(Boolean).join(", ");
  document.querySelector("main")?.setAttribute("aria-label", name);
  document.querySelector("aside")?.setAttribute("aria-label", `Sliders of ${name}`);
}
