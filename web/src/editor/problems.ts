// The solver's errors and warnings as places in the text, with their fixes.
import type { Diagnostic } from "@codemirror/lint";
import type { ChangeSpec, Text } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import { button, make } from "../dom";
import type { Failure } from "../solver/protocol";
import { sentence } from "../text";
import { explanationOf } from "./explain";

export interface Problem extends Diagnostic {
  line?: number;
  /** The anchor of its entry in the manual. */
  code?: string;
  fixes: { name: string; changes: ChangeSpec }[];
  /** The lines that the first fix would write, where it rewrites the text. */
  preview?: string;
}

/** `rewritten` is the solver's rewriting of pasted mathematics, if it has one. */
export function errorIn(doc: Text, failure: Failure, rewritten: string): Problem {
  // A message may begin with the writer's own name, whose case must stay.
  const message = failure.message.replace(/^line \d+, column \d+: /, "").replace(/[^.?!]$/, "$&.");
  const { code } = failure;
  if (!failure.line) return { from: 0, to: 0, severity: "error", code, message: sentence(message), fixes: [] };
  const line = doc.line(Math.min(failure.line, doc.lines));
  // The solver counts characters, and the editor UTF-16 units.
  const offset = (column = 1): number => line.from + [...line.text].slice(0, column - 1).join("").length;
  const [from, to] = [offset(failure.column), offset(failure.endColumn ?? failure.column)];
  const { fix, missing, undefined: unknown } = failure;
  const fixes: Problem["fixes"] = [];
  if (rewritten) fixes.push({ name: "Rewrite as below", changes: { from: 0, to: doc.length, insert: rewritten } });
  const mend = { from, to, insert: fix ?? "" };
  const written = doc.sliceString(from, to);
  const define = (name: string): ChangeSpec => addition(doc, `${name} = 1`, /^\s*[\p{L}\d_₀-₉]+\s*=\s*[-−.\d]/u);
  // An e that is no base of a power is seldom Euler's number. In ex, it must be parted from x too.
  if (unknown === "e") {
    fixes.push({ name: "Make e a parameter", changes: [...([...written].length > 1 ? [mend] : []), define("e")] });
  }
  if (fix) fixes.push({ name: `Write ${fix.trim()}`, changes: mend });
  if (unknown && unknown !== "e") fixes.push({ name: `Make ${written} a parameter`, changes: define(written) });
  if (missing) fixes.push({ name: `Add ${missing}`, changes: addition(doc, missing, /^\s*[\p{L}\d_₀-₉]+\(0\)\s*=/u) });
  const lines = new Set(doc.iterLines());
  const preview = rewritten.split("\n").filter((line) => !lines.has(line));
  return { from, to, severity: "error", code, message, line: line.number, fixes, preview: preview.join("\n") };
}

/** Adds a statement after the last line of its kind, or else at the end. */
function addition(doc: Text, statement: string, kind: RegExp): ChangeSpec {
  const lines = [...doc.iterLines()];
  const alike = lines.findLastIndex((line) => kind.test(line));
  const index = alike >= 0 ? alike : lines.findLastIndex((line) => line.trim() !== "");
  return { from: doc.line(index + 1).to, insert: `\n${statement}` };
}

/** A warning has the form "kind: sentence", and may name its line. */
export function warningIn(doc: Text, warning: string): Problem {
  const message = warning.replace(/^\w+: /, "");
  const code = `warning-${warning.split(":")[0]}`;
  const number = Number(/\bline (\d+)/.exec(message)?.[1]);
  const line = number <= doc.lines ? doc.line(number) : undefined;
  const { from = 0, to = 0 } = line ?? {};
  return { from, to, severity: "warning", code, message, line: line?.number, fixes: [] };
}

/** A problem in words, with buttons that go to it and mend it. */
export function problemRow(view: EditorView, problem: Problem): HTMLElement {
  const { from, to, line, severity, code, message, fixes, preview } = problem;
  const { doc } = view.state;
  const act = (change: () => void) => (): void => {
    // The places are those of the text that was checked.
    if (view.state.doc.eq(doc)) change();
    view.focus();
  };
  const visit = act(() => view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true }));
  const place = line ? [button(`Line ${line}`, visit, { class: "place" }), " "] : [];
  const buttons = fixes.map(({ name, changes }) => {
    const mend = act(() => {
      const change = view.state.changes(changes);
      let anchor = 0;
      change.iterChangedRanges((_from, _to, _start, end) => {
        anchor = end;
      });
      view.dispatch({ changes: change, selection: { anchor }, scrollIntoView: true, userEvent: "fix" });
    });
    return button(name, mend, { class: "outlined" });
  });
  const proposal = preview ? [make("pre", {}, preview)] : [];
  const words = make("p", {}, ...place, message, " ", ...explanationOf(code));
  return make("div", { class: `diagnosis ${severity}` }, words, ...buttons, ...proposal);
}
