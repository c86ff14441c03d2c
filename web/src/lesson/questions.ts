// Reads the three kinds of question.
import { itemsOf, readLink } from "../link";
import type { Values } from "../state";
import { parseNumber } from "../text";
import { compute } from "./arithmetic";
import { Faulty, type Keys, type Shelf } from "./keys";
import type { Choice, Goal, NumberQuestion, Prediction, Question, Target } from "./lesson";

const pointTypes = [
  "fold",
  "transcritical",
  "pitchfork",
  "hopf",
  "flip",
  "torus",
  "grazing",
  "boundary",
  "homoclinic",
  "heteroclinic",
  "saddle-node",
];

/** What all kinds have, before their keys are read. */
export type Common = Pick<Question, "id" | "line" | "prompt" | "hints" | "solution">;

function refuse(message: string): never {
  throw new Error(message);
}

function count(text: string): number {
  return /^[1-9]\d{0,2}$/.test(text) ? Number(text) : refuse(`“${text}” should be a whole number from 1 to 999.`);
}

function conditionsIn(text: string): string[] {
  const conditions = itemsOf(text.replace(/\sand\s/g, ",")).map((condition) => condition.trim());
  return conditions.length > 0 ? conditions : refuse("A condition is missing, such as “peak.x < 0.3”.");
}

const choicePattern = /^[-*] \[([ xX])\] +(.*)((?:\n+(?: {2}|\t).*)*)\n?/gm;

function choiceOf([, tick, line = "", reply = ""]: string[]): Choice {
  const [, text = line, conditions] = /^(.*)\{(?:when\s([^{}]*)|otherwise)\}\s*$/.exec(line) ?? [];
  if (/\{(when\s|otherwise\})/.test(text + reply))
    refuse("{when …} and {otherwise} must end the first line of their choice.");
  const when = conditions !== undefined ? conditionsIn(conditions) : text === line ? undefined : "otherwise";
  const indent = /^[ \t]+(?=\S)/m.exec(reply)?.[0] ?? "";
  return { text: text.trim(), reply: reply.replaceAll(`\n${indent}`, "\n").trim(), ticked: tick !== " ", when };
}

function prediction(common: Common, keys: Keys, shelf: Shelf): Omit<Prediction, "marks"> {
  const choices = [...common.prompt.matchAll(choicePattern)].map(choiceOf);
  const setting = keys.setting(shelf);
  if (choices.length < 2)
    refuse("A prediction needs at least two choices, each on a line that begins “- [ ]” or “- [x]”.");
  if (!choices.some(({ ticked, when }) => ticked || when)) refuse("No choice is right. Tick one, as in “- [x]”.");
  if (!setting && choices.some(({ when }) => Array.isArray(when))) refuse("{when …} needs a line “model: NAME”.");
  const prompt = common.prompt.replace(choicePattern, "").trim();
  return { ...common, kind: "predict", prompt, choices, setting, attempts: 1 };
}

function tolerance(text: string): NumberQuestion["within"] {
  const relative = text.endsWith("%");
  const amount = parseNumber(text.replace(/%$/, "")) ?? -1;
  if (amount < 0) refuse(`“${text}” should be a tolerance such as 2% or 0.05.`);
  return { amount: relative ? amount / 100 : amount, relative };
}

function givenValue(text: string, values: Values): number {
  try {
    return compute(text, values);
  } catch (error) {
    return refuse(`${(error as Error).message} A measure or a bifurcation needs a line “model: NAME”.`);
  }
}

function targetOf(text: string, keys: Keys, values: Values): Target {
  if (!keys.has("model")) return { kind: "given", value: givenValue(text, values) };
  const [, word, param] = /^(\p{L}[\p{L}-]*\p{L})\s+([\p{L}_][\p{L}\d_]*)$/u.exec(text) ?? [];
  if (!word || !param) return { kind: "measure", measure: text };
  const type = word.toLowerCase();
  if (!pointTypes.includes(type))
    refuse(`There is no bifurcation “${word}”. The choices are: ${pointTypes.join(", ")}.`);
  return {
    kind: "point",
    type,
    param,
    which: keys.take("which", (which) => (which === "last" ? which : count(which))),
  };
}

function numberQuestion(common: Common, keys: Keys, shelf: Shelf, values: Values): Omit<NumberQuestion, "marks"> {
  const target = keys.take("answer", (text) => targetOf(text, keys, values));
  if (target?.kind === "point") keys.suggest("param", target.param);
  const own = {
    within: keys.take("within", tolerance) ?? tolerance("2%"),
    unit: keys.take("unit", String) ?? "",
    attempts: keys.take("attempts", count) ?? Number.POSITIVE_INFINITY,
    plotted: keys.has("view"),
    setting: keys.setting(shelf),
  };
  return { ...common, ...own, kind: "number", target: target ?? refuse("This question needs a line “answer: …”.") };
}

function valuesIn(text: string): Values {
  const { set } = readLink(`set=${text.replace(/\s/g, "")}`, () => refuse(`“${text}” should be pairs such as q:14.`));
  return set ?? {};
}

function goal(common: Common, keys: Keys, shelf: Shelf): Omit<Goal, "marks"> {
  const conditions = keys.takeAll("goal").flatMap(({ value, line }) => {
    const [, text = value, wording = ""] = /^([^"“]*)["“](.*)["”]$/.exec(value) ?? [];
    const listed = conditionsIn(text);
    if (wording && listed.length > 1) throw new Faulty(line, "Give each worded condition a “goal” line of its own.");
    return listed.map((condition) => ({ condition, wording }));
  });
  const solvedBy = keys.take("solved-by", valuesIn);
  const attempts = keys.take("attempts", count) ?? Number.POSITIVE_INFINITY;
  const setting = keys.setting(shelf) ?? refuse("A goal needs a line “model: NAME”.");
  const { controls = [] } = readLink(setting.link, refuse);
  if (conditions.length === 0) refuse("A goal needs a line such as “goal: peak.x < 0.3”.");
  if (controls.length === 0) refuse("A goal needs the sliders that may be moved, as in “controls: h, p”.");
  const stray = Object.keys(solvedBy ?? {}).find((name) => !controls.includes(name));
  if (stray) refuse(`“solved-by” sets ${stray}, which is not among the controls.`);
  return { ...common, kind: "goal", conditions, controls, solvedBy, attempts, setting };
}

export function questionOf(kind: string, common: Common, keys: Keys, shelf: Shelf, values: Values): Question {
  if (!/^[A-Za-z\d-]{1,24}$/.test(common.id))
    refuse(`A question needs an ID of up to 24 letters, digits and hyphens, as in “::: ${kind} first”.`);
  const marks = keys.take("marks", count) ?? 1;
  const read = kind === "predict" ? prediction : kind === "goal" ? goal : numberQuestion;
  return { ...read(common, keys, shelf, values), marks };
}
