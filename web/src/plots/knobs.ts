import { make } from "../dom";
import type { Handle } from "../solver/protocol";

/** How far along a threshold its knob lies, in pixels from the top or the left, where few thumbs scroll. */
const inset = 30;

/** The places where a finger drags a start or a threshold in any direction. Anywhere else it may scroll the page. */
export class Knobs {
  readonly element = make("div");
  private readonly knobs: HTMLElement[] = [];
  private handles: Handle[] = [];

  /** The elements are kept, since a finger may be on one. */
  place(handles: Handle[]): void {
    if (handles === this.handles) return;
    this.handles = handles;
    for (const spare of this.knobs.splice(handles.length)) spare.remove();
    for (const [index, { axis, left, top }] of handles.entries()) {
      this.knobs[index] ??= this.element.appendChild(make("span"));
      const knob = this.knobs[index];
      knob.className = `knob ${axis ? `along-${axis}` : "free"}`;
      knob.style.translate = `${left + (axis === "y" ? inset : 0)}px ${top + (axis === "x" ? inset : 0)}px`;
    }
  }

  handleOf(target: EventTarget | null): Handle | undefined {
    return this.handles.find((_, index) => this.knobs[index] === target);
  }
}
