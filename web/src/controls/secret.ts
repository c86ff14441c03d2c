import type { State } from "../state";
import type { Store } from "../store";

/** What an answer is the answer to. The marks are there to be moved towards, so they outlast a change of values. */
function question(name: string, state: State): string {
  const { model, src, tour, figure, claim, hide, set, starts, start, section, compared } = state;
  const setting = name === "marks" ? [] : [set, starts, start, section, compared];
  return JSON.stringify([model, src, tour, figure, claim, hide, ...setting]);
}

/**
 * Keeps a part of the page behind a button while the link's `hide` names it. Returns what says
 * whether it is hidden now. Another question hides it afresh.
 */
export function secret(store: Store, name: string, reveal: HTMLElement, changed: () => void): () => boolean {
  let revealedFor: string | undefined;
  reveal.addEventListener("click", () => {
    revealedFor = question(name, store.state);
    changed();
  });
  return () => {
    if (revealedFor !== question(name, store.state)) revealedFor = undefined;
    return store.state.hide?.includes(name) === true && revealedFor === undefined;
  };
}
