import { button, make } from "../dom";
import type { View } from "../generated";
import type { Gestures } from "./gestures";

const pixels = 40;

const headings = [
  { name: "left", x: -1, y: 0 },
  { name: "right", x: 1, y: 0 },
  { name: "up", x: 0, y: -1 },
  { name: "down", x: 0, y: 1 },
];

/** Buttons that pan a plot or turn the cube, for those who cannot drag. */
export function panButtons(view: View, gestures: Gestures): HTMLElement {
  const buttons = headings
    .filter(({ x }) => view.zooms.includes(x ? "x" : "y"))
    .map(({ name, x, y }) =>
      button("", () => gestures.nudge({ x: pixels * x, y: pixels * y }, 1), {
        class: `icon ${name}`,
        "aria-label": `Move the ${view.title.toLowerCase()} ${name}`,
      }),
    );
  return make("div", { class: "pan", role: "group", hidden: "" }, ...buttons);
}

/** Says that a zoom or a pan keeps the axes from following the curves, and offers to undo that. */
export function heldNote(view: View, gestures: Gestures): HTMLElement {
  const release = (): void => {
    // The button is about to go, and the focus with it.
    note.closest("figure")?.querySelector<HTMLElement>(".plot")?.focus({ preventScroll: true });
    gestures.fit();
  };
  const label = `Release the axes of the ${view.title.toLowerCase()}`;
  const note = make(
    "p",
    { class: "held", hidden: "" },
    "The axes are held.",
    button("Release", release, { "aria-label": label }),
  );
  return note;
}
