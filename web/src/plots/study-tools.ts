// The controls of the analyses, above their plots.
import { type Control, choice, FieldText, group, labelled, numberField, toggle, toggled } from "../controls/fields";
import { button, make } from "../dom";
import { type Model, overlays } from "../state";
import { parseNumber } from "../text";
import { options, plottable, type ToolContext, withoutZoom } from "./tools";

const highestOrder = 64;
const usualMaxOrder = 16;

function overlay({ store }: ToolContext, name: string, text: string): Control {
  const shown = (): string[] => store.state.show ?? [];
  return toggle(
    text,
    () => shown().includes(name),
    (on) => store.commit({ show: toggled(overlays, shown(), name, on) }),
    { class: "chip" },
  );
}

function onlyWhen(holds: () => boolean, { element, sync }: Control): Control {
  return {
    element,
    sync() {
      element.hidden = !holds();
      sync();
    },
  };
}

export function geometryTools(context: ToolContext): Control[] {
  const { states, impulses } = context.store.model;
  const planar = states.filter(({ discrete }) => !discrete).length === 2 && impulses.some(({ timed }) => !timed);
  const offered = (): boolean => planar || context.store.state.show?.includes("tangency") === true;
  return [
    overlay(context, "equilibria", "equilibria"),
    onlyWhen(offered, overlay(context, "tangency", "tangent orbit")),
  ];
}

/** A field for an option of a study, which shows the default until that is changed. */
function setting(
  context: ToolContext,
  key: "order" | "maxOrder" | "length" | "spacing" | "skip",
  name: string,
  usual: () => number | undefined,
): Control {
  const { store, notices } = context;
  const allowed = {
    spacing: { holds: (value: number) => value > 0, what: "a positive number" },
    skip: { holds: () => true, what: "" },
  }[key as string] ?? {
    holds: (value: number) => Number.isSafeInteger(value) && value > 0,
    what: "a whole number from 1",
  };
  return numberField(
    context,
    name,
    () => store.state[key] ?? usual(),
    (value) => {
      if (allowed.holds(value)) store.commit({ [key]: value });
      else notices.show("input", [`${name} must be ${allowed.what}.`]);
    },
  );
}

/** The order of the orbits is also the iterate of the map, whose fixed points they are. */
function orderTool(context: ToolContext, word: string, name: string): Control {
  const { store, settings } = context;
  const order = (): number => store.state.order ?? Number(settings().order ?? 1);
  const step = (text: string, by: number, label: string): Control => {
    const element = button(text, () => store.commit({ order: order() + by }), { class: "icon", "aria-label": label });
    return {
      element,
      sync() {
        element.disabled = by < 0 ? order() <= 1 : order() >= highestOrder;
      },
    };
  };
  return group(make("div", { class: "field stepper" }, make("span", {}, word)), [
    step("‹", -1, `Lower ${word}`),
    setting(context, "order", name, order),
    step("›", 1, `Higher ${word}`),
  ]);
}

export function mapTools(context: ToolContext): Control[] {
  return [orderTool(context, "iterate", "Iterate of the map")];
}

export function orbitTools(context: ToolContext): Control[] {
  const { store, notices } = context;
  const { variables } = store.model;
  const near = make("input", {
    type: "text",
    class: "number guess",
    "aria-label": "Search near",
    placeholder: "anywhere",
    autocomplete: "off",
    spellcheck: "false",
  });
  const shown = new FieldText(near, store, () =>
    Object.entries(store.state.near ?? {})
      .map((pair) => pair.join("="))
      .join(", "),
  );
  near.addEventListener("change", () => {
    shown.entered();
    const pairs = near.value
      .split(",")
      .filter((part) => part.trim())
      .map((part) => /^(.*)=(.*)$/.exec(part))
      .map((match): [string, number] => [match?.[1]?.trim() ?? "", parseNumber(match?.[2] ?? "") ?? Number.NaN]);
    if (pairs.every(([name, value]) => variables.includes(name) && !Number.isNaN(value)))
      store.commit({ near: pairs.length > 0 ? Object.fromEntries(pairs) : undefined });
    else notices.show("input", [`Write the guess like ${variables.map((name) => `${name}=0.5`).join(", ")}.`]);
  });
  const sync = (): void => shown.sync();
  return [orderTool(context, "order", "Order of the orbits"), labelled("near", { element: near, sync })];
}

export function spectrumTools(context: ToolContext): Control[] {
  const { store, settings } = context;
  const chosen = (key: "variable" | "window", name: string, list: [string, string][]): Control =>
    choice(
      name,
      list,
      () => store.state[key] ?? String(settings()[key] ?? ""),
      (value) => store.commit({ [key]: value }),
    );
  const usual = (key: string) => (): number | undefined => parseNumber(Number(settings()[key]).toPrecision(6));
  const window = chosen("window", "Window", [
    ["hann", "Hann"],
    ["hamming", "Hamming"],
    ["blackman", "Blackman"],
    ["rectangular", "rectangular"],
  ]);
  window.element.classList.add("words");
  return [
    labelled("of", chosen("variable", "Variable of the spectrum", options(plottable(store.model)))),
    labelled("window", window),
    labelled("samples", setting(context, "length", "Number of samples", usual("length"))),
    labelled("spacing", setting(context, "spacing", "Spacing of the samples", usual("spacing"))),
    labelled("from time", setting(context, "skip", "Time of the first sample", usual("skip"))),
  ];
}

/** What can go under the orbit diagram, as in internal/plot/measure.go. */
export function measures(model: Model): [string, string][] {
  const of = (kind: string): [string, string][] =>
    plottable(model).map(({ name, display }) => [`${kind}.${name}`, `${kind} of ${display}`]);
  return [["lyapunov", "Lyapunov exponent"], ["rate", "impulse rate"], ...of("mean"), ...of("peak"), ...of("gain")];
}

export function diagramOverlayTools(context: ToolContext): Control[] {
  const { store } = context;
  const under = choice(
    "Under the diagram",
    [["", "nothing"], ...measures(store.model)],
    () => store.state.under?.[0] ?? "",
    (key) => store.commit({ ...withoutZoom(store.state, "diagram"), under: key ? [key] : undefined }),
  );
  under.element.classList.add("words");
  const maxOrder = labelled(
    "to order",
    setting(context, "maxOrder", "Highest order of the branches", () => usualMaxOrder),
  );
  maxOrder.element.classList.add("stepper");
  return [
    labelled("also plot", under),
    group(make("div", { class: "field" }), [
      overlay(context, "branches", "branches"),
      onlyWhen(() => store.state.show?.includes("branches") === true, maxOrder),
    ]),
  ];
}
