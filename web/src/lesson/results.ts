// The end of a lesson: the score, a way to each question, the report, and starting again.
import { button, make } from "../dom";
import type { Card } from "./card";
import type { Lesson } from "./lesson";
import type { Progress } from "./progress";
import { printReport, saveReport, standingInWords } from "./report";

export interface Course {
  readonly lesson: Lesson;
  readonly cards: Card[];
  progress: Progress;
  changed(): void;
  restart(): void;
}

export class Results {
  readonly element: HTMLElement;
  private readonly score = make("p", { class: "score" });
  private readonly steps = make("ol", { class: "steps" });
  private readonly warning = make("p", { class: "aside", role: "status" });
  private readonly again = button("", () => this.offerRestart(), { class: "action quiet" });

  constructor(private readonly course: Course) {
    const { progress } = course;
    const name = make("input", { type: "text", maxlength: "80", autocomplete: "name", value: progress.name });
    name.addEventListener("input", () => {
      progress.name = name.value.trim();
      course.changed();
    });
    this.element = make(
      "section",
      { class: "results", "aria-label": "Your results" },
      make("h2", {}, "Your results"),
      this.score,
      this.steps,
      make("p", { class: "entry" }, make("label", {}, "Name on the report", name)),
      this.warning,
      make(
        "p",
        { class: "actions" },
        button("Save the report", () => saveReport(course.lesson, progress), { class: "action primary" }),
        button("Print the report", () => printReport(course.lesson, progress), { class: "action" }),
        this.again,
      ),
    );
  }

  render(): void {
    const { cards, progress } = this.course;
    const { score, most } = progress.score;
    const open = cards.filter(({ question }) => progress.of(question).standing === "open").length;
    const rest =
      open > 0 ? `${open} of ${cards.length} still open.` : score === most && most > 0 ? "All right." : "Finished.";
    this.element.hidden = cards.length === 0;
    this.score.replaceChildren(make("b", {}, `${score} of ${most}`), ` mark${most === 1 ? "" : "s"}. ${rest}`);
    const steps = cards.map(({ question, element }, index) => {
      const work = progress.of(question);
      const go = (): void => {
        element.scrollIntoView();
        element.focus({ preventScroll: true });
      };
      const label = `Question ${index + 1}: ${standingInWords(work)}`;
      return make("li", {}, button(String(index + 1), go, { "aria-label": label, "data-outcome": work.standing }));
    });
    this.steps.replaceChildren(...steps);
    this.warning.textContent = "";
    this.again.textContent = "Start again";
  }

  private offerRestart(): void {
    if (this.warning.textContent) {
      this.course.restart();
      return;
    }
    this.warning.textContent =
      "This erases your answers, and the numbers may change. Save the report first if you need it.";
    this.again.textContent = "Erase and start again";
  }
}
