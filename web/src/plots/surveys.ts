// The surveys that a state asks for: one each for the orbit diagram, the chart and the basins.
import { mostColumns, tooMuchKept, tooMuchWork } from "../solver/limits";
import type { Plan, Side } from "../solver/survey";
import {
  basinAxes,
  chartRange,
  defaultsOf,
  keptEntries,
  type Model,
  type Range,
  type State,
  sweepRange,
} from "../state";
import { setting, sweptSetting } from "./studies";

/** The room for a picture, in CSS pixels. */
export interface Size {
  width: number;
  height: number;
}

const mostCells = 512;

function measuresFor(keys: string[]): string[] {
  return [...new Set(keys.map((key) => (key === "lyapunov" ? key : "statistics")))];
}

function ends({ from, to }: { from: number; to: number }): Range {
  return [from, to];
}

function refusal(reasons: [boolean, string][]): string | undefined {
  return reasons.find(([holds]) => holds)?.[1];
}

export function diagramSurvey(state: State, model: Model, { width }: Size): Plan {
  const { param, from, to } = sweepRange(state, model);
  const { transient, keep = defaultsOf(state, model).keep, under = [], points } = state;
  const count = points ?? 2 ** Math.round(Math.log2(Math.max(width, 256)));
  return {
    request: { study: "sweep", ...sweptSetting(state, model), transient, keep, measure: measuresFor(under) },
    sides: [{ range: [from, to], home: ends(sweepRange({ param }, model)), count, exact: points !== undefined }],
    refusal:
      refusal([
        [!param, "This model has no parameter to sweep."],
        [from === to, "The two ends of the orbit diagram must differ."],
        [count < 2 || count > mostColumns, `An orbit diagram needs from 2 to ${mostColumns} columns.`],
      ]) ??
      tooMuchKept(count, keep) ??
      tooMuchWork(count, (transient ?? model.defaults.transient) + keep),
  };
}

/** A cell is a few pixels wide, and their number stays within what is solved in seconds. */
function cellsAlong({ cells }: State, pixels: number): Pick<Side, "count" | "exact"> {
  return { count: cells ?? (pixels < 300 ? 64 : 128), exact: cells !== undefined };
}

function badCells({ cells = 2 }: State): [boolean, string] {
  return [cells < 2 || cells > mostCells, `There must be from 2 to ${mostCells} cells along a side.`];
}

function tooLong(state: State, width: number, height: number): string | undefined {
  const { transient = 0, keep = 0 } = state;
  return tooMuchWork(cellsAlong(state, width).count * cellsAlong(state, height).count, transient + keep);
}

export function chartSurvey(state: State, model: Model, { width, height }: Size): Plan {
  const { param, from, to, param2, from2, to2 } = chartRange(state, model);
  const usual = chartRange({ param, param2 }, model);
  const { transient, keep, color } = state;
  const swept = sweptSetting(state, model);
  const set = keptEntries(swept.set, (name) => name !== param2);
  const measure = measuresFor(color && color !== "order" ? [color] : []);
  return {
    request: { study: "chart", ...swept, set, param2, transient, keep, measure },
    sides: [
      { range: [from, to], home: ends(usual), ...cellsAlong(state, width) },
      { range: [from2, to2], home: [usual.from2, usual.to2], ...cellsAlong(state, height) },
    ],
    refusal:
      refusal([
        [!param2, "A chart needs a model with two parameters."],
        [from === to || from2 === to2, "The two ends of each axis of the chart must differ."],
        badCells(state),
      ]) ?? tooLong(state, width, height),
  };
}

export function basinSurvey(state: State, model: Model, { width, height }: Size): Plan {
  const [param, param2] = basinAxes(state, model);
  const { transient, keep, zoom } = state;
  const given = setting(state, model);
  // Without the two start values that vary, so that moving a start computes nothing afresh.
  const init = keptEntries(given.init, (name) => name !== param && name !== param2);
  return {
    request: { study: "basins", ...given, start: undefined, init, param, param2, transient, keep },
    sides: [
      { range: zoom?.[`basins.${param}`], ...cellsAlong(state, width) },
      { range: zoom?.[`basins.${param2}`], ...cellsAlong(state, height) },
    ],
    refusal:
      refusal([[!param2, "Basins need a model with two variables."], badCells(state)]) ?? tooLong(state, width, height),
  };
}
