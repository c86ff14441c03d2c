// What a state asks of a view. It all follows from the view's declaration, a plot.Page in Go.
import { comparedSettings } from "../compared";
import { type Overlay, type Side, type Spec, studies, type Tool, type Verb, type View, views } from "../generated";
import { refusal, takes, viewRefusal } from "../kinds";
import { keptEntries, type Model, optionsIn, planeRange, type Range, type State, sweepRange } from "../state";
import { suits } from "./suits";

export const viewNames = views.map(({ name }) => name);

/** The words that the link key `show` takes. */
export const overlayWords = [...new Set(views.flatMap(({ overlays }) => overlays.flatMap(({ show }) => show ?? [])))];

/** The studies that are solved for the compared settings too. */
export const comparedStudies = views.flatMap((view) => (view.runs === "compared" && needOf(view)) || []);

export const allTools = views.flatMap(toolsOf);

/** The options that choose what is on the page, and so outlast Reset. */
export const lastingOptions = allTools.flatMap(({ option, lasting }) => (option && lasting ? option.name : []));

export function viewNamed(name: string): View | undefined {
  return views.find((view) => view.name === name);
}

export function shownViews(state: State, model: Model): View[] {
  const wanted = state.views ?? model.defaults.views;
  return views.filter(({ name }) => wanted.includes(name));
}

/** All of a view's tools, with those that are parts of others. */
export function toolsOf({ tools, extras }: View): Tool[] {
  const withParts = (tool: Tool): Tool[] => [tool, ...(tool.parts ?? []).flatMap(withParts)];
  return [...tools, ...extras].flatMap(withParts);
}

export function sidesOf({ study }: View): Side[] {
  return study ? studies[study].sides : [];
}

/** Whether it is drawn from many trajectories, which arrive in parts. */
export function isSurvey(view: View): boolean {
  return sidesOf(view).length > 0;
}

/** Whether it surveys one parameter. The sidebar then shows the size of that survey. */
export function sweepsOne(view: View): boolean {
  return sidesOf(view).length === 1;
}

/** The study without which it has nothing to show, unless that is a survey. */
export function needOf(view: View): Verb | undefined {
  return isSurvey(view) ? undefined : view.study;
}

/** Whether its study needs a table of observations. */
export function readsData({ study }: View): boolean {
  return study !== undefined && studies[study].linked.includes("data");
}

/** The keys besides `zoom` that hold its ranges. */
export function rangeKeys({ swept }: View): ("from" | "to" | "from2" | "to2")[] {
  return (["from", "to", "from2", "to2"] as const).slice(0, 2 * swept);
}

/** The ranges that the state gives a view's axes, by their names. */
export function zoomOf({ zoom }: State, { name }: View): Record<string, Range> {
  const own = Object.entries(zoom ?? {}).filter(([key]) => key.startsWith(`${name}.`));
  return Object.fromEntries(own.map(([key, range]) => [key.slice(name.length + 1), range]));
}

export function withoutZoom(state: State, ...freed: View[]): State {
  return { zoom: keptEntries(state.zoom, (key) => !freed.some(({ name }) => key.startsWith(`${name}.`))) };
}

/** The words of the overlays that are on. */
export function shownOverlays(state: State, model: Model): string[] {
  return state.show ?? model.defaults.show ?? [];
}

/** Whether the reader has asked for an overlay. */
export function isOn({ show, beside }: Overlay, state: State, model: Model): boolean {
  if (show) return shownOverlays(state, model).includes(show);
  return shownViews(state, model).some(({ name }) => name === beside);
}

/** The overlays that are solved for a view at present. */
export function overlaysOf(view: View, state: State, model: Model): Overlay[] {
  const solvable = view.overlays.filter((overlay) => suits(overlay, model, state) && takes(overlay.study, model));
  return solvable.filter((overlay) => overlay.always || isOn(overlay, state, model));
}

/** Why those that a link has switched on are missing, if that is for the model's kinds. */
export function overlayRefusals(view: View, state: State, model: Model): string[] {
  const asked = view.overlays.filter((overlay) => overlay.show && isOn(overlay, state, model));
  const titleOf = (word = ""): string => toolsOf(view).find(({ show }) => show === word)?.name ?? word;
  return asked.map(({ show, study }) => refusal(titleOf(show), studies[study].refuses, model)).filter(Boolean);
}

/** The studies that a view shows at present, besides a survey. */
export function studiesOf(view: View, state: State, model: Model): Verb[] {
  if (viewRefusal(view, model)) return [];
  return [needOf(view) ?? [], overlaysOf(view, state, model).map(({ study }) => study)].flat();
}

function runSpec({ set, start, until, rtol, seed, starts }: State, model: Model): Spec {
  return { request: { ...model.request, set, start, until, rtol, seed }, starts };
}

/** The runs of the page's setting, and of those that are compared with it. */
export function comparedSpec(state: State, model: Model): Spec {
  return { ...runSpec(state, model), compared: comparedSettings(state, model).map((other) => runSpec(...other)) };
}

/** The part of the state that a view's picture depends on, besides its studies. */
export function specOf(view: View, state: State, model: Model): Spec {
  const runs = view.runs && { own: runSpec, compared: comparedSpec }[view.runs](state, model);
  const ranges = view.swept > 0 && {
    ...(view.swept > 1 ? planeRange : sweepRange)(state, model),
    section: state.section,
  };
  const asked = overlaysOf(view, state, model).filter((overlay) => isOn(overlay, state, model));
  const flags = asked.flatMap(({ flag }) => flag ?? []);
  const linked = view.options.map(({ name }) => name);
  const options = { ...optionsIn(state, linked), ...Object.fromEntries(flags.map((flag) => [flag, true])) };
  return { ...runs, request: { ...model.request, ...runs?.request, ...ranges }, ...options };
}
