// Builds the controls that a view declares.
import { type Control, group, toggle as switchOf, toggled } from "../../controls/fields";
import { make, setHidden } from "../../dom";
import type { Option, Tool, ToolKind } from "../../generated";
import { live } from "../../loading";
import { optionIn } from "../../state";
import { ownFault } from "../faults";
import { offersTool } from "../suits";
import { overlayWords, shownOverlays } from "../views";
import { axes, choice, picks, toggle } from "./choices";
import type { ToolContext } from "./context";
import { lazily } from "./lazily";
import { cells, number, stepper, values } from "./numbers";
import { text } from "./text";
import { startsPlane, sweptPlane, sweptRange } from "./varied";

const kinds: Record<ToolKind, (context: ToolContext, tool: Tool) => Control[]> = {
  number,
  stepper,
  choice,
  toggle,
  values,
  text,
  axes,
  picks,
  sweptRange,
  sweptPlane,
  startsPlane,
  cells,
  overlay,
  measure: asking,
  goal: asking,
  vary: asking,
  constraints: asking,
};

function asking(context: ToolContext, tool: Tool): Control[] {
  // The introduction begins with its tools folded away.
  const needed = context.store.introducing ? live : Promise.resolve();
  return [lazily(needed.then(() => import("../asking/tools")).then(({ toolFor }) => toolFor(context, tool)))];
}

function controlsOf(tools: Tool[], context: ToolContext): Control[] {
  // A link may switch on an overlay that does not suit the model, and there must be a way to switch it off.
  const { model } = context.store;
  return tools.flatMap((tool) => (tool.show || offersTool(tool, model) ? controlsFor(context, tool) : []));
}

/** A tool that is of use only with another's option hides while both have their defaults. */
function controlsFor(context: ToolContext, tool: Tool): Control[] {
  const controls = kinds[tool.kind](context, tool);
  const changed = (option?: Option): boolean =>
    option !== undefined && (optionIn(context.store.state, option.name) ?? option.default) !== option.default;
  return tool.with ? controls.map((own) => onlyWhen(() => [tool.with, tool.option].some(changed), own)) : controls;
}

function onlyWhen(holds: () => boolean, { element, sync }: Control): Control {
  return {
    element,
    sync() {
      setHidden(element, !holds());
      sync();
    },
  };
}

/** The switch of an overlay, and the tools that show while it is on. */
function overlay(context: ToolContext, tool: Tool): Control[] {
  const { store } = context;
  const { show = "", parts = [] } = tool;
  const shown = (): string[] => shownOverlays(store.state, store.model);
  const isOn = (): boolean => shown().includes(show);
  const set = (on: boolean): void => store.commit({ show: toggled(overlayWords, shown(), show, on) });
  const chip = switchOf(tool.name, isOn, set, { class: "chip" });
  const rest = controlsOf(parts, context).map((control) => onlyWhen(isOn, control));
  const whole = rest.length > 0 ? group(make("div", { class: "field" }), [chip, ...rest]) : chip;
  return [onlyWhen(() => isOn() || offersTool(tool, store.model), whole)];
}

/** Fills an element with tools. If they throw, it says so beside them, and the plot goes on. */
export function toolbar(element: HTMLElement, tools: Tool[], context: ToolContext): Control {
  const fault = make("p", { class: "note", role: "alert" });
  let controls: Control | undefined;
  const sync = (): void => {
    try {
      controls ??= group(element, controlsOf(tools, context));
      controls.sync();
      fault.remove();
    } catch (error) {
      const message = ownFault(error);
      if (fault.textContent !== message) fault.textContent = message;
      if (!fault.isConnected) element.append(fault);
    }
  };
  return { element, sync };
}
