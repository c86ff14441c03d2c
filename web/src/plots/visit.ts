import { views } from "../generated";
import type { Row } from "../solver/protocol";
import { type Model, type State, withStart } from "../state";
import { overlayWords, shownOverlays, shownViews, viewNames } from "./views";

/** Where a click goes: to some parameters, and perhaps to a start, with some overlays on. */
export type Visit = Pick<Row, "set" | "start" | "show">;

export function visited(state: State, model: Model, { set, start, show }: Visit): State {
  const change: State = { set: { ...state.set, ...set }, ...(start && withStart(state, 0, start)) };
  if (!show) return change;
  const showing = views.filter(({ overlays }) => overlays.some((overlay) => show.includes(overlay.show ?? "")));
  const [words, shown] = [
    [...shownOverlays(state, model), ...show],
    [...shownViews(state, model), ...showing],
  ];
  return {
    ...change,
    show: overlayWords.filter((word) => words.includes(word)),
    views: viewNames.filter((name) => shown.some((view) => view.name === name)),
  };
}
