// What a lesson is, once its text has been read for one seed. docs/lessons.md describes the text.
import type { Values } from "../state";

/** The version of the format. */
export const formatVersion = 1;

export interface Fault {
  /** Counted from 1. */
  line: number;
  message: string;
}

export interface Lesson {
  title: string;
  about: string;
  seed: number;
  values: Values;
  blocks: Block[];
  /** The blocks that are questions. One with a fault in its keys is left out of both. */
  questions: Question[];
  faults: Fault[];
}

export type Block = Prose | Plot | Question;

export interface Prose {
  kind: "prose";
  line: number;
  markdown: string;
}

/** A model at some values, and how it is shown. */
export interface Setting {
  title: string;
  /** A link's fragment, without the model or the table if that is the lesson's own. */
  link: string;
  source?: string;
  table?: string;
}

export interface Plot {
  kind: "plot";
  line: number;
  setting: Setting;
}

interface Asked {
  id: string;
  line: number;
  /** Markdown, as are the hints and the solution. */
  prompt: string;
  hints: string[];
  solution: string;
  marks: number;
  /** Infinity if there is no limit. */
  attempts: number;
  setting?: Setting;
}

export interface Choice {
  text: string;
  /** What those who chose it are told. */
  reply: string;
  ticked: boolean;
  /** The conditions under which it is right, if the solver decides. */
  when?: string[] | "otherwise";
}

export interface Prediction extends Asked {
  kind: "predict";
  choices: Choice[];
}

export type Target =
  | { kind: "given"; value: number }
  | { kind: "measure"; measure: string }
  | { kind: "point"; type: string; param: string; which?: number | "last" };

export interface NumberQuestion extends Asked {
  kind: "number";
  target: Target;
  within: { amount: number; relative: boolean };
  unit: string;
  plotted: boolean;
}

export interface Goal extends Asked {
  kind: "goal";
  setting: Setting;
  conditions: { condition: string; wording: string }[];
  controls: string[];
  solvedBy?: Values;
}

export type Question = Prediction | NumberQuestion | Goal;

/** A choice's index, a number or its text as typed, or the values of a goal's sliders. */
export type Answer = number | string | Values;
