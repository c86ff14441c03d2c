import { make } from "../dom";
import type { Input } from "./input";
import type { Prediction } from "./lesson";
import { phrase, prose } from "./prose";

let groups = 0;

export function choiceInput({ choices }: Prediction): Input {
  const name = `choices-${++groups}`;
  const rows = choices.map(({ text, reply }) => {
    const radio = make("input", { type: "radio", name });
    const [tag, told] = [make("span", { class: "tag" }), prose(reply, "reply")];
    return {
      radio,
      tag,
      told,
      row: make("div", { class: "choice" }, make("label", {}, radio, phrase(text), tag), told),
    };
  });
  return {
    element: make("fieldset", { class: "choices", "aria-label": "Your prediction" }, ...rows.map(({ row }) => row)),
    answer() {
      const index = rows.findIndex(({ radio }) => radio.checked);
      if (index < 0) throw new Error("Choose one first.");
      return index;
    },
    show({ standing, answer }, right) {
      const closed = standing !== "open";
      for (const [index, { radio, tag, told, row }] of rows.entries()) {
        const [chosen, isRight] = [index === answer, right?.choices?.includes(index)];
        if (closed) radio.checked = chosen;
        radio.disabled = closed;
        told.hidden = !chosen || !told.hasChildNodes();
        row.dataset.outcome = isRight ? "right" : chosen ? standing : "";
        tag.textContent = isRight ? "right" : chosen && standing === "wrong" ? "not this" : "";
      }
    },
  };
}
