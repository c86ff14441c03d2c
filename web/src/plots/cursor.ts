import { make, setHidden } from "../dom";
import type { Axis, Panel } from "../solver/protocol";
import { shareOf } from "./scale";

/**
 * The present setting: a line for one parameter, a cross for two. It is no part of the scene, so
 * their sliders redraw nothing.
 */
export class Cursor {
  readonly element = make("div", { class: "cursor", hidden: "" });

  place(panels: Panel[], present: (parameter: string) => number | undefined): void {
    const { element } = this;
    const panel = panels.find(({ x }) => x.role === "parameter");
    if (!panel) {
      setHidden(element, true);
      return;
    }
    const share = (axis: Axis): number => shareOf(axis, present(axis.name) ?? Number.NaN);
    const crossed = panel.y.role === "parameter";
    const [across, up] = [share(panel.x), crossed ? share(panel.y) : 1];
    setHidden(element, !(across >= 0 && across <= 1 && up >= 0 && up <= 1));
    element.className = crossed ? "cross" : "cursor";
    const { left, right, top, bottom } = panel;
    element.style.translate = `${left + across * (right - left)}px ${bottom - up * (bottom - top)}px`;
    if (!crossed) element.style.height = `${(panels.at(-1) ?? panel).bottom - top}px`;
  }
}
