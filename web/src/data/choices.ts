// The panel's controls. Each writes an option of core/internal/observed.
import { make } from "../dom";
import type { Model } from "../state";
import type { Table } from "./table";

interface Column {
  header: string;
  role: "" | "time" | "value" | "sd" | "weight";
  name: string;
}

/** The result of the study `data`. */
export interface Reading {
  times: number[];
  series: { name: string; values: unknown[] }[];
  zero: string;
  unit: string;
  columns: Column[];
  notes: string[];
  doubts: string[];
  refusal?: string;
}

type Change = (table: Table) => void;
type Entry = [value: string, text: string];

/** What a column holds, as the option `match` writes it. */
function useOf({ role, name }: Column): string {
  if (role === "time") return "t";
  return role === "sd" || role === "weight" ? `${role}(${name})` : name;
}

/** A menu for each column. Only what the reader has chosen goes into `match`, so the rest follows the model's names. */
export function columnChoices({ columns }: Reading, model: Model, match: string, change: Change): HTMLElement {
  const names = [...model.variables, ...model.quantities.map(({ name }) => name)];
  const weighted = [...new Set(columns.map(({ name }) => name).filter(Boolean))];
  const entries: Entry[] = [
    ["", "left out"],
    ["t", "time"],
    ...names.map((name): Entry => [name, name]),
    ...weighted.map((name): Entry => [`sd(${name})`, `s.d. of ${name}`]),
    ...weighted.map((name): Entry => [`weight(${name})`, `weight of ${name}`]),
    ["weight()", "weight of the row"],
  ];
  const chosen = new Map<number, string>();
  for (const [index, column] of columns.entries()) {
    const sides = match.split(",").map((entry) => entry.split("=").map((side) => side.trim()));
    const told = sides.find(([use, at]) => at === String(index + 1) || (use && use === useOf(column)));
    if (told) chosen.set(index, told[1] === String(index + 1) ? (told[0] ?? "") : useOf(column));
  }
  const choose = (index: number, use: string): void => {
    // Several columns may hold one variable, but only one the time.
    for (const [other, its] of chosen) if (its === "t" && use === "t") chosen.delete(other);
    chosen.set(index, use);
    change({ match: [...chosen].map(([at, its]) => `${its}=${at + 1}`).join() });
  };
  const menus = columns.map((column, index) => {
    const header = column.header || `column ${index + 1}`;
    const element = menu(`column-${index}`, entries, useOf(column), (use) => choose(index, use));
    return make("label", { title: header }, make("bdi", {}, header), element);
  });
  return make("div", { class: "data-fields" }, ...menus);
}

/** The fields for t = 0 and its unit, and the questions that this table raises. */
export function mannerChoices({ zero, unit, doubts }: Reading, table: Table, change: Change): HTMLElement {
  const field = (key: "timeZero" | "timeUnit", label: string, placeholder: string): HTMLElement => {
    const value = table[key] ?? "";
    const input = make("input", {
      type: "text",
      class: "number",
      "data-part": key,
      value,
      placeholder,
      autocomplete: "off",
    });
    input.addEventListener("change", () => change({ [key]: input.value.trim() || undefined }));
    return make("label", {}, make("span", {}, label), input);
  };
  const question = (key: "decimal" | "dateOrder", label: string, entries: Entry[]): HTMLElement[] => {
    if (!doubts.includes(key) && !table[key]) return [];
    const set = (value: string): void => change({ [key]: value || undefined });
    return [
      make("label", {}, make("span", {}, label), menu(key, [["", "not said"], ...entries], table[key] ?? "", set)),
    ];
  };
  return make(
    "div",
    { class: "data-fields" },
    field("timeZero", "t = 0 is", zero || "0"),
    field("timeUnit", "One unit of t is", unit || "1"),
    ...question("decimal", "Decimal mark", [
      ["point", "point: 1,234.5"],
      ["comma", "comma: 1.234,5"],
    ]),
    ...question("dateOrder", "Date order", [
      ["dmy", "day first (dmy)"],
      ["mdy", "month first (mdy)"],
    ]),
  );
}

function menu(part: string, entries: Entry[], value: string, set: (value: string) => void): HTMLElement {
  const element = make(
    "select",
    { "data-part": part },
    ...entries.map(([value, text]) => make("option", { value }, text)),
  );
  element.value = value;
  element.addEventListener("change", () => set(element.value));
  return element;
}
