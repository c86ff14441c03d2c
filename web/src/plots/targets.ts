// What the keyboard can move in a plot. As for the pointer, it follows from the axes and the handles.
import type { Axis, Handle, Panel } from "../solver/protocol";
import { type Model, parameterValue, type State, type Values, valueIn, withStart } from "../state";
import { sharesIn, valueAt } from "./scale";

/** A start, a threshold, or the present setting in the orbit diagram or the chart. */
export interface Target {
  name: string;
  panel: Panel;
  /** What it moves along each axis of the panel: a name, and its present value. */
  along: Partial<Record<"x" | "y", { name: string; value: number }>>;
  /** Whether it must stay in view, since the axes do not follow it. */
  confined: boolean;
  change(values: Values): State;
}

export function targetsOf(panels: Panel[], handles: Handle[], state: State, model: Model): Target[] {
  const parameter = (name: string): { name: string; value: number } => ({
    name,
    value: parameterValue(state, model, name) ?? 0,
  });
  const change = (values: Values): State => ({ set: { ...state.set, ...values } });
  const targets: Target[] = [];
  for (const handle of handles) {
    const panel = panels[handle.panel];
    if (panel && handle.parameter && handle.axis) {
      const along = { [handle.axis]: parameter(handle.parameter) };
      targets.push({ name: `Threshold ${handle.parameter}`, panel, along, confined: false, change });
    } else if (panel) {
      targets.push(start(panel, handle, state));
    }
  }
  const panel = panels.find(({ x }) => x.role === "parameter");
  if (panel) {
    const crossed = panel.y.role === "parameter";
    const along = { x: parameter(panel.x.name), ...(crossed && { y: parameter(panel.y.name) }) };
    targets.push({ name: crossed ? "Chosen cell" : "Chosen column", panel, along, confined: true, change });
  }
  return targets;
}

function start(panel: Panel, handle: Handle, state: State): Target {
  const shares = sharesIn(panel, { x: handle.left, y: handle.top });
  const coordinate = (axis: Axis, share: number): Target["along"]["x"] =>
    axis.role === "variable"
      ? { name: axis.name, value: valueIn(state.starts?.[handle.start], axis.name) ?? valueAt(axis, share) }
      : undefined;
  return {
    name: `Start ${handle.start + 1}`,
    panel,
    along: { x: coordinate(panel.x, shares.x), y: coordinate(panel.y, shares.y) },
    confined: false,
    change: (values) => withStart(state, handle.start, values),
  };
}
