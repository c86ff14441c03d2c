import { button, make } from "../dom";
import type { Row, Table } from "../solver/protocol";
import type { Values } from "../state";
import { type Text, typeset } from "../text";

/** The notes and tables that go with a picture. */
export class Tables {
  readonly element = make("div", { class: "tables" });
  private shown = "";
  private readonly unfolded = new Set<string>();

  constructor(private readonly setParameters: (values: Values) => void) {}

  show(tables: Table[] = [], notes: Text[] = []): void {
    const key = JSON.stringify([tables, notes]);
    if (key === this.shown) return;
    this.element.replaceChildren(...notes.map((text) => note(text)), ...tables.map((table) => this.block(table)));
    this.shown = key;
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

  private row({ cells: [name = [], ...cells], color, set }: Row): HTMLElement {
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
      row.addEventListener("click", () => this.setParameters(set));
    }
    return row;
  }
}

function note(text: Text): HTMLElement {
  return make("p", { class: "note" }, ...typeset(text));
}
