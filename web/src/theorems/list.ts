import { shrinkToFit } from "../controls/equations";
import { make, setText, solverMarkup } from "../dom";
import type { Theorem } from "../solver/protocol";
import { scripted } from "../text";

/** A theorem is not wrong for asking what these values do not give, so only a contradiction is a warning. */
const standings = {
  holds: "holds here",
  unmet: "condition not met here",
  inapplicable: "does not apply here",
  contradicted: "the computation disagrees",
};

function standingOf({ verdict, contradicted }: Theorem): keyof typeof standings {
  if (contradicted) return "contradicted";
  return verdict === "holds" || verdict === "inapplicable" ? verdict : "unmet";
}

/** Returns what shows theorems in a list. Lines stay in place, so that they keep their focus and stay open. */
export function theoremList(list: HTMLElement): (theorems: Theorem[]) => void {
  let ids = "";
  let lines: ReturnType<typeof line>[] = [];
  return (theorems) => {
    const wanted = JSON.stringify(theorems.map(({ id, title }) => [id, title]));
    if (wanted !== ids) {
      [ids, lines] = [wanted, theorems.map(line)];
      list.replaceChildren(...lines.map(({ element }) => element));
    }
    for (const [index, theorem] of theorems.entries()) lines[index]?.show(theorem);
  };
}

function line({ id, title, name }: Theorem): { element: HTMLElement; show(theorem: Theorem): void } {
  const [state, body] = [make("span"), make("div", { class: "body" })];
  const summary = make(
    "summary",
    {},
    make("span", { class: "says" }, title),
    " ",
    make("span", { class: "name" }, ...scripted(name)),
    " ",
    state,
  );
  const element = make("details", { class: "theorem", "data-theorem": id }, summary, body);
  let shown: Theorem | undefined;
  // Typesetting is the costly part, so a closed theorem goes without.
  const fill = (): void => {
    body.replaceChildren(...(shown && element.open ? reasons(shown) : []));
    for (const item of body.querySelectorAll<HTMLElement>("li, .twofold")) shrinkToFit(item, 0.9);
  };
  element.addEventListener("toggle", fill);
  return {
    element,
    show(theorem) {
      if (theorem === shown) return;
      shown = theorem;
      const standing = standingOf(theorem);
      state.className = `state ${standing}`;
      setText(state, standings[standing]);
      fill();
    },
  };
}

function reasons({ text, verdict, sentence, note, conditions, values }: Theorem): HTMLElement[] {
  const paragraph = (kind: string, words: string): HTMLElement[] =>
    words ? [make("p", { class: kind }, ...scripted(words))] : [];
  const part = (role: string, title: string): HTMLElement[] => {
    const items = conditions.filter((condition) => condition.role === role).map(conditionItem);
    return items.length > 0 ? [make("h3", {}, title), make("ul", {}, ...items)] : [];
  };
  return [
    ...paragraph("statement", text),
    ...part("assumption", "It assumes"),
    ...part("condition", "It requires"),
    ...paragraph("outcome", sentence),
    ...(verdict === "inapplicable" ? [] : values.map(twofold)),
    ...paragraph("note", note),
  ];
}

function formula(mathml: string): HTMLElement {
  return make("div", { class: "formula" }, solverMarkup(mathml));
}

function conditionItem({ mathml, text, holds, numbers }: Theorem["conditions"][number]): HTMLElement {
  const sign = make("span", {
    class: `state ${holds ? "holds" : "unmet"}`,
    role: "img",
    "aria-label": holds ? "met" : "not met",
  });
  const content = make("div", { title: text }, formula(mathml), make("span", { class: "numbers" }, numbers));
  return make("li", {}, sign, content);
}

/** A closed form with its value, next to the solver's own. */
function twofold({ label, mathml, closed, computed, shown }: Theorem["values"][number]): HTMLElement {
  const figure = (name: string, text: string): HTMLElement =>
    make("div", {}, make("dt", {}, name), make("dd", {}, text));
  const figures = make("dl");
  if (closed !== null || mathml) figures.append(figure("formula", shown[0]));
  if (computed !== null || !mathml) figures.append(figure("computed", shown[1]));
  return make("div", { class: "twofold" }, make("h3", {}, ...scripted(label)), mathml && formula(mathml), figures);
}
