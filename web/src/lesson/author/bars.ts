// The desk's rows of buttons.
import { button, make } from "../../dom";
import type { Question } from "../lesson";

export interface Actions {
  create(): void;
  open(file: File | undefined): void;
  save(): void;
  drafts(): void;
  check(): void;
  share(): void;
}

const popup = { "aria-haspopup": "dialog" };

export function deskBar(actions: Actions): HTMLElement {
  // With `accept`, iOS greys out every extension that it does not know.
  const chooser = make("input", { type: "file", hidden: "" });
  chooser.addEventListener("change", () => {
    actions.open(chooser.files?.[0]);
    // Otherwise the same file could not be chosen again.
    chooser.value = "";
  });
  return make(
    "div",
    { class: "desk-bar" },
    make(
      "div",
      { class: "desk-title" },
      make("a", { href: "#contents" }, "Lessons"),
      make("h1", { tabindex: "-1" }, "Write a lesson"),
    ),
    make(
      "div",
      { class: "desk-tools" },
      button("New…", actions.create, popup),
      button("Open…", () => chooser.click()),
      button("Save", actions.save),
      button("Drafts", actions.drafts, popup),
      make("a", { href: "manual-lessons.html", target: "_blank" }, "Help"),
      chooser,
    ),
    make(
      "div",
      { class: "desk-finish" },
      button("Check answers", actions.check, { class: "action", ...popup }),
      button("Share", actions.share, { class: "action primary", ...popup }),
    ),
  );
}

export function insertBar(plot: () => void, question: (kind: Question["kind"]) => void): HTMLElement {
  return make(
    "div",
    { class: "desk-tools desk-insert", role: "group", "aria-label": "Insert" },
    make("span", { "aria-hidden": "true" }, "Insert"),
    button("Plot…", plot, popup),
    button("Prediction", () => question("predict"), { title: "A question: predict, then see" }),
    button("Number", () => question("number"), { title: "A question: find a number" }),
    button("Goal", () => question("goal"), { title: "A question: reach a goal with the sliders" }),
  );
}

export type Pane = "text" | "preview";

/** Chooses between the two panes, where there is room for only one. */
export class PaneSwitch {
  readonly element = make("div", { class: "desk-switch", role: "group", "aria-label": "Show" });

  constructor(turnTo: (pane: Pane) => void) {
    this.element.append(
      button("Text", () => turnTo("text"), { value: "text" }),
      button("Preview", () => turnTo("preview"), { value: "preview" }),
    );
  }

  mark(pane: Pane): void {
    for (const choice of this.element.querySelectorAll("button")) choice.ariaPressed = String(choice.value === pane);
  }
}
