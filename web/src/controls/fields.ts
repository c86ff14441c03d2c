import { button, make } from "../dom";
import type { Notices } from "../notices";
import type { Failure } from "../solver/protocol";
import type { State } from "../state";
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

/**
 * Keeps a field's text in step with the state. What is being typed gives way only to a new value.
 * What has been entered gives way to any later change, such as Reset, even if it was refused.
 */
export class FieldText {
  private shown?: string;
  private entry?: { text: string; state: State };

  constructor(
    private readonly element: HTMLInputElement,
    private readonly store: Store,
    private readonly wanted: () => string,
  ) {}

  /** Notes that the present text has been read, and in which state it was entered. */
  entered(state = this.store.state): void {
    this.entry = { text: this.element.value, state };
    if (state !== this.store.state) this.sync();
  }

  sync(): void {
    const { element, entry } = this;
    const text = this.wanted();
    const outdated = entry && entry.state !== this.store.state && entry.text === element.value;
    if (text === this.shown && !outdated) return;
    this.entry = undefined;
    element.value = this.shown = text;
    element.ariaInvalid = null;
  }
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
  const shown = new FieldText(element, store, () => String(get() ?? ""));
  const read = async (): Promise<void> => {
    const [text, state] = [element.value, store.state];
    try {
      // A plain number need not wait for the solver.
      const value = parseNumber(text) ?? (await store.readNumber(text));
      if (element.value !== text) return;
      if (element.ariaInvalid) notices.show("input", []);
      element.ariaInvalid = null;
      shown.entered();
      set(value);
    } catch (error) {
      if (element.value !== text) return;
      refuse(error as Error & Failure);
      shown.entered(state);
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
  return { element, sync: () => shown.sync() };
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
