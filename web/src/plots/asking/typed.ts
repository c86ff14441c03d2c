import { type Control, FieldText, group } from "../../controls/fields";
import { make } from "../../dom";
import type { VetQuestion } from "../../generated";
import type { Store } from "../../store";
import { messageOf } from "../../text";

/** A part of the sentence that the tools make: its opening word, and its controls. */
export function clause(label: string | undefined, controls: Control[]): Control {
  return group(make("div", { class: "clause" }, ...(label ? [make("span", {}, label)] : [])), controls);
}

let faults = 0;

/** Says under a clause what is wrong in one of its fields. */
export class Fault implements Control {
  readonly element = make("p", { class: "fault", role: "alert", id: `fault-${++faults}` });
  private field?: HTMLElement;

  show(message: string, field?: HTMLElement): void {
    this.element.textContent = message;
    this.field = field;
    if (!field) return;
    field.ariaInvalid = message ? "true" : null;
    field.setAttribute("aria-describedby", this.element.id);
  }

  /** The message goes with the text that it is about. */
  sync(): void {
    if (!this.field?.ariaInvalid || !this.field.isConnected) this.element.textContent = "";
  }
}

export interface Typed {
  name: string;
  get(): string;
  /** What the solver is to check before a text is taken, or nothing if it needs no check. */
  checked(text: string): Pick<VetQuestion, "kind" | "text"> | undefined;
  set(text: string): void;
}

/** A field whose text the solver checks. What it refuses stays in the field, and the plot stays as it was. */
export function typedField(store: Store, fault: Fault, typed: Typed): Control & { element: HTMLInputElement } {
  const element = make("input", {
    type: "text",
    class: "number typed",
    "aria-label": typed.name,
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: "false",
  });
  const shown = new FieldText(element, store, typed.get);
  element.addEventListener("change", async () => {
    const written = element.value;
    const question = typed.checked(written.trim());
    const message = question ? await store.vet(question).then(() => "", messageOf) : "";
    if (element.value !== written) return;
    fault.show(message, element);
    if (message) return;
    shown.entered();
    typed.set(written.trim());
  });
  return { element, sync: () => shown.sync() };
}
