// The seed fixes every draw of a random model, so only these controls give it another path.
import { byId, setHidden } from "../dom";
import { limits } from "../generated";
import { isRandom } from "../kinds";
import { isSeed, seedOf } from "../state";
import type { Store } from "../store";
import { type Context, type Control, labelled, numberField } from "./fields";

/** It counts up, so that a class which presses it together sees the same paths. */
export function newDraw(store: Store): void {
  const element = byId("new-draw");
  element.addEventListener("click", () => store.commit({ seed: (seedOf(store.state) + 1) % (limits.seed + 1) }));
  store.subscribe(() => {
    setHidden(element, !isRandom(store.model));
    document.body.classList.toggle("random", !element.hidden);
  });
}

export function seedField(context: Context): Control {
  const { store, notices } = context;
  const set = (seed: number): void => {
    if (isSeed(seed)) store.commit({ seed });
    else notices.show("input", [`The seed must be a whole number from 0 to ${limits.seed}.`]);
  };
  return labelled(
    "Seed",
    numberField(context, "Seed", () => seedOf(store.state), set),
  );
}
