// The JSON of core/study and internal/plot, as far as the page reads it.
import type { Range, Values } from "../state";
import type { Text } from "../text";

export type Bytes = Uint8Array<ArrayBuffer>;

export interface Request {
  study?: string;
  model?: string;
  source?: string;
  set?: Values;
  init?: Values;
  [option: string]: unknown;
}

export interface Named {
  name: string;
  label: string;
  display: string;
  mathml: string;
}

export interface Parameter extends Named {
  value: number;
  min: number;
  max: number;
}

export interface Description {
  title: string;
  citation: string;
  about: string;
  source: string;
  warnings: string[];
  variables: string[];
  states: (Named & { start: number; discrete: boolean })[];
  parameters: Parameter[];
  quantities: Named[];
  impulses: { text: string; label: string; timed: boolean }[];
  section: number;
  equations: { kind: string; label: string; mathml: string[] }[];
  defaults: Record<"until" | "from" | "to" | "points" | "transient" | "keep", number> &
    Record<"param" | "plot", string> &
    Record<"views" | "controls", string[]>;
}

export interface Catalog {
  models: { name: string; title: string; citation: string; paper?: string }[];
}

export interface Theorem {
  id: string;
  name: string;
  text: string;
  verdict: "holds" | "fails" | "inapplicable";
  sentence: string;
  note: string;
  conditions: { role: "assumption" | "condition"; mathml: string; text: string; holds: boolean; numbers: string }[];
  values: {
    label: string;
    mathml: string;
    closed: number | null;
    computed: number | null;
    shown: [closed: string, computed: string];
  }[];
}

export interface SliderMark {
  param: string;
  value: number;
  label: string;
  text: string;
}

export interface ClosedForm {
  view: string;
  label: string;
  x: number[];
  y: (number | null)[];
}

export interface Theorems {
  theorems: Theorem[];
  marks: SliderMark[];
  curves: ClosedForm[];
}

export interface Accuracy {
  sentence: string;
  agrees: boolean;
  betterRtol?: number;
}

export interface Spec {
  request: Request;
  starts?: Values[];
  compared?: Pick<Spec, "request" | "starts" | "studies">[];
  dark: boolean;
  view?: string;
  width?: number;
  height?: number;
  ratio?: number;
  log?: boolean;
  zoom?: Record<string, Range>;
  axes?: string[];
  turn?: number[];
  curves?: string[];
  plot?: string;
  after?: boolean;
  under?: string[];
  color?: string;
  equilibria?: boolean;
  studies?: Record<string, boolean>;
  closedForms?: ClosedForm[];
  svg?: boolean;
}

export interface Point {
  x: number;
  y: number;
}

export type Box = Record<"left" | "top" | "right" | "bottom", number>;

export interface Axis {
  name: string;
  role: "variable" | "parameter" | "time" | "reading";
  min: number;
  max: number;
  log: boolean;
  /** Whether it makes no sense below 0, and whether none above 1. */
  unsigned: boolean;
  fraction: boolean;
}

export interface Panel extends Box {
  x: Axis;
  y: Axis;
}

export interface Handle extends Box {
  panel: number;
  parameter?: string;
  axis?: "x" | "y";
  start: number;
}

export interface Row {
  cells: Text[];
  color?: string;
  set?: Values;
}

export interface Table {
  title: string;
  folded: boolean;
  head: Text[];
  rows: Row[];
  note?: Text;
}

export interface Picture {
  title: string;
  description: string;
  outcome: string;
  panels: Panel[];
  handles: Handle[];
  shown: string[];
  turn?: [number, number];
  tables?: Table[];
  notes?: Text[];
  settings?: Record<string, string | number>;
}

export interface Summary {
  sentence: Text;
  notes: string[];
  starts: { state: Values; color: string }[];
  seconds: number;
  verdict?: Text;
  tables?: Table[];
  /** The verdict's warnings. */
  cautions?: string[];
  stopped: boolean;
  comparison?: { table: Table; settings: { color: string; values: Values }[] };
}

export interface Probe {
  text: Text;
  marks: Record<string, (Point & { color: string })[]>;
  /** Those of the cell or column that the text names. */
  values?: Values;
}

export interface Excerpt {
  head: string[];
  rows: string[][];
  total: number;
  note: string;
}

export interface Recipe {
  latex: string;
  numbers: string;
  figure: string;
  notes: string[];
}

/** The question and the answer of each operation in core/cmd/worker/operations.go. */
export interface Operations {
  solve: [Request, unknown];
  advance: [{ request: Request; slice: number; setting?: number }, number];
  number: [string, number];
  rewrite: [string, string];
  hold: [{ study: string; setting: number }, null];
  start: [{ view: string; at: Point }, Values | null];
  keep: [{ study?: string; fresh: boolean }, null];
  summarize: [Spec, Summary];
  draw: [Spec, Picture];
  file: [Spec & { format: "svg" | "csv" }, null];
  excerpt: [{ view: string; first: number; count: number }, Excerpt];
  recipe: [Spec & { setting: Request; solved: Request[] }, Recipe];
  probe: [{ view: string; at: Point } | { share: number }, Probe];
}

export interface Question {
  operation: keyof Operations;
  json: string;
  bytes: Bytes;
}

export interface Failure {
  message: string;
  line?: number;
  column?: number;
  endColumn?: number;
  fix?: string;
  undefined?: string;
  missing?: string;
  /** Whether the fault is in the solver itself. */
  panicked?: boolean;
}

export type Answer = { json: string; bytes: Bytes } | { error: Failure };

/** What a worker says when it takes up a question, and now and then until it answers. */
export type Pulse = "working";
