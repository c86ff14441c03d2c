import { make } from "../dom";
import { parseNumber } from "../text";
import { readNumber, written } from "./arithmetic";
import type { Input } from "./input";
import type { NumberQuestion } from "./lesson";
import { LivePlot } from "./plot";
import { phrase } from "./prose";

let fields = 0;

/** How a text is read, unless that is plain to see. */
function reading(text: string): string {
  try {
    return parseNumber(text) === undefined ? `Read as ${written(readNumber(text))}.` : "";
  } catch {
    return "";
  }
}

export function numberInput({ within, unit, plotted, setting }: NumberQuestion): Input {
  const id = `number-note-${++fields}`;
  // A phone's keypad for numbers may have no minus and no slash.
  const field = make("input", { type: "text", maxlength: "40", autocomplete: "off", autocapitalize: "none" });
  Object.assign(field, { spellcheck: false, enterKeyHint: "done" });
  field.setAttribute("aria-describedby", id);
  const amount = within.relative ? `${written(100 * within.amount)}%` : written(within.amount);
  const tolerance = within.amount > 0 ? `To within ${amount}.` : "Exactly.";
  const note = make("span", { id, class: "aside" });
  const echo = (): void => note.replaceChildren(`${reading(field.value)} ${tolerance}`.trim());
  field.addEventListener("input", echo);
  const plot = plotted && setting ? new LivePlot(setting) : undefined;
  const entry = make("p", { class: "entry" }, make("label", {}, "Your answer", field, phrase(unit)), note);
  return {
    element: make("div", {}, plot?.element ?? "", entry),
    plot,
    answer() {
      readNumber(field.value);
      return field.value.trim();
    },
    show({ standing, answer }) {
      field.readOnly = standing !== "open";
      if (field.readOnly || !field.value) field.value = typeof answer === "string" ? answer : "";
      echo();
    },
  };
}
