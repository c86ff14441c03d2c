import type { Store } from "../store";

/**
 * Keeps a part of the page behind a button while the link's `hide` names it. Returns what says
 * whether it is hidden now. Another model, figure or step of a tour hides it afresh.
 */
export function secret(store: Store, name: string, reveal: HTMLElement, changed: () => void): () => boolean {
  const occasion = (): string => {
    const { model, src, tour, figure, hide } = store.state;
    return JSON.stringify([model, src, tour, figure, hide]);
  };
  let revealedFor = "";
  reveal.addEventListener("click", () => {
    revealedFor = occasion();
    changed();
  });
  return () => store.state.hide?.includes(name) === true && revealedFor !== occasion();
}
