// How the state changes when a plot is switched on or off.
import { type View, views } from "../generated";
import { type Model, optionsIn, type State } from "../state";
import { shownViews, toolsOf } from "./views";

/** By the model, what each view had for the keys that it shares with its group, such as what varies. */
const left = new WeakMap<Model, Map<string, State>>();

function optionsOf(view: View): string[] {
  return toolsOf(view).flatMap(({ option }) => option?.name ?? []);
}

function siblingsOf(view: View): View[] {
  return views.filter((other) => other !== view && view.group && other.group === view.group);
}

/** The shown views that would have to make way for this one. */
export function displacedBy(view: View, state: State, model: Model): View[] {
  return shownViews(state, model).filter((other) => siblingsOf(view).includes(other));
}

/** Keeps what a view has for the keys of its group, and returns the change that clears them. */
function putAway(view: View, state: State, model: Model): State {
  const ofOthers = siblingsOf(view).flatMap(optionsOf);
  const shared = optionsOf(view).filter((name) => ofOthers.includes(name));
  left.set(model, (left.get(model) ?? new Map()).set(view.name, optionsIn(state, shared)));
  return optionsIn({}, shared);
}

export function switched(view: View, on: boolean, state: State, model: Model): State {
  const shown = shownViews(state, model);
  const leaving = on ? displacedBy(view, state, model) : [view];
  const chosen = views.filter((other) => (on && other === view) || (shown.includes(other) && !leaving.includes(other)));
  // A link may show several of a group, and then their keys stay with those that remain.
  const alone = on || displacedBy(view, state, model).length === 0;
  const cleared = alone ? leaving.map((other) => putAway(other, state, model)) : [];
  return Object.assign({}, ...cleared, on && left.get(model)?.get(view.name), {
    views: chosen.map(({ name }) => name),
  });
}
