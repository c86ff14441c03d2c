import { make, setText } from "../dom";
import type { Picture } from "../solver/protocol";

let made = 0;

/** What a screen reader is told about a plot, and the line of keys that shows while it has the focus. */
export class Caption {
  private readonly words = make("p", { id: `description-${++made}`, hidden: "" });
  private readonly keys = make("p", { id: `keys-${made}`, class: "keys" });
  readonly element = make("div", { class: "plot-caption" }, this.words, this.keys);
  private picture?: Picture;
  private withheld = false;

  constructor(plot: HTMLElement) {
    plot.setAttribute("aria-describedby", `${this.words.id} ${this.keys.id}`);
  }

  /** What is plotted and, unless that is withheld, what happens. */
  get paragraphs(): string[] {
    const { description = "", outcome = "" } = this.picture ?? {};
    return [description, this.withheld ? "" : outcome].filter(Boolean);
  }

  show(picture: Picture, zooms: boolean): void {
    this.picture = picture;
    const framing = picture.turn ? "Arrows turn the cube, 0 resets it. " : "Arrows pan, + and − zoom, 0 fits. ";
    const keys = `${zooms ? framing : ""}Tab goes on to ${picture.handles.length > 0 ? "move and read" : "read"} values.`;
    setText(this.keys, keys);
    this.write();
  }

  withhold(withheld: boolean): void {
    if (withheld === this.withheld) return;
    this.withheld = withheld;
    this.write();
  }

  private write(): void {
    setText(this.words, this.paragraphs.join(" "));
  }
}
