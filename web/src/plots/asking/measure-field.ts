import type { Context, Control } from "../../controls/fields";
import { make } from "../../dom";
import type { Entry, MeasureGroup } from "../../generated";
import type { Model } from "../../state";
import type { Store } from "../../store";
import { Fault, typedField } from "./typed";

/** An edit gives a model another request. */
const asked = new WeakMap<Model["request"], Promise<MeasureGroup[]>>();

/** The usual measures of the present model. */
export function offersFor(store: Store): Promise<MeasureGroup[]> {
  const { request } = store.model;
  const offers = asked.get(request) ?? store.usualMeasures();
  asked.set(request, offers);
  offers.catch(() => asked.delete(request));
  return offers;
}

/** The menu's entry for a typed measure. No measure is written so. */
const other = "…";

/** A menu of the usual measures, and a field for any other. */
export class MeasureField implements Control {
  readonly element = make("div", { class: "lazy" });
  private readonly menu: HTMLSelectElement;
  private readonly field: ReturnType<typeof typedField>;
  private readonly fault = new Fault();
  private readonly help = make("p", { class: "help" });
  /** Stands in until the study has said what it chose. */
  private readonly unknown = make("option", { value: other + other, hidden: "", disabled: "" }, "the usual measure");
  private readonly store: Store;
  private listed?: Model["request"];
  /** The measure at which the field was opened. It stays open until that changes. */
  private typingFrom?: string;

  constructor(
    { store }: Context,
    name: string,
    private readonly get: () => string,
    set: (measure: string) => void,
    private readonly first: Entry[] = [],
  ) {
    this.store = store;
    this.menu = make("select", { class: "words", "aria-label": name });
    this.menu.append(this.unknown);
    const optional = first.some(({ value }) => value === "");
    this.field = typedField(store, this.fault, {
      name: `${name}: formula`,
      get,
      checked: (text) => (this.isListed(text) && (text || optional) ? undefined : { kind: "measure", text }),
      set,
    });
    this.field.element.classList.add("formula-field");
    this.menu.addEventListener("change", () => {
      const { value } = this.menu;
      this.typingFrom = value === other ? get() : undefined;
      if (value !== other) {
        this.field.element.value = value;
        this.fault.show("", this.field.element);
        set(value);
      }
      this.sync();
      if (value === other) this.field.element.focus();
    });
    this.element.append(this.menu, this.field.element, this.help, this.fault.element);
  }

  sync(): void {
    const { request } = this.store.model;
    if (this.listed !== request) {
      this.listed = request;
      // Without the list, any measure can still be typed.
      void offersFor(this.store)
        .catch(() => [])
        .then((groups) => this.list(groups));
    }
    const measure = this.get();
    if (measure !== this.typingFrom) this.typingFrom = undefined;
    const typed = this.typingFrom !== undefined || (measure !== "" && !this.isListed(measure));
    this.menu.value = typed ? other : measure;
    if (this.menu.selectedIndex < 0) this.unknown.selected = true;
    this.field.element.hidden = !typed;
    this.help.hidden = this.typingFrom === undefined;
    this.field.sync();
    this.fault.sync();
  }

  private isListed(measure: string): boolean {
    return !measure.startsWith(other) && [...this.menu.options].some(({ value }) => value === measure);
  }

  private list(groups: MeasureGroup[]): void {
    const options = (entries: Entry[]): HTMLElement[] =>
      entries.map(({ value, caption }) => make("option", { value }, caption));
    this.menu.replaceChildren(
      ...options(this.first),
      ...groups.map(({ title, entries }) => make("optgroup", { label: title }, ...options(entries))),
      make("option", { value: other }, "a formula…"),
    );
    if (!this.first.length) this.menu.append(this.unknown);
    const words = groups.flatMap(({ entries }) => entries.map(({ value }) => value));
    const oneEach = words.filter((word, index) => word.split(".")[0] !== words[index - 1]?.split(".")[0]);
    this.help.textContent = `Combine parameters, numbers and ${oneEach.join(", ")}.`;
    this.sync();
  }
}
