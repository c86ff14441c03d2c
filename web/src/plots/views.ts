import { comparedSettings } from "../compared";
import type { Control } from "../controls/fields";
import type { Spec } from "../solver/protocol";
import type { Plan } from "../solver/survey";
import { chartRange, type Model, type State, sweepRange } from "../state";
import { basinTools, cellTools, chartAxes, chartTools } from "./grid-tools";
import type { Verb } from "./studies";
import { diagramOverlayTools, geometryTools, mapTools, orbitTools, spectrumTools } from "./study-tools";
import { basinSurvey, chartSurvey, diagramSurvey, type Size } from "./surveys";
import { axesTools, curveTools, diagramTools, type ToolContext } from "./tools";

/** What the page knows of a view. Its picture comes from the entry of the same name in internal/plot. */
export interface View {
  title: string;
  /** Its name on its switch, if the title is too long. */
  short?: string;
  hint: string;
  /** Whether it takes a whole row. */
  wide?: boolean;
  /** Whether it is the orbit diagram, whose settings the sidebar then shows. */
  sweeps?: boolean;
  /** The many trajectories that it is drawn from. */
  survey?(state: State, model: Model, size: Size): Plan;
  /** The keys besides `zoom` that hold its ranges. */
  ranges?: ("from" | "to" | "from2" | "to2")[];
  /** The study without which it has nothing to show. */
  needs?: Verb;
  /** The studies that are drawn over it as they arrive. */
  overlays?(state: State, model: Model): Verb[];
  /** Whether a click starts a trajectory. */
  placesStarts?: boolean;
  /** Whether a click moves the first start to where the solver says. */
  movesStart?: boolean;
  /** Whether the choice of logarithmic axes is not offered. */
  fixedScale?: boolean;
  /** The axes that zoom and pan. */
  zooms: ("x" | "y")[];
  /** The part of the state that its picture depends on. */
  spec(state: State, model: Model): Omit<Spec, "dark">;
  tools(context: ToolContext): Control[];
  /** The controls under the plot, for what can be added to it. */
  extras?(context: ToolContext): Control[];
}

function runSpec({ set, start, until, rtol, starts }: State, model: Model): Omit<Spec, "dark"> {
  return { request: { ...model.request, set, start, until, rtol }, starts };
}

/** The runs of the page's setting, and of those that are compared with it. */
export function comparedSpec(state: State, model: Model): Omit<Spec, "dark"> {
  return { ...runSpec(state, model), compared: comparedSettings(state, model).map((other) => runSpec(...other)) };
}

function modelSpec(_: State, model: Model): Omit<Spec, "dark"> {
  return { request: model.request };
}

function when(holds: boolean | undefined, verb: Verb): Verb[] {
  return holds ? [verb] : [];
}

export const views: Record<string, View> = {
  phase: {
    title: "Phase plane",
    placesStarts: true,
    hint: "Jumps are dashed. Click for a new start.",
    zooms: ["x", "y"],
    spec: (state, model) => ({
      ...comparedSpec(state, model),
      axes: state.axes,
      turn: state.turn,
      equilibria: state.show?.includes("equilibria"),
    }),
    overlays: (state, model) => [
      "verdict",
      "equilibria",
      ...when(state.show?.includes("tangency"), "tangency"),
      ...when(shownViews(state, model).includes("orbits"), "orbit"),
    ],
    tools: axesTools,
    extras: geometryTools,
  },
  series: {
    title: "Time series",
    hint: "Drag to pan. Pinch, or scroll with Ctrl held, to zoom.",
    zooms: ["x"],
    spec: (state, model) => ({ ...comparedSpec(state, model), curves: state.curves }),
    tools: curveTools,
  },
  diagram: {
    title: "Orbit diagram",
    hint: "Each column shows what the motion settles on. Click one to see that orbit; zoom in for more detail.",
    wide: true,
    sweeps: true,
    survey: diagramSurvey,
    ranges: ["from", "to"],
    zooms: ["x", "y"],
    spec: (state, model) => ({
      request: { ...model.request, ...sweepRange(state, model), section: state.section },
      plot: state.plot,
      after: state.after,
      under: state.under,
    }),
    overlays: (state) => when(state.show?.includes("branches"), "branch"),
    tools: diagramTools,
    extras: diagramOverlayTools,
  },
  chart: {
    title: "Parameter chart",
    short: "Chart",
    hint: "Each point shows what the motion settles on. Click to set both parameters.",
    survey: chartSurvey,
    ranges: ["from", "to", "from2", "to2"],
    fixedScale: true,
    zooms: ["x", "y"],
    spec: (state, model) => ({ request: { ...model.request, ...chartRange(state, model) }, color: state.color }),
    tools: chartTools,
    extras: chartAxes,
  },
  basins: {
    title: "Basins of attraction",
    short: "Basins",
    hint: "Dots are the attractors’ returns. Click for a new start.",
    survey: basinSurvey,
    placesStarts: true,
    fixedScale: true,
    zooms: ["x", "y"],
    spec: runSpec,
    tools: basinTools,
    extras: cellTools,
  },
  map: {
    title: "Return map",
    hint: "The cobweb follows the first start; click to start elsewhere. Filled points are stable orbits, open ones unstable or neutral.",
    wide: true,
    needs: "map",
    movesStart: true,
    zooms: ["x"],
    spec: comparedSpec,
    tools: mapTools,
  },
  orbits: {
    title: "Periodic orbits",
    hint: "An orbit is stable if all its multipliers lie inside the circle. In the phase plane, unstable orbits are dashed.",
    wide: true,
    needs: "orbit",
    fixedScale: true,
    zooms: [],
    spec: modelSpec,
    tools: orbitTools,
  },
  lyapunov: {
    title: "Lyapunov exponents",
    short: "Lyapunov",
    hint: "How fast neighbouring motions part. A positive exponent means chaos.",
    wide: true,
    needs: "lyapunov",
    fixedScale: true,
    zooms: [],
    spec: modelSpec,
    tools: () => [],
  },
  spectrum: {
    title: "Power spectrum",
    short: "Spectrum",
    hint: "A cycle gives sharp peaks at the multiples of one frequency; chaos gives a broad band.",
    wide: true,
    needs: "spectrum",
    fixedScale: true,
    zooms: ["x"],
    spec: modelSpec,
    tools: spectrumTools,
  },
};

/** The studies that a view shows at present. */
export function studiesOf(view: View, state: State, model: Model): Verb[] {
  return [...(view.needs ? [view.needs] : []), ...(view.overlays?.(state, model) ?? [])];
}

export function shownViews(state: State, model: Model): string[] {
  const wanted = state.views ?? model.defaults.views;
  return Object.keys(views).filter((name) => wanted.includes(name));
}
