import { type Control, choice, group } from "../../controls/fields";
import { button, make } from "../../dom";
import type { Tool } from "../../generated";
import { bind, type ToolContext } from "../tools/context";
import { MeasureField, offersFor } from "./measure-field";
import { clause, Fault, typedField } from "./typed";

interface Constraint {
  measure: string;
  relation: string;
  bound: string;
}

const relations: [string, string][] = [
  ["<=", "at most"],
  [">=", "at least"],
  ["<", "below"],
  [">", "above"],
  ["==", "equal to"],
];
const spellings: Record<string, string> = { "=": "==", "≤": "<=", "≥": ">=" };

/** Parts a constraint at its first relation outside brackets. */
function read(text: string): Constraint {
  let depth = 0;
  for (const { 0: sign, index } of text.matchAll(/[()]|[<>=]=?|[≤≥]/g)) {
    if (sign === "(" || sign === ")") depth += sign === "(" ? 1 : -1;
    else if (depth === 0) {
      const [measure, bound] = [text.slice(0, index).trim(), text.slice(index + sign.length).trim()];
      return { measure, relation: spellings[sign] ?? sign, bound };
    }
  }
  return { measure: text, relation: "<=", bound: "" };
}

function write({ measure, relation, bound }: Constraint): string {
  return measure + relation + bound;
}

/** A line for each constraint. A new one counts from when it has a bound. */
export function constraints(context: ToolContext, tool: Tool): Control {
  const { store } = context;
  const { get, set } = bind<string[]>(context, tool);
  let draft: Constraint | undefined;
  const all = (): Constraint[] => [...(get() ?? []).map(read), ...(draft ? [draft] : [])];
  const change = (index: number, next?: Constraint): void => {
    const kept = get() ?? [];
    const drafted = index === kept.length;
    if (drafted) draft = next?.bound ? undefined : next;
    const list = kept.toSpliced(index, 1, ...(next?.bound ? [write(next)] : []));
    if (!drafted || next?.bound) set(list.length > 0 ? list : undefined);
    sync();
  };

  const line = (index: number): Control => {
    const name = `Constraint ${index + 1}`;
    const present = (): Constraint => all()[index] ?? read("");
    const edit = (part: keyof Constraint) => (text: string) => change(index, { ...present(), [part]: text });
    const fault = new Fault();
    const relation = choice(`${name}: relation`, relations, () => present().relation, edit("relation"));
    relation.element.classList.add("words");
    const bound = typedField(store, fault, {
      name: `${name}: bound`,
      get: () => present().bound,
      checked: (text) => ({ kind: "measure", text }),
      set: edit("bound"),
    });
    bound.element.placeholder = "value";
    bound.element.classList.add("bound");
    const drop = (): void => {
      change(index);
      add.focus();
    };
    const remove = button("×", drop, { class: "icon", "aria-label": `Remove constraint ${index + 1}` });
    return group(make("div", { class: "clause constraint" }), [
      new MeasureField(context, name, () => present().measure, edit("measure")),
      relation,
      bound,
      { element: remove, sync: () => undefined },
      fault,
    ]);
  };

  const begin = async (): Promise<void> => {
    const usual = (await offersFor(store)).flatMap(({ entries }) => entries.map(({ value }) => value));
    draft ??= read(usual.find((measure) => /^(peak|highest)\./.test(measure)) ?? usual[0] ?? "");
    sync();
    lines.at(-1)?.element.querySelector<HTMLElement>(".bound")?.focus();
  };
  const add = button("+ a limit", () => void begin(), { class: "chip", "aria-label": "Add a limit" });
  const label = make("span", {}, tool.label ?? "keeping");
  const { element } = clause(undefined, []);
  element.append(label, add);
  const lines: Control[] = [];
  const sync = (): void => {
    const count = all().length;
    for (const gone of lines.splice(count)) gone.element.remove();
    while (lines.length < count) {
      const next = line(lines.length);
      lines.push(next);
      add.before(next.element);
    }
    label.hidden = count === 0;
    add.hidden = draft !== undefined || count >= (tool.most ?? Number.POSITIVE_INFINITY);
    for (const each of lines) each.sync();
  };
  return { element, sync };
}
