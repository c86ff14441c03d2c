import { make, solverMarkup } from "../dom";
import type { Theorem } from "../solver/protocol";

const states = { holds: "holds", fails: "fails", inapplicable: "does not apply" };

/** Returns what shows theorems in a list. Lines stay in place, so that they keep their focus and stay open. */
export function theoremList(list: HTMLElement): (theorems: Theorem[]) => void {
  let ids = "";
  let lines: ReturnType<typeof line>[] = [];
  return (theorems) => {
    const wanted = JSON.stringify(theorems.map(({ id, name }) => [id, name]));
    if (wanted !== ids) {
      [ids, lines] = [wanted, theorems.map(line)];
      list.replaceChildren(...lines.map(({ element }) => element));
    }
    for (const [index, theorem] of theorems.entries()) lines[index]?.show(theorem);
  };
}

function line({ id, name }: Theorem): { element: HTMLElement; show(theorem: Theorem): void } {
  const [state, gist, body] = [make("span"), make("span", { class: "gist" }), make("div", { class: "body" })];
  const summary = make("summary", {}, make("span", { class: "name" }, name), gist, state);
  const element = make("details", { class: "theorem", "data-theorem": id }, summary, body);
  let shown: Theorem | undefined;
  // Typesetting is the costly part, so a closed theorem goes without.
  const fill = (): void => body.replaceChildren(...(shown && element.open ? reasons(shown) : []));
  element.addEventListener("toggle", fill);
  return {
    element,
    show(theorem) {
      if (theorem === shown) return;
      shown = theorem;
      state.className = `state ${theorem.verdict}`;
      state.textContent = states[theorem.verdict];
      gist.textContent = gist.title = theorem.text;
      fill();
    },
  };
}

function reasons({ text, verdict, sentence, note, conditions, values }: Theorem): HTMLElement[] {
  const paragraph = (kind: string, words: string): HTMLElement[] => (words ? [make("p", { class: kind }, words)] : []);
  const part = (role: string, title: string): HTMLElement[] => {
    const items = conditions.filter((condition) => condition.role === role).map(conditionItem);
    return items.length > 0 ? [make("h3", {}, title), make("ul", {}, ...items)] : [];
  };
  return [
    ...paragraph("statement", text),
    ...part("assumption", "It assumes"),
    ...part("condition", "It requires"),
    ...paragraph("outcome", sentence),
    ...(values.length > 0 && verdict !== "inapplicable" ? [valueTable(values)] : []),
    ...paragraph("note", note),
  ];
}

function formula(mathml: string): HTMLElement {
  return make("div", { class: "formula" }, solverMarkup(mathml));
}

function conditionItem({ mathml, text, holds, numbers }: Theorem["conditions"][number]): HTMLElement {
  const sign = make("span", {
    class: `state ${holds ? "holds" : "fails"}`,
    role: "img",
    "aria-label": holds ? "true" : "false",
  });
  const content = make("div", { title: text }, formula(mathml), make("span", { class: "numbers" }, numbers));
  return make("li", {}, sign, content);
}

function valueTable(values: Theorem["values"]): HTMLElement {
  const heads = ["", "Formula", "Computed"].map((text) => make(text ? "th" : "td", text ? { scope: "col" } : {}, text));
  const bodies = values.map(({ label, mathml, shown }) => {
    const cells = shown.map((text) => make("td", {}, text || "–"));
    const rows = [make("tr", {}, make("th", { scope: "row" }, label), ...cells)];
    if (mathml) rows.push(make("tr", {}, make("td", { colspan: "3" }, formula(mathml))));
    return make("tbody", {}, ...rows);
  });
  return make("table", {}, make("thead", {}, make("tr", {}, ...heads)), ...bodies);
}
