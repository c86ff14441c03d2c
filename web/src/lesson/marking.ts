// Asks the solver what is right. It needs no DOM. A fault of the lesson, such as an unknown measure, is thrown.
import { type Description, type Request, studies, type Verb } from "../generated";
import { readLink } from "../link";
import { keptEntries, optionsIn, type State, type Values, valueIn } from "../state";
import { sentence } from "../text";
import { readNumber, written } from "./arithmetic";
import type { Answer, Goal, NumberQuestion, Prediction, Question, Setting, Target } from "./lesson";

export interface Solver {
  solve<Result>(request: Request): Promise<Result>;
}

/** A measure's value, which is null at a gap. */
export interface Measured {
  measure: string;
  value: number | null;
  gap?: string;
}

/** A condition with the present values of its sides. */
export interface Reading {
  condition: string;
  left: Measured;
  relation: string;
  right: Measured;
  holds: boolean;
}

export interface Expected {
  /** A right answer: the first right choice's index, the number, or the goal's `solved-by`. */
  answer?: Answer;
  /** The indices of all right choices of a prediction. */
  choices?: number[];
  /** Why there is no answer. */
  gap?: string;
}

export interface Marked {
  /** It is undecided if the solver cannot tell, or a number cannot be read. That spends no attempt. */
  outcome: "right" | "wrong" | "undecided";
  /** A sentence for the student. An undecided answer always has one. */
  reason?: string;
}

export function stateOf({ link }: Setting): State {
  return readLink(`${link}&end`, () => {});
}

export function modelOf(setting: Setting): Pick<Request, "model" | "source"> {
  return setting.source === undefined ? { model: stateOf(setting).model } : { source: setting.source };
}

/** The setting's options, as far as the study takes them. */
function requestFor(study: Verb, setting: Setting, moved: Values = {}): Request {
  const state = stateOf(setting);
  const own = { ...optionsIn(state, studies[study].linked), set: { ...state.set, ...moved }, init: state.starts?.[0] };
  return { study, ...modelOf(setting), ...own };
}

export function describe(setting: Setting, solver: Solver): Promise<Description> {
  return solver.solve({ study: studies.describe.name, ...modelOf(setting) });
}

/** Sides that differ by less than this share of their size differ by the solver's rounding. */
const tie = 1e-8;

/** A slider stops at round values, so a student often lands exactly on a bound. Rounding must not decide there. */
function withTies(reading: Reading): Reading {
  const { left, relation, right } = reading;
  if (left.value === null || right.value === null) return reading;
  if (Math.abs(left.value - right.value) > tie * Math.abs(right.value)) return reading;
  return { ...reading, left: { ...left, value: right.value }, holds: relation.endsWith("=") };
}

async function judge(conditions: string[], setting: Setting, solver: Solver, moved?: Values): Promise<Reading[]> {
  const request = { ...requestFor(studies.evaluate.name, setting, moved), conditions };
  return (await solver.solve<{ conditions: Reading[] }>(request)).conditions.map(withTies);
}

/** Why a condition can be judged neither way, if that is so. */
export function gapOf({ left, right }: Reading): string | undefined {
  return [left, right].filter(({ value }) => value === null).map(lacking)[0];
}

function lacking({ measure, gap }: Measured): string {
  return sentence(`There is no value of ${measure}${gap ? `: ${gap}` : ""}`);
}

/** Conditions fail together if one of them fails, whatever the gaps in the others. */
function together(readings: Reading[]): Marked {
  if (readings.some((reading) => !reading.holds && !gapOf(reading))) return { outcome: "wrong" };
  const reason = readings.map(gapOf).find(Boolean);
  return reason ? { outcome: "undecided", reason } : { outcome: "right" };
}

async function rightChoices({ choices, setting }: Prediction, solver: Solver): Promise<Expected> {
  const judged: Marked[] = [];
  for (const { when, ticked } of choices) {
    if (Array.isArray(when) && setting) judged.push(together(await judge(when, setting, solver)));
    else judged.push({ outcome: ticked && !when ? "right" : "wrong" });
  }
  const gap = judged.find(({ reason }) => reason)?.reason;
  let right = judged.flatMap(({ outcome }, index) => (outcome === "right" ? [index] : []));
  if (right.length === 0 && !gap) right = choices.flatMap(({ when }, index) => (when === "otherwise" ? [index] : []));
  if (right.length > 0) return { answer: right[0], choices: right };
  return { gap: gap ?? "None of the choices holds for these values." };
}

interface Point {
  type: string;
  value: number;
  visible?: boolean;
}

/** Points that are closer than this share of their size are one, such as a Hopf point and the birth of its cycle. */
const samePoint = 1e-5;

