import { type Control, group, toggle } from "../../controls/fields";
import { make } from "../../dom";
import type { Tool } from "../../generated";
import { itemsOf } from "../../link";
import { bind, type ToolContext } from "../tools/context";
import { clause, Fault, typedField } from "./typed";

/** The two ends as they are written, by name. They are absent where the study chooses them. */
type Varied = Map<string, string[] | undefined>;

function read(list: unknown): Varied {
  const entries = [list ?? []].flat().flatMap((text) => itemsOf(String(text)));
  return new Map(
    entries.map((entry) => {
      const [name = "", range] = entry.split(":");
      return [name.trim(), range?.split("..").map((end) => end.trim())];
    }),
  );
}

function write(name: string, ends?: string[]): string {
  return ends ? `${name}:${ends.join("..")}` : name;
}

/** A switch for each name that can vary, and the ranges of those that do. A narrow tool folds the ranges away. */
export function vary(context: ToolContext, tool: Tool): Control {
  const { store } = context;
  const { option, given, set } = bind<string | string[]>(context, tool);
  const { parameters, states } = store.model;
  const starts = states.map((state) => ({ ...state, name: `${state.name}(0)`, display: `${state.display}(0)` }));
  const names = [...parameters, ...(tool.starts ? starts : [])];
  const taken = (): Varied => read(context.settings()[option.name]);
  const present = (): Varied =>
    given() ? read(given()) : new Map([...taken()].map(([name, ends]) => [name, tool.narrow ? undefined : ends]));
  const usualEnds = (name: string): string[] => {
    const slider = store.model.parameters.find((parameter) => parameter.name === name);
    const ends = taken().get(name) ?? (slider && !tool.narrow ? [slider.min, slider.max] : []);
    return ends.map((end) => (Number.isFinite(Number(end)) ? String(Number(Number(end).toPrecision(6))) : `${end}`));
  };
  const commit = (varied: Varied): void => {
    // What the model lacks has no switch, and could never be taken out.
    const list = [...varied].filter(([own]) => names.some(({ name }) => name === own)).map((entry) => write(...entry));
    set(option.kind === "words" ? list : list.join(","));
  };
  const fault = new Fault();

  const switches = names.map(({ name, display, label }) => {
    const pick = (on: boolean): void => {
      const varied = present();
      if (on) varied.set(name, undefined);
      else varied.delete(name);
      if (varied.size === 0) fault.show("Something must vary. Choose another before you drop this one.");
      else if (on && varied.size > (tool.most ?? varied.size)) fault.show(`At most ${tool.most} can vary at once.`);
      else commit(varied);
    };
    const attributes = { class: "symbol", "aria-label": `Vary ${display}`, title: label };
    return toggle(display, () => present().has(name), pick, attributes);
  });

  let unfolded = !tool.narrow || [...present().values()].some(Boolean);
  const ranges = names.map(({ name, display }): Control => {
    const fields = ["from", "to"].map((word, index) => {
      // An end that is left empty is the usual one. Until both are known, there is no range.
      const endsWith = (text: string): string[] | undefined => {
        const written = fields.map(({ element }, at) => (at === index ? text : element.value.trim()));
        const ends = written.map((end, at) => end || usualEnds(name)[at] || "");
        return written.some(Boolean) && ends.every(Boolean) ? ends : undefined;
      };
      return typedField(store, fault, {
        name: `${display} ${word}`,
        get: () => present().get(name)?.[index] ?? "",
        checked: (text) => ({ kind: "vary", text: write(name, endsWith(text)) }),
        set(text) {
          for (const { element } of fields) element.ariaInvalid = null;
          if (endsWith(text) || present().get(name)) commit(present().set(name, endsWith(text)));
        },
      });
    });
    const [from = "", to = ""] = fields.map(({ element }) => element);
    const element = make("div", { class: "field range" }, make("i", {}, display), "from", from, "to", to);
    return {
      element,
      sync() {
        element.hidden = !unfolded || !present().has(name);
        for (const [index, field] of fields.entries()) {
          field.element.placeholder = usualEnds(name)[index] ?? "any";
          field.sync();
        }
      },
    };
  });

  const unfold = (on: boolean): void => {
    unfolded = on;
    whole.sync();
  };
  const fold = tool.narrow ? [toggle("ranges", () => unfolded, unfold, { class: "chip" })] : [];
  const chosen = group(make("div", { class: "lazy", role: "group", "aria-label": tool.name }), switches);
  const whole = clause(tool.label, [chosen, ...fold, ...ranges, fault]);
  return whole;
}
