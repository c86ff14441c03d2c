// The author's check: solves every question, and finds the faults that reading alone cannot.
import { check } from "../check";
import { limits } from "../generated";
import { type Model, modelFrom, seedOf } from "../state";
import { messageOf } from "../text";
import { written } from "./arithmetic";
import type { Fault, Goal, Lesson, NumberQuestion, Question, Setting } from "./lesson";
import { allowance, describe, expected, mark, measure, modelOf, type Solver, stateOf } from "./marking";

function refuse(message: string): never {
  throw new Error(message);
}

async function loaded(setting: Setting, solver: Solver): Promise<Model> {
  const others = new Map<string, Model>();
  for (const { model } of stateOf(setting).compared ?? [])
    if (model) others.set(model, await loaded({ title: "", link: `model=${model}` }, solver));
  const description = await describe(setting, solver).catch((error) =>
    refuse(error.line ? `In line ${error.line} of its model: ${messageOf(error)}` : messageOf(error)),
  );
  return modelFrom(description, modelOf(setting), others);
}

async function auditGoal(goal: Goal, solver: Solver): Promise<void> {
  if ((await mark(goal, {}, solver)).outcome === "right") refuse("The goal is met before any slider is moved.");
  if (!goal.solvedBy) refuse("Add “solved-by” with values that meet the goal, so that it is known to be possible.");
  const { outcome, reason = "" } = await mark(goal, goal.solvedBy, solver);
  if (outcome !== "right") refuse(`The values in “solved-by” do not meet the goal. ${reason}`.trim());
}

/** How many returns a second estimate takes at least: ten times the usual. */
const manyReturns = 4000;

/** In chaos and under chance a measure is an estimate, against which the true value may be marked wrong. */
async function auditEstimate(
  { target, setting, within }: NumberQuestion,
  answer: number,
  solver: Solver,
): Promise<void> {
  if (target.kind !== "measure" || !setting) return;
  const state = stateOf(setting);
  const keep = Math.min(Math.max(manyReturns, 4 * (state.keep ?? 0)), limits.keptPoints);
  const { value } = await measure(target.measure, setting, solver, { keep, seed: seedOf(state) ^ 1 });
  if (value === null || Math.abs(value - answer) <= allowance(within, answer) / 2 + 1e-9 * Math.abs(answer)) return;
  refuse(
    `The answer is an estimate, too rough for its tolerance: ${written(answer, 4)} now, and ${written(value, 4)} on a second try. ` +
      "Widen “within”, or raise “keep” (in chaos) or “paths” (under chance).",
  );
}

async function auditQuestion(question: Question, solver: Solver): Promise<void> {
  if (question.kind === "goal") return auditGoal(question, solver);
  const { answer, choices = [], gap } = await expected(question, solver);
  if (gap) refuse(gap);
  if (question.kind === "number") {
    if (question.within.relative && Math.abs(Number(answer)) < 1e-9)
      refuse("The answer is zero or nearly so. Give an absolute tolerance, as in “within: 0.01”.");
    return auditEstimate(question, Number(answer), solver);
  }
  const belied = question.choices.find(({ ticked }, index) => ticked && !choices.includes(index));
  if (belied) refuse(`The choice “${belied.text}” is ticked, but the solver finds it wrong.`);
  if (choices.length === question.choices.length) refuse("Every choice is right.");
}

/** The lesson's own faults, and those that the solver finds for its seed, by line. */
export async function auditLesson(lesson: Lesson, solver: Solver): Promise<Fault[]> {
  const faults = [...lesson.faults];
  for (const block of lesson.blocks) {
    if (block.kind === "prose") continue;
    try {
      if (block.setting) check(stateOf(block.setting), await loaded(block.setting, solver), refuse);
      if (block.kind !== "plot") await auditQuestion(block, solver);
    } catch (error) {
      faults.push({ line: block.line, message: messageOf(error) });
    }
  }
  return faults.sort((a, b) => a.line - b.line);
}
