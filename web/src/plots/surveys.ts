// The survey that a state asks of a view: along one side or over two, of parameters or of start values.
import { limits, type Verb, type View } from "../generated";
import { tooMuchKept, tooMuchWork } from "../solver/limits";
import type { Plan, Side } from "../solver/survey";
import { defaultsOf, type Model, planeRange, type State, startPlane, variesStarts } from "../state";
import { measureOptions } from "./measures";
import { requestOf } from "./studies";
import { isSurvey, sweepsOne, zoomOf } from "./views";

/** The room for a picture, in CSS pixels. */
export interface Size {
  width: number;
  height: number;
}

/** What varies along a side, and between which ends. Without a name, the model has nothing to vary there. */
type Extent = Pick<Side, "range" | "home"> & { name?: string };

/** Returns nothing for a view that is no survey. */
export function planOf(view: View, state: State, model: Model, size: Size): Plan | undefined {
  if (!view.study || !isSurvey(view)) return undefined;
  const line = sweepsOne(view);
  const extents = extentsOf(view, view.study, state, model).slice(0, line ? 1 : 2);
  const sides = extents.map(({ range, home }, index) => ({
    range,
    home,
    ...(line ? columns(state, size.width) : cells(state, index === 0 ? size.width : size.height)),
  }));
  const keep = state.keep ?? (line ? defaultsOf(state, model).keep : undefined);
  const lacking = extents.some(({ name }) => !name)
    ? (view.lacking ?? "This model has too little to vary.")
    : undefined;
  const noun = view.noun ?? view.title.toLowerCase();
  const [across, up] = sides;
  return {
    request: requestOf(view.study, state, model, { keep, ...measureOptions(view, state) }),
    sides,
    refusal:
      lacking ??
      (up
        ? planeRefusal(noun, sides, (state.transient ?? 0) + (keep ?? 0))
        : across && lineRefusal(noun, across, state.transient ?? model.defaults.transient, keep ?? 0)),
  };
}

function extentsOf(view: View, verb: Verb, state: State, model: Model): Extent[] {
  if (variesStarts(verb)) {
    const [names, zoom] = [startPlane(state, model), zoomOf(state, view)];
    return [names[0], names[1]].map((name) => ({
      name,
      range: name && Object.hasOwn(zoom, name) ? zoom[name] : undefined,
    }));
  }
  const { param, from, to, param2, from2, to2 } = planeRange(state, model);
  const usual = planeRange({ param, param2 }, model);
  return [
    { name: param, range: [from, to], home: [usual.from, usual.to] },
    { name: param2, range: [from2, to2], home: [usual.from2, usual.to2] },
  ];
}

/** About a column to a pixel. */
function columns({ points }: State, pixels: number): Pick<Side, "count" | "exact"> {
  return { count: points ?? 2 ** Math.round(Math.log2(Math.max(pixels, 256))), exact: points !== undefined };
}

/** A cell is a few pixels wide, and their number stays within what is solved in seconds. */
function cells({ cells }: State, pixels: number): Pick<Side, "count" | "exact"> {
  return { count: cells ?? (pixels < 300 ? 64 : 128), exact: cells !== undefined };
}

function isPoint({ range }: Side): boolean {
  return range !== undefined && range[0] === range[1];
}

function lineRefusal(noun: string, side: Side, transient: number, keep: number): string | undefined {
  const { count } = side;
  if (isPoint(side)) return `The two ends of the ${noun} must differ.`;
  if (count < 2 || count > limits.columns)
    return `${/^[aeiou]/.test(noun) ? "An" : "A"} ${noun} needs from 2 to ${limits.columns} columns.`;
  return tooMuchKept(count, keep) ?? tooMuchWork(count, transient + keep);
}

function planeRefusal(noun: string, sides: Side[], returns: number): string | undefined {
  if (sides.some(isPoint)) return `The two ends of each axis of the ${noun} must differ.`;
  if (sides.some(({ count }) => count < 2 || count > limits.cells))
    return `There must be from 2 to ${limits.cells} cells along a side.`;
  const nodes = sides.reduce((product, { count }) => product * count, 1);
  return tooMuchWork(nodes, returns);
}
