// What an edit of the model's text leaves of the page's state.
import { tableOf } from "./data/table";
import { keptEntries, type Model, parameterValue, type State } from "./state";

/**
 * Keeps the reader's choices, except where the text has just changed the same thing: then the text
 * wins. Choices that name what the new model lacks are left for `check`.
 */
export function carry(state: State, old: Model, next: Model): State {
  const changed = (read: (model: Model) => unknown): boolean =>
    JSON.stringify(read(old)) !== JSON.stringify(read(next));
  const sameStart = (name: string): boolean => !changed(({ states }) => states.find((s) => s.name === name)?.start);
  const names = ({ states, quantities }: Model): string[] => [...states, ...quantities].map(({ name }) => name);
  const gone = names(old).filter((name) => !names(next).includes(name));

  const kept: State = {
    ...state,
    ...tableOf(state),
    set: keptEntries(state.set, (name) => !changed((model) => parameterValue({}, model, name))),
    starts: state.starts?.map((start, index) => (index === 0 ? keptEntries(start, sameStart) : start)),
    zoom: keptEntries(state.zoom, (axis) => !gone.includes(axis.slice(axis.indexOf(".") + 1))),
  };
  // Defaults that the text does not state also move with the equations, which is no reason to drop a choice.
  const restated = (word: string): boolean =>
    changed(({ source }) =>
      new RegExp(`(?:^|;)[ \\t]*default\\s+${word}\\b([^\\n;#]*)`, "m").exec(source)?.[1]?.trim(),
    );
  if (restated("until")) kept.until = undefined;
  if (restated("plot")) kept.plot = undefined;
  if (restated("view")) kept.views = undefined;
  if (restated("controls")) kept.controls = undefined;
  if (restated("sweep")) kept.param = kept.from = kept.to = undefined;
  else if ((state.from ?? state.to) !== undefined) kept.param ??= old.defaults.param;
  if (changed(({ section, impulses }) => [section, impulses.length])) kept.section = undefined;
  return kept;
}

/** Whether the menus and fields that were built for one model serve the other too. */
export function sameControls(old: Model, next: Model): boolean {
  const outline = ({ states, parameters, quantities, impulses, kinds }: Model): string =>
    JSON.stringify([
      kinds,
      [states, parameters, quantities].map((list) => list.map(({ name }) => name)),
      states.map(({ discrete }) => discrete),
      impulses.map(({ label, text }) => label || text),
    ]);
  return outline(old) === outline(next);
}
