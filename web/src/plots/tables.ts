import { button, make } from "../dom";
import type { Row, Table } from "../solver/protocol";
import { markTerms } from "../terms/mark";
import { type Text, typeset } from "../text";
import type { Visit } from "./visit";

/** The notes and tables that go with a picture. */
export class Tables {
  readonly element = make("div", { class: "tables" });
  private shown = "";
  private readonly unfolded = new Set<string>();

  /** The rows that set parameters, and where the sentences of those that hold at present go. */
  private places: { row: Row; element: HTMLElement }[] = [];
  private readonly said = make("p", { class: "note said", "aria-live": "polite" });

  constructor(private readonly go: (visit: Visit) => void) {}

  show(tables: Table[] = [], notes: Text[] = []): void {
    const key = JSON.stringify([tables, notes]);
    if (key === this.shown) return;
    this.places = [];
    this.element.replaceChildren(...notes.map((text) => note(text)), ...tables.map((table) => this.block(table)));
    markTerms(this.element);
    if (this.places.some(({ row }) => row.says)) this.element.prepend(this.said);
    this.shown = key;
  }

  /** Marks the rows at whose values the parameters are, and says what happens there. */
  markPresent(present: (parameter: string) => number | undefined): void {
    const sentences: Text = [];
    for (const { row, element } of this.places) {
      // A value that was typed from the table may lack its last digits.
      const here = Object.entries(row.set ?? {}).every(
        ([name, value]) => Math.abs((present(name) ?? Number.NaN) - value) <= 1e-6 * Math.abs(value),
      );
      element.ariaCurrent = here ? "true" : null;
      if (here && row.says) sentences.push(...row.says, { text: " ", style: 0 });
    }
    const next = make("span", {}, ...typeset(sentences));
    if (next.textContent === this.said.textContent) return;
    markTerms(next);
    this.said.replaceChildren(...next.childNodes);
  }

  private block({ title, folded, head, rows, note: text }: Table): HTMLElement {
    const table = make(
      "table",
      { "aria-label": title },
      make("thead", {}, make("tr", {}, ...head.map((cell) => make("th", { scope: "col" }, ...typeset(cell))))),
      make("tbody", {}, ...rows.map((row) => this.row(row))),
    );
    // What may scroll must be within reach of the keyboard.
    const content = [make("div", { class: "scroller", tabindex: "0" }, table), ...(text ? [note(text)] : [])];
    if (!folded) return make("div", { class: "table" }, make("h3", {}, title), ...content);
    const details = make("details", { class: "table" }, make("summary", {}, title), ...content);
    details.open = this.unfolded.has(title);
    details.addEventListener("toggle", () => this.unfolded[details.open ? "add" : "delete"](title));
    return details;
  }

  private row(data: Row): HTMLElement {
    const { color, set } = data;
    const [name = [], ...cells] = data.cells;
    const header = make("th", { scope: "row" }, ...typeset(name));
    const row = make("tr", {}, header, ...cells.map((cell) => make("td", {}, ...typeset(cell))));
    if (color) {
      const key = make("span", { class: "key" });
      key.style.color = color;
      header.prepend(key);
    }
    if (set) {
      // The button's click reaches the row, which is the larger target.
      const link = button("", () => undefined, { title: "Set the parameter to this value" });
      link.append(...header.childNodes);
      header.append(link);
      row.addEventListener("click", () => this.go(data));
      this.places.push({ row: data, element: row });
    }
    return row;
  }
}

function note(text: Text): HTMLElement {
  return make("p", { class: "note" }, ...typeset(text));
}
