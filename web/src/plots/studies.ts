// The request that a state makes of a study. It follows from the study's options and their link keys.
import { type Request, studies, type Verb, views } from "../generated";
import { isRandom } from "../kinds";
import { keptEntries, type Model, optionsIn, planeRange, type State, startPlane, variesStarts } from "../state";
import { zoomOf } from "./views";

/** It has a line of its own above the plots, so it is solved whichever views are shown. */
export const verdict = studies.verdict.name;

/** The options that a verdict takes only for a random model. */
const forRandom = studies.ensemble.options.filter((name) => !studies.lyapunov.options.includes(name));

/** The options that mean nothing to the reading of a table, which no slider should repeat. */
const forValues = ["set", "init", "rtol", "section"];

/** The model with its present values. */
export function setting({ set, rtol, section, starts }: State, model: Model): Request {
  return { ...model.request, set, rtol, section, init: starts?.[0] };
}

/** What varies in a study, and the values without that, so that changing it starts nothing afresh. */
function varied(verb: Verb, state: State, model: Model): Partial<Request> {
  const { linked } = studies[verb];
  if (variesStarts(verb)) {
    const [param, param2] = startPlane(state, model);
    const init = keptEntries(state.starts?.[0], (name) => name !== param && name !== param2);
    return { init, param, param2 };
  }
  if (!linked.includes("param")) return {};
  const range = planeRange(state, model);
  const swept = linked.includes("param2") ? [range.param, range.param2] : [range.param];
  return { ...range, set: keptEntries(state.set, (name) => !swept.includes(name)) };
}

/** The options that stand for the range of an axis. */
function zoomed(verb: Verb, state: State): Partial<Request> {
  const view = views.find(({ study, span }) => study === verb && span);
  if (!view?.span) return {};
  const [from, to] = zoomOf(state, view)[view.span.axis] ?? [];
  return { [view.span.from]: from, [view.span.to]: to };
}

/** Holds only the study's own options, since any other would be answered with a warning. */
export function requestOf(verb: Verb, state: State, model: Model, more: Partial<Request> = {}): Request {
  const { options, linked, sides } = studies[verb];
  // A survey is asked for part by part, each with values of its own.
  const planned = sides.flatMap(({ from, to, points }) => [from, to, points]);
  const wanted = {
    ...optionsIn(state, linked),
    init: state.starts?.[0],
    // Whatever can be drawn is.
    path: true,
    // An embed has no panel to say why a table is refused, so its plots do.
    lenient: state.embed,
    ...varied(verb, state, model),
    ...zoomed(verb, state),
    ...more,
  };
  const idle = [
    ...planned,
    ...(verb === verdict && !isRandom(model) ? forRandom : []),
    ...(verb === studies.data.name ? forValues : []),
  ];
  const own = keptEntries<unknown>(wanted, (name) => options.includes(name) && !idle.includes(name));
  return { study: verb, ...model.request, ...own };
}

/** Whether the result of one request can stand in for that of another, on the same axes. */
export function standsIn(old: Request | undefined, wanted: Request | undefined): boolean {
  return (
    !!old && !!wanted && ["model", "source", "param", "param2", "section"].every((key) => old[key] === wanted[key])
  );
}
