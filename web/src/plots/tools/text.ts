import { type Control, FieldText } from "../../controls/fields";
import { make } from "../../dom";
import type { Tool } from "../../generated";
import { formatOf } from "../../link";
import { bind, type ToolContext, withLabel } from "./context";

/** A field for a word or a list, written as in a link. While it is empty, the default holds. */
export function text(context: ToolContext, tool: Tool): Control[] {
  const { store, notices } = context;
  const { option, given, set } = bind(context, tool);
  const format = formatOf(option);
  const element = make("input", {
    type: "text",
    class: "number guess",
    "aria-label": tool.name,
    placeholder: tool.empty ?? String(option.default ?? ""),
    autocomplete: "off",
    spellcheck: "false",
  });
  const shown = new FieldText(element, store, () => String(given() ?? ""));
  element.addEventListener("change", () => {
    shown.entered();
    const typed = element.value.trim().replace(/\s*,\s*/g, ",");
    let value: unknown;
    try {
      value = typed ? format.read(typed) : undefined;
    } catch (error) {
      return notices.show("input", [`${tool.name} needs ${(error as Error).message}.`]);
    }
    set(value);
  });
  return [withLabel(tool, { element, sync: () => shown.sync() })];
}
