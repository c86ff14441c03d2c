import { button, make } from "../dom";
import type { Notices } from "../notices";
import type { Failure } from "../solver/protocol";
import type { Store } from "../store";
import { parseNumber } from "../text";

/** A piece of the page that follows the state. */
export interface Control {
  element: HTMLElement;
  sync(): void;
}

/** What controls act on. */
export interface Context {
  store: Store;
  notices: Notices;
}

export function group(element: HTMLElement, controls: Control[]): Control {
  element.append(...controls.map((control) => control.element));
  return {
    element,
    sync() {
      for (const control of controls) control.sync();
    },
  };
}

export function labelled(text: Node | string, control: Control): Control {
  return { ...control, element: make("label", { class: "field" }, make("span", {}, text), control.element) };
}

export function numberField(
  { store, notices }: Context,
  name: string,
  get: () => number | undefined,
  set: (value: number) => void,
  clear?: () => void,
): Control {
  const element = make("input", {
    type: "text",
    class: "number",
    "aria-label": name,
    autocomplete: "off",
    spellcheck: "false",
  });
  let shown: string | undefined;
  const sync = (): void => {
    // Only a new value may overwrite what is being typed.
    const text = String(get() ?? "");
    if (text === shown) return;
    element.value = shown = text;
    element.ariaInvalid = null;
  };
  const read = async (): Promise<void> => {
    const text = element.value;
    try {
      // A plain number need not wait for the solver.
      const value = parseNumber(text) ?? (await store.readNumber(text));
      if (element.value !== text) return;
      if (element.ariaInvalid) notices.show("input", []);
      element.ariaInvalid = null;
      set(value);
    } catch (error) {
      if (element.value === text) refuse(error as Error & Failure);
    }
  };
  const refuse = ({ message, fix }: Error & Failure): void => {
    element.ariaInvalid = "true";
    const mend = (text: string) => (): void => {
      element.value = text;
      element.focus();
      void read();
    };
    const fixes = fix ? [button(`Write ${fix}`, mend(fix), { class: "outlined" })] : [];
    const cause = message.replace(/^line \d+, column \d+: /, "").replace(/[^.?!]$/, "$&.");
    notices.show("input", [`${name}: ${cause}`], ...fixes);
  };
  element.addEventListener("change", () => {
    if (!clear || element.value.trim() !== "") return void read();
    element.ariaInvalid = null;
    clear();
  });
  return { element, sync };
}

/** A field for a number of samples. While it is empty, they are chosen to suit the picture. */
export function optionalCount({ store, notices }: Context, key: "points" | "cells", name: string): Control {
  const control = numberField(
    { store, notices },
    name,
    () => store.state[key],
    (value) => {
      if (Number.isSafeInteger(value) && value >= 0) store.commit({ [key]: value });
      else notices.show("input", [`${name} must be a whole number.`]);
    },
    () => store.commit({ [key]: undefined }),
  );
  control.element.setAttribute("placeholder", "auto");
  return control;
}

export function choice(
  name: string,
  options: [value: string, text: string][],
  get: () => string,
  set: (value: string) => void,
): Control {
  const element = make(
    "select",
    { "aria-label": name },
    ...options.map(([value, text]) => make("option", { value }, text)),
  );
  element.addEventListener("change", () => set(element.value));
  return {
    element,
    sync() {
      if (element.value !== get()) element.value = get();
    },
  };
}

export function toggle(
  text: string,
  get: () => boolean,
  set: (on: boolean) => void,
  attributes: Record<string, string> = {},
): Control {
  const element = button(text, () => set(!get()), attributes);
  return {
    element,
    sync() {
      element.ariaPressed = String(get());
    },
  };
}

/** Adds a name to a list or takes it out, keeping the order of `all`. */
export function toggled(all: string[], chosen: string[], name: string, on: boolean): string[] {
  return all.filter((other) => (other === name ? on : chosen.includes(other)));
}
