import type { Control } from "../controls/fields";
import type { Spec } from "../solver/protocol";
import { type Model, type State, sweepRange } from "../state";
import { axesTools, curveTools, diagramTools, type ToolContext } from "./tools";

/** What the page knows of a view. Its picture comes from the entry of the same name in internal/plot. */
export interface View {
  title: string;
  hint: string;
  /** Whether it takes a whole row. */
  wide?: boolean;
  /** Whether it draws the columns of the sweep rather than the trajectories. */
  sweeps?: boolean;
  /** Whether a click starts a trajectory. */
  placesStarts?: boolean;
  /** The axes that zoom and pan. */
  zooms: ("x" | "y")[];
  /** The part of the state that its picture depends on. */
  spec(state: State, model: Model): Omit<Spec, "dark">;
  tools(context: ToolContext): Control[];
}

export function runSpec({ set, start, until, rtol, starts }: State, model: Model): Omit<Spec, "dark"> {
  return { request: { ...model.request, set, start, until, rtol }, starts };
}

export const views: Record<string, View> = {
  phase: {
    title: "Phase plane",
    placesStarts: true,
    hint: "Jumps are dashed. Click for a new start; drag a threshold.",
    zooms: ["x", "y"],
    spec: (state, model) => ({ ...runSpec(state, model), axes: state.axes, turn: state.turn }),
    tools: axesTools,
  },
  series: {
    title: "Time series",
    hint: "Drag to pan. Pinch, or scroll with Ctrl held, to zoom.",
    zooms: ["x"],
    spec: (state, model) => ({ ...runSpec(state, model), curves: state.curves }),
    tools: curveTools,
  },
  diagram: {
    title: "Orbit diagram",
    hint: "Each column shows what the motion settles on. Click one to see that orbit; zoom in for more detail.",
    wide: true,
    sweeps: true,
    zooms: ["x", "y"],
    spec: (state, model) => ({
      request: { ...model.request, ...sweepRange(state, model), section: state.section },
      plot: state.plot,
      after: state.after,
    }),
    tools: diagramTools,
  },
};

export function shownViews(state: State, model: Model): string[] {
  const wanted = state.views ?? model.defaults.views;
  return Object.keys(views).filter((name) => wanted.includes(name));
}
