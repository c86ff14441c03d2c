import { byId, make } from "../dom";
import type { Store } from "../store";

/** The introduction has a line on what Saltus is, and keeps tools and theorems behind a button. See introduction.css. */
export function welcome(store: Store): void {
  const button = make("button", { type: "button", id: "tools-open" }, "More tools");
  byId("questions").append(button);
  let unfolded = false;
  const sync = (): void => {
    document.body.classList.toggle("introducing", store.introducing);
    document.body.classList.toggle("folded", store.introducing && !unfolded);
  };
  button.addEventListener("click", () => {
    unfolded = !unfolded;
    button.textContent = unfolded ? "Fewer tools" : "More tools";
    sync();
  });
  store.subscribe(sync);
}
