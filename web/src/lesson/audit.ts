// The author's check: solves every question, and finds the faults that reading alone cannot.
import { check } from "../check";
import { type Model, modelFrom } from "../state";
import { messageOf } from "../text";
import type { Fault, Goal, Lesson, Question, Setting } from "./lesson";
import { describe, expected, mark, modelOf, type Solver, stateOf } from "./marking";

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

async function auditQuestion(question: Question, solver: Solver): Promise<void> {
  if (question.kind === "goal") return auditGoal(question, solver);
  const { answer, choices = [], gap } = await expected(question, solver);
  if (gap) refuse(gap);
  if (question.kind === "number") {
    if (question.within.relative && Math.abs(Number(answer)) < 1e-9)
      refuse("The answer is zero or nearly so. Give an absolute tolerance, as in “within: 0.01”.");
    return;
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