async function pointOf(
  { type, param, which }: Target & { kind: "point" },
  setting: Setting,
  solver: Solver,
): Promise<Expected> {
  const { set, ...request } = requestFor(studies.branch.name, setting);
  const swept = stateOf(setting).param;
  if (swept !== param) throw new Error(`The answer is a value of ${param}, but “param” is ${swept}.`);
  const result = await solver.solve<{ points: Point[]; equilibria?: { points: Point[] } }>({
    ...request,
    set: keptEntries(set, (name) => name !== param),
    // In a link these are the diagram's columns.
    points: undefined,
  });
  const values = [...(result.equilibria?.points ?? []), ...result.points.filter(({ visible }) => visible)]
    .filter((point) => point.type === type)
    .map(({ value }) => value)
    .sort((a, b) => a - b)
    .filter((value, index, all) => !(value - (all[index - 1] ?? Number.NaN) <= samePoint * Math.abs(value)));
  if (which === undefined && values.length > 1) {
    const listed = values.map((value) => written(value, 4)).join(", ");
    throw new Error(`There are ${type} points at ${param} = ${listed}. Choose one by “which”, or by “from” and “to”.`);
  }
  const answer = values.at(which === "last" ? -1 : (which ?? 1) - 1);
  if (answer !== undefined) return { answer };
  return {
    gap: `The solver finds ${values.length ? `only ${values.length}` : "no"} such point${values.length > 1 ? "s" : ""} in the range of ${param}.`,
  };
}

/** `changes` overrides the setting's options. */
export async function measure(
  name: string,
  setting: Setting,
  solver: Solver,
  changes: Pick<State, "keep" | "seed"> = {},
): Promise<Measured> {
  const request = { ...requestFor(studies.evaluate.name, setting), ...changes, measures: [name] };
  return (await solver.solve<{ measures: [Measured] }>(request)).measures[0];
}

async function rightNumber({ target, setting }: NumberQuestion, solver: Solver): Promise<Expected> {
  if (target.kind === "given") return { answer: target.value };
  if (!setting) throw new Error("This question has no model.");
  if (target.kind === "point") return pointOf(target, setting, solver);
  const measured = await measure(target.measure, setting, solver);
  return measured.value === null ? { gap: lacking(measured) } : { answer: measured.value };
}

const known = new WeakMap<Question, Promise<Expected>>();

/** What is right. It is solved once for each question. */
export function expected(question: Question, solver: Solver): Promise<Expected> {
  if (question.kind === "goal")
    return Promise.resolve(question.solvedBy ? { answer: question.solvedBy } : { gap: "The goal has no “solved-by”." });
  const solving =
    known.get(question) ??
    (question.kind === "predict" ? rightChoices(question, solver) : rightNumber(question, solver));
  known.set(question, solving);
  solving.catch(() => known.delete(question));
  return solving;
}

/** A goal's conditions when its sliders have some values. Any other parameters stay as the question sets them. */
export function readings(goal: Goal, values: Values, solver: Solver): Promise<Reading[]> {
  const moved = keptEntries(values, (name) => goal.controls.includes(name));
  const conditions = goal.conditions.map(({ condition }) => condition);
  return judge(conditions, goal.setting, solver, moved);
}

async function markGoal(goal: Goal, values: Values, solver: Solver): Promise<Marked> {
  // A slider's field takes any number, such as a spray that kills more than all.
  for (const { name, min, max, value: usual } of (await describe(goal.setting, solver)).parameters) {
    const start = valueIn(stateOf(goal.setting).set, name) ?? usual;
    const [low, high, value = start] = [Math.min(min, start), Math.max(max, start), valueIn(values, name)];
    if (goal.controls.includes(name) && (value < low || value > high))
      return { outcome: "wrong", reason: `Keep ${name} between ${written(low)} and ${written(high)}.` };
  }
  return together(await readings(goal, values, solver));
}

/** Below this the solver's value is a rounded zero, of which no percentage makes sense. */
const nought = 1e-12;

/** How far an answer may be from the right one. */
export function allowance({ amount, relative }: NumberQuestion["within"], right: number): number {
  return relative ? amount * Math.abs(right) : amount;
}

function markNumber({ within }: NumberQuestion, given: number, right: number): Marked {
  const allowed = allowance(within, right);
  // The slack keeps a number at the very edge from failing by the solver's last digits.
  if (Math.abs(given - right) <= allowed + 1e-9 * Math.abs(right)) return { outcome: "right" };
  const scaleless = within.relative || within.amount === 0;
  if (given === 0 && scaleless && Math.abs(right) < nought) return { outcome: "right" };
  if (Math.abs(given + right) <= allowed) return { outcome: "wrong", reason: "Check the sign." };
  const near = Math.abs(given - right) <= 3 * allowed;
  return near ? { outcome: "wrong", reason: "It is close, but not within the tolerance." } : { outcome: "wrong" };
}

export async function mark(question: Question, answer: Answer, solver: Solver): Promise<Marked> {
  if (question.kind === "goal") return markGoal(question, answer as Values, solver);
  let given: number;
  try {
    given = typeof answer === "number" ? answer : readNumber(String(answer));
  } catch (error) {
    return { outcome: "undecided", reason: (error as Error).message };
  }
  const { answer: right, choices, gap } = await expected(question, solver);
  if (typeof right !== "number") return { outcome: "undecided", reason: gap };
  if (question.kind === "number") return markNumber(question, given, right);
  return { outcome: choices?.includes(given) ? "right" : "wrong" };
}
