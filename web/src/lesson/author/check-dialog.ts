import { openDialog } from "../../dialog";
import { button, make } from "../../dom";
import { written } from "../arithmetic";
import type { Fault, Question } from "../lesson";
import type { Solver } from "../marking";
import { faultList } from "./fault-list";
import { faultsAcross, type Solved, solveLesson, variantsOf } from "./survey";

interface Checking {
  text: string;
  seed: number;
  solver: Solver;
  /** Hears all the faults so far, and whether those of the last seed are among them. */
  found(faults: Fault[], complete: boolean): void;
  visit(line: number): void;
  preview(seed: number): void;
}

const pairs = (values: object): string =>
  Object.entries(values)
    .map(([name, value]) => `${name}\u00a0=\u00a0${written(value, 4)}`)
    .join(", ");

function answerCell({ id, kind, line }: Question, { lesson, answers, faults }: Solved): HTMLElement {
  const { answer, choices } = answers.get(id) ?? {};
  const asked = lesson.questions.some((question) => question.id === id);
  if (!asked || answer === undefined || faults.some((fault) => fault.line === line))
    return make("td", { class: "faulty" }, "fault");
  if (kind === "predict") return make("td", {}, `choice\u00a0${choices?.map((index) => index + 1).join(", ")}`);
  return make("td", {}, typeof answer === "object" ? pairs(answer) : written(Number(answer), 4));
}

function outcomeOf(faults: Fault[], count: number): string {
  const scope = count > 1 ? `for these ${count} sets of values` : "for the one set of values that all students get";
  if (faults.length === 0) return `No faults ${scope}.`;
  return `${faults.length} fault${faults.length > 1 ? "s" : ""} ${scope}.`;
}

/** Opens the dialog that solves every question for several seeds. Closing it ends the work. */
export async function checkAnswers({ text, seed, solver, found, visit, preview }: Checking): Promise<void> {
  const variants = variantsOf(text, seed);
  const questions = [...new Map(variants.flatMap(({ questions }) => questions).map((it) => [it.id, it])).values()];
  const status = make("p", { role: "status" });
  const list = make("div");
  const rows = make("tbody");
  const headings = ["Seed", ...questions.map(({ id }) => id), "Values"];
  const head = make("thead", {}, make("tr", {}, ...headings.map((heading) => make("th", { scope: "col" }, heading))));
  const scroller = { class: "desk-answers", tabindex: "0", role: "region", "aria-label": "Right answers by seed" };
  const dialog = openDialog("Check the answers", status, list, make("div", scroller, make("table", {}, head, rows)));
  dialog.classList.toggle("wide", questions.length > 2);
  // The dialog hands the focus back as it closes, so what takes the focus must come after.
  const leaveFor = (act: () => void): void => {
    dialog.addEventListener("close", act);
    dialog.close();
  };
  // The preview shares the solver, and should not wait for a check that was left.
  const whileOpen: Solver = {
    solve: (request) => (dialog.open ? solver.solve(request) : Promise.reject(new Error("The check was left."))),
  };
  const all: Solved[] = [];
  for (const lesson of variants) {
    status.textContent = `Solving for seed ${lesson.seed}, ${all.length + 1} of ${variants.length}…`;
    const solved = await solveLesson(lesson, whileOpen);
    if (!dialog.open) return;
    all.push(solved);
    const show = button(String(lesson.seed), () => leaveFor(() => preview(lesson.seed)), {
      class: "place",
      "aria-label": `Preview seed ${lesson.seed}`,
    });
    const cells = [...questions.map((question) => answerCell(question, solved)), make("td", {}, pairs(lesson.values))];
    rows.append(make("tr", {}, make("th", { scope: "row" }, show), ...cells));
    list.replaceChildren(...faultList(faultsAcross(all), (line) => leaveFor(() => visit(line))));
    found(faultsAcross(all), all.length === variants.length);
  }
  status.textContent = outcomeOf(faultsAcross(all), all.length);
}
