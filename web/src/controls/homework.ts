import { byId } from "../dom";
import { firstViews } from "../generated";
import { shownViews } from "../plots/views";
import type { Store } from "../store";
import { secret } from "./secret";

/**
 * While the verdict is hidden, all views but the first, plain ones would state it. Those that the link
 * chose stay, without their tables and notes (see homework.css). Returns what says whether a view may not be added now.
 */
export function barredViews(store: Store, changed: () => void): (name: string) => boolean {
  let chosen = { task: "", views: new Set<string>() };
  const sync = (): void => {
    const { state, model } = store;
    const task = JSON.stringify([state.model, state.src, state.tour, state.figure, state.hide]);
    const shown = shownViews(state, model).map(({ name }) => name);
    // A plot that has been switched off can be switched on again.
    chosen = { task, views: new Set([...(task === chosen.task ? chosen.views : []), ...shown]) };
    document.body.classList.toggle("withheld", hidden());
    changed();
  };
  const hidden = secret(store, "verdict", byId("reveal"), sync);
  store.subscribe(sync);
  return (name) => hidden() && !firstViews.includes(name) && !chosen.views.has(name);
}
