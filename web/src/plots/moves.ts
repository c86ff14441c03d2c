// What pointing at a plot does to the state. It follows from the roles of the axes, not from the view.
import type { Handle, Panel, Point, View } from "../solver/protocol";
import { type State, type Values, withStart } from "../state";
import { rangeAt, sharesIn, valueAt } from "./scale";

const sides = ["x", "y"] as const;

/** The values at a point of those axes of a panel that are variables. */
export function variablesAt(panel: Panel, at: Point): Values {
  const shares = sharesIn(panel, at);
  const chosen = sides.filter((side) => panel[side].role === "variable");
  return Object.fromEntries(
    chosen.map((side) => [panel[side].name, valueAt(panel[side], Math.min(Math.max(shares[side], 0), 1))]),
  );
}

export function dragHandle(state: State, panel: Panel, handle: Handle, at: Point): State {
  if (!handle.parameter || !handle.axis) return withStart(state, handle.start, variablesAt(panel, at));
  return { set: { ...state.set, [handle.parameter]: valueAt(panel[handle.axis], sharesIn(panel, at)[handle.axis]) } };
}

/** Magnifies a panel by a factor, and carries what lay under `from` to `to`. */
export function reframe(
  state: State,
  view: string,
  zooms: View["zooms"],
  panel: Panel,
  from: Point,
  to: Point,
  factor: number,
): State {
  const change: State = {};
  for (const side of zooms) {
    const axis = panel[side];
    const low = sharesIn(panel, from)[side] - sharesIn(panel, to)[side] / factor;
    const [min, max] = rangeAt(axis, low, 1 / factor);
    const showable = max - min > 1e-12 * Math.abs(max) && Number.isFinite(max - min) && (!axis.log || min > 0);
    if (!showable || (min === axis.min && max === axis.max)) continue;
    if (axis.role === "parameter")
      Object.assign(change, side === "x" ? { from: min, to: max } : { from2: min, to2: max });
    else change.zoom = { ...state.zoom, ...change.zoom, [`${view}.${axis.name}`]: [min, max] };
  }
  return change;
}

export function turn([yaw = 0, pitch = 0]: number[], from: Point, to: Point): State {
  const degreesPerPixel = 0.5;
  const tilted = Math.min(Math.max(pitch + degreesPerPixel * (to.y - from.y), 0), 85);
  return { turn: [Math.round(yaw - degreesPerPixel * (to.x - from.x)) % 360, Math.round(tilted)] };
}
