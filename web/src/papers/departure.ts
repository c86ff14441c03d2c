import { make } from "../dom";
import { writeLink } from "../link";
import { type Model, parameterValue, type State, startsOf, valueIn } from "../state";
import type { Store } from "../store";

const inWords = new Intl.ListFormat("en-GB");

/** Ends a caption with a line on how the page has left the state of its `subject`. Returns what brings that up to date. */
export function departure(caption: HTMLElement, store: Store, subject: string, original: State): () => void {
  const line = caption.appendChild(make("p", { class: "departure", "aria-live": "polite" }));
  const back = make("a", {}, `Restore the ${subject}`);
  return () => {
    const changed = changes(original, store.state, store.model);
    const moved = changed.length > 0;
    const text = moved ? `You have changed ${inWords.format(changed)}. ` : `These are the ${subject}’s values.`;
    caption.classList.toggle("moved", moved);
    back.href = writeLink({ ...original, hide: store.state.hide });
    if (line.firstChild?.textContent !== text) line.replaceChildren(text, moved ? back : "");
  };
}

/** Names what makes the motion differ from the original's. Another view of the same motion is no change. */
function changes(original: State, state: State, model: Model): string[] {
  if (original.model !== state.model) return ["the model"];
  const parameters = model.parameters.filter(
    ({ name }) => parameterValue(original, model, name) !== parameterValue(state, model, name),
  );
  const starts = (of: State): string =>
    JSON.stringify(startsOf(of).map((start) => model.variables.map((name) => valueIn(start, name))));
  const comparison = ({ compared }: State): string => writeLink({ compared });
  return [
    ...parameters.map(({ display }) => display),
    ...(starts(original) === starts(state) ? [] : ["the start"]),
    ...(comparison(original) === comparison(state) ? [] : ["the comparison"]),
  ];
}
