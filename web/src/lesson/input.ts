// What the three kinds of question have in common, as their card sees them.
import type { Answer } from "./lesson";
import type { Expected } from "./marking";
import type { LivePlot } from "./plot";
import type { Work } from "./progress";

export interface Input {
  /** It stands between the question's text and its buttons. */
  element: HTMLElement;
  plot?: LivePlot;
  /** The answer as it stands. It throws a sentence if there is none yet. */
  answer(): Answer;
  /** What is right is given once the question is closed and the solver has told. */
  show(work: Work, right?: Expected): void;
}

/** Takes the keyboard from nobody, unlike `disabled`. */
export function lock(element: HTMLElement, locked: boolean): void {
  element.ariaDisabled = locked ? "true" : null;
}
