// The tools that take numbers.
import { type Control, FieldText, group, numberField, optionalCount } from "../../controls/fields";
import { button, make } from "../../dom";
import type { Option, Tool } from "../../generated";
import type { Values } from "../../state";
import { parseNumber } from "../../text";
import { type Binding, bind, type ToolContext, withLabel } from "./context";

/** What a value should have been, if it will not do. The solver checks the bounds, and says more. */
function objection({ kind, min = 0, positive }: Option, value: number): string | undefined {
  if (kind === "count") return Number.isSafeInteger(value) && value >= min ? undefined : `a whole number from ${min}`;
  return positive && value <= 0 ? "a positive number" : undefined;
}

function field(context: ToolContext, name: string, { option, get, set }: Binding<number>, optional = false): Control {
  const take = (value: number): void => {
    const wanted = objection(option, value);
    if (wanted) context.notices.show("input", [`${name} must be ${wanted}.`]);
    else set(value);
  };
  return numberField(context, name, get, take, optional ? () => set(undefined) : undefined);
}

/** A field that shows the default until that is changed. */
export function number(context: ToolContext, tool: Tool): Control[] {
  const input = field(context, tool.name, bind(context, tool), tool.empty !== undefined);
  if (tool.empty) input.element.setAttribute("placeholder", tool.empty);
  const control = withLabel(tool, input);
  control.element.classList.toggle("stepper", tool.narrow === true);
  return [control];
}

export function stepper(context: ToolContext, tool: Tool): Control[] {
  const bound = bind<number>(context, tool);
  const { min = 0, max = Number.POSITIVE_INFINITY } = bound.option;
  const get = (): number => bound.get() ?? min;
  const step = (text: string, by: number, word: string): Control => {
    const element = button(text, () => bound.set(get() + by), { class: "icon", "aria-label": `${word} ${tool.label}` });
    return {
      element,
      sync() {
        element.disabled = by < 0 ? get() <= min : get() >= max;
      },
    };
  };
  const { element, sync } = group(make("div", { class: "field stepper" }, make("span", {}, tool.label ?? "")), [
    step("‹", -1, "Lower"),
    field(context, tool.name, { ...bound, get }),
    step("›", 1, "Higher"),
  ]);
  const syncAll = (): void => {
    element.classList.toggle("telling", tool.telling === true && bound.given() === undefined);
    sync();
  };
  return [{ element, sync: syncAll }];
}

export function cells(context: ToolContext, tool: Tool): Control[] {
  return [withLabel(tool, optionalCount(context, "cells", tool.name))];
}

/** A field for some numbers by name, such as x=1, y=2. */
export function values(context: ToolContext, tool: Tool): Control[] {
  const { store, notices } = context;
  const { given, set } = bind<Values>(context, tool);
  const { variables, parameters } = store.model;
  const names = tool.among === "parameters" ? parameters.map(({ name }) => name) : variables;
  const element = make("input", {
    type: "text",
    class: "number guess",
    "aria-label": tool.name,
    placeholder: tool.empty ?? "",
    autocomplete: "off",
    spellcheck: "false",
  });
  const shown = new FieldText(element, store, () =>
    Object.entries(given() ?? {})
      .map((pair) => pair.join("="))
      .join(", "),
  );
  element.addEventListener("change", () => {
    shown.entered();
    const pairs = element.value
      .split(",")
      .filter((part) => part.trim())
      .map((part) => /^(.*)=(.*)$/.exec(part))
      .map((match): [string, number] => [match?.[1]?.trim() ?? "", parseNumber(match?.[2] ?? "") ?? Number.NaN]);
    if (pairs.every(([name, value]) => names.includes(name) && !Number.isNaN(value)))
      set(pairs.length > 0 ? Object.fromEntries(pairs) : undefined);
    else
      notices.show("input", [
        `Write the ${tool.noun ?? "values"} like ${names.map((name) => `${name}=0.5`).join(", ")}.`,
      ]);
  });
  return [withLabel(tool, { element, sync: () => shown.sync() })];
}
