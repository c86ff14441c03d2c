// The tools that choose among words, or among the names in a model.
import { type Control, choice as menu, toggle as switchOf, toggled } from "../../controls/fields";
import type { Among, Option, Tool } from "../../generated";
import type { Model } from "../../state";
import { measures, plottable } from "../measures";
import { bind, entriesOf, type ToolContext, withLabel } from "./context";

const entriesAmong: Record<Among, (model: Model) => [string, string][]> = {
  parameters: ({ parameters }) => entriesOf(parameters),
  variables: ({ states }) => entriesOf(states),
  plottables: (model) => entriesOf(plottable(model)),
  impulses: ({ impulses }) => impulses.map(({ label, text }, index) => [String(index), label || text]),
  measures,
};

/** A menu's entries are texts, and "" stands for nothing: for no flag, and for an empty list. */
function entryOf(value: unknown): string {
  return value === true ? "1" : String([value === false ? "" : value].flat()[0] ?? "");
}

function valueOfEntry({ kind }: Option, entry: string): unknown {
  if (kind === "flag") return entry !== "";
  if (kind === "count") return Number(entry);
  if (entry === "") return undefined;
  return kind === "words" ? [entry] : entry;
}

export function choice(context: ToolContext, tool: Tool): Control[] {
  const { option, get, set } = bind(context, tool);
  const declared = (tool.entries ?? []).map(({ value, caption }): [string, string] => [value, caption]);
  const control = menu(
    tool.name,
    [...declared, ...(tool.among ? entriesAmong[tool.among](context.store.model) : [])],
    () => entryOf(get()),
    (entry) => set(valueOfEntry(option, entry)),
  );
  // Symbols are set as in a formula.
  control.element.classList.toggle("words", declared.length > 0 || tool.among === "impulses");
  return [withLabel(tool, control)];
}

export function toggle(context: ToolContext, tool: Tool): Control[] {
  const { get, set } = bind<boolean>(context, tool);
  return [switchOf(tool.label ?? tool.name, () => get() === true, set, { class: "chip" })];
}

/** Two or three axes. */
export function axes(context: ToolContext, tool: Tool): Control[] {
  const { given, set } = bind<string[]>(context, tool);
  const names = entriesOf(plottable(context.store.model));
  if (names.length <= 2 && !given()) return [];
  names.push(["t", "t"]);
  const shown = (): string[] => given() ?? context.shown();
  return ["First axis", "Second axis", "Third axis"].map((label, index) =>
    menu(
      label,
      index < 2 ? names : [...names, ["", "2-D"]],
      () => shown()[index] ?? "",
      (name) => {
        // Choosing what another axis shows swaps the two.
        const old = shown();
        const spare = old[index] ?? names.find(([other]) => !old.includes(other))?.[0] ?? "";
        const chosen = old.map((other) => (other === name ? spare : other));
        chosen[index] = name;
        set(chosen.filter(Boolean));
      },
    ),
  );
}

/** A switch for each variable and quantity, of which one at least stays on. */
export function picks(context: ToolContext, tool: Tool): Control[] {
  const { store, shown } = context;
  const { set } = bind<string[]>(context, tool);
  const all = plottable(store.model);
  if (all.length < 2) return [];
  const names = all.map(({ name }) => name);
  return all.map(({ name, display }) => {
    const pick = (on: boolean): void => {
      const picked = toggled(names, shown(), name, on);
      if (picked.length > 0) set(picked);
    };
    return switchOf(display, () => shown().includes(name), pick, { class: "symbol", "aria-label": `Show ${display}` });
  });
}
