// The tools that put a question about measures. They are loaded with the first view that has one.
import { type Control, choice, group } from "../../controls/fields";
import { make } from "../../dom";
import type { Tool } from "../../generated";
import { bind, type ToolContext } from "../tools/context";
import { constraints } from "./constraints";
import { MeasureField, offersFor } from "./measure-field";
import { clause } from "./typed";
import { vary } from "./vary";

export async function toolFor(context: ToolContext, tool: Tool): Promise<Control> {
  if (tool.kind === "vary") return vary(context, tool);
  await offersFor(context.store);
  if (tool.kind === "goal") return goal(context, tool);
  return tool.kind === "constraints" ? constraints(context, tool) : measure(context, tool);
}

/** For a list of measures, it sets the first. */
function measure(context: ToolContext, tool: Tool): Control {
  const { option, get, set } = bind<string | string[]>(context, tool);
  const chosen = (): string => [get() ?? []].flat()[0] ?? "";
  const choose = (text: string): void => set(text === "" ? undefined : option.kind === "words" ? [text] : text);
  return clause(tool.label, [new MeasureField(context, tool.name, chosen, choose, tool.entries)]);
}

function goal(context: ToolContext, tool: Tool): Control {
  const { store } = context;
  const [least, most] = [bind<string>(context, tool), bind<string>(context, { ...tool, option: tool.opposite })];
  const present = (): typeof least =>
    [least, most].find((end) => end.given()) ?? [least, most].find((end) => end.get()) ?? least;
  const chosen = (): string => present().get() ?? "";
  const choose = (end: typeof least, text: string): void =>
    store.commit({ [least.option.name]: undefined, [most.option.name]: undefined, [end.option.name]: text });
  const direction = choice(
    `${tool.name}: direction`,
    [
      ["least", "as small as possible"],
      ["most", "as large as possible"],
    ],
    () => (present() === least ? "least" : "most"),
    (word) => (chosen() ? choose(word === "least" ? least : most, chosen()) : direction.sync()),
  );
  direction.element.classList.add("words");
  const field = new MeasureField(context, tool.name, chosen, (text) => choose(present(), text));
  return clause(tool.label ?? "Make", [group(make("div", { class: "lazy" }), [field, direction])]);
}
