// One question on the page: its input, its hints, its marking and its worked answer.
import { button, make } from "../dom";
import { messageOf, scripted } from "../text";
import { readNumber, written } from "./arithmetic";
import { choiceInput } from "./choice-input";
import { GoalInput } from "./goal-input";
import { type Input, lock } from "./input";
import type { Answer, Goal, Question } from "./lesson";
import { allowance, describe, type Expected, expected, type Marked, mark, type Solver } from "./marking";
import { numberInput } from "./number-input";
import { LivePlot, listed } from "./plot";
import type { Progress, Work } from "./progress";
import { phrase, prose } from "./prose";

export const kindNames = { predict: "Predict", number: "Find the number", goal: "Reach the goal" };

export interface Session {
  solver: Solver;
  progress: Progress;
  /** To be called when the progress has changed. */
  changed(): void;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function inputFor(question: Question, { solver, progress }: Session): Input {
  if (question.kind === "goal") return new GoalInput(question, solver, progress.of(question).answer);
  return question.kind === "predict" ? choiceInput(question) : numberInput(question);
}

function isSame(a: Answer | undefined, b: Answer): boolean {
  if (typeof a !== "string" || typeof b !== "string") return JSON.stringify(a) === JSON.stringify(b);
  return readNumber(a) === readNumber(b);
}

export class Card {
  readonly element: HTMLElement;
  private readonly input: Input;
  private readonly title = make("b");
  private readonly worth = make("span", { class: "worth" });
  private readonly hints = make("div", { "aria-live": "polite" });
  private readonly feedback = make("p", { class: "feedback", role: "status", tabindex: "-1" });
  private readonly ending = make("div");
  private readonly check: HTMLButtonElement;
  private readonly hint = button("", () => this.takeHint(), { class: "action" });
  private readonly giveUp = button("", () => this.offerToGiveUp(), { class: "action quiet" });
  private readonly actions: HTMLElement;
  /** The plot that a prediction ends with. */
  private sight?: LivePlot;
  private busy = false;

  constructor(
    readonly question: Question,
    private readonly session: Session,
  ) {
    this.input = inputFor(question, session);
    const shows = question.kind === "predict" && question.setting;
    this.check = make("button", { class: "action primary" }, shows ? "Check and see" : "Check");
    this.actions = make("p", { class: "actions" }, this.check, this.hint, this.giveUp);
    const form = make("form", {}, this.input.element, this.hints, this.feedback, this.actions);
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      void this.submit();
    });
    // What was said of the last answer does not hold for the next.
    for (const type of ["input", "saltus-change"])
      form.addEventListener(type, () => this.busy || this.work.standing !== "open" || this.unsay());
    // The solver starts while the student is still typing. Any failure is told when the answer is checked.
    for (const type of ["focusin", "change"])
      form.addEventListener(type, () => void expected(question, session.solver).catch(() => {}), { once: true });
    const head = make("p", { class: "head" }, this.title, make("span", {}, kindNames[question.kind]), this.worth);
    const attributes = { class: "question", "data-id": question.id, tabindex: "-1" };
    this.element = make("section", attributes, head, prose(question.prompt), form, this.ending);
    this.render();
    if (this.work.standing !== "open") void this.conclude();
  }

  get plot(): LivePlot | undefined {
    return this.input.plot ?? this.sight;
  }

  set number(number: number) {
    this.element.ariaLabel = this.title.textContent = `Question ${number}`;
  }

  private get work(): Work {
    return this.session.progress.of(this.question);
  }

  private record(change: Partial<Work>): void {
    this.session.progress.record(this.question, change);
    this.session.changed();
    this.render();
  }

  private render(): void {
    const { question, work } = this;
    const open = work.standing === "open";
    this.element.dataset.standing = work.standing;
    const marks = counted(question.marks, "mark");
    const worth = { open: marks, right: marks, wrong: `0 of ${marks}`, undecided: "not counted" };
    this.worth.textContent = worth[work.standing];
    this.input.show(work);
    for (const text of question.hints.slice(this.hints.childElementCount, work.hints))
      this.hints.append(make("div", { class: "hint", tabindex: "-1" }, make("b", {}, "Hint"), prose(text)));
    this.actions.hidden = !open;
    this.hint.hidden = work.hints >= question.hints.length;
    this.hint.textContent = work.hints > 0 ? "Another hint" : "Hint";
    this.giveUp.hidden = question.kind === "predict";
    this.disarm();
  }

  private say(lead: string, rest = "", outcome = ""): void {
    this.feedback.dataset.outcome = outcome;
    this.feedback.replaceChildren(...(lead ? [make("b", {}, lead), " "] : []), ...(rest ? [rest] : []));
  }

  private unsay(): void {
    this.say("");
    this.disarm();
  }

  private disarm(): void {
    this.giveUp.textContent = "Show the answer";
    this.giveUp.classList.remove("armed");
  }

  private takeHint(): void {
    if (this.giveUp.classList.contains("armed")) this.unsay();
    this.record({ hints: this.work.hints + 1 });
    if (this.hint.hidden) (this.hints.lastElementChild as HTMLElement).focus({ preventScroll: true });
  }

  /** It takes two presses, since it cannot be undone. */
  private offerToGiveUp(): void {
    if (this.busy) return;
    if (this.giveUp.classList.contains("armed")) {
      this.record({ standing: "wrong", gaveUp: true });
      void this.conclude();
      this.feedback.focus({ preventScroll: true });
    } else {
      this.say("", "If you see the answer now, this question scores nothing.");
      this.giveUp.textContent = "Show it anyway";
      this.giveUp.classList.add("armed");
    }
  }

  private async submit(): Promise<void> {
    if (this.busy || this.work.standing !== "open") return;
    let answer: Answer;
    try {
      answer = this.input.answer();
    } catch (error) {
      return this.say("", messageOf(error), "undecided");
    }
    this.busy = true;
    lock(this.check, true);
    this.say("", "Checking…");
    try {
      this.take(answer, await mark(this.question, answer, this.session.solver));
    } catch (error) {
      this.say("This could not be checked, and no attempt is spent.", messageOf(error), "undecided");
    }
    this.busy = false;
    lock(this.check, false);
  }

  private take(answer: Answer, { outcome, reason = "" }: Marked): void {
    const { question, work } = this;
    if (!this.element.isConnected) return;
    // Other values of a goal may well be decided.
    if (outcome === "undecided" && question.kind === "goal") {
      this.say("These values cannot be judged.", `${reason} Try others.`, outcome);
      return;
    }
    const attempts = work.attempts + Number(outcome !== "undecided" && !isSame(work.answer, answer));
    const left = question.attempts - attempts;
    const open = outcome === "wrong" && left > 0;
    this.record({ standing: open ? "open" : outcome, attempts, answer });
    if (open) {
      const again = Number.isFinite(left) ? `You have ${counted(left, "attempt")} left.` : "Try again.";
      const why = reason || (question.kind === "goal" ? "Every condition must be met." : "");
      this.say("Not yet.", `${why} ${again}`.trim(), outcome);
    } else {
      void this.conclude();
      this.feedback.focus({ preventScroll: true });
    }
  }

  /** Shows all that a closed question has to show. */
  private async conclude(): Promise<void> {
    const { question, work } = this;
    const wrong = work.gaveUp
      ? "No mark this time."
      : question.kind === "predict"
        ? "Not this time."
        : "No attempts are left.";
    const lead = { right: "Right.", wrong, undecided: "This question is not counted.", open: "" }[work.standing];
    const outcome = work.gaveUp ? "" : work.standing;
    this.say(lead, "", outcome);
    if (question.kind === "predict" && question.setting) this.sight = new LivePlot(question.setting);
    const solution = make("div", { class: "solution" }, make("b", {}, "Worked answer"), prose(question.solution));
    this.ending.replaceChildren(this.sight?.element ?? "", question.solution ? solution : "");
    try {
      const right = await expected(question, this.session.solver);
      this.input.show(work, right);
      if (question.kind === "goal") this.feedback.append(...(await this.tellingOfGoal(question, right)));
      else this.feedback.append(...this.telling(question, right));
    } catch (error) {
      this.say(lead, messageOf(error), outcome);
    }
  }

  private async tellingOfGoal(goal: Goal, { answer: solvedBy }: Expected): Promise<(string | Node)[]> {
    const { standing, answer } = this.work;
    const [lead, values] = standing === "right" ? ["You met it with ", answer] : ["One way is ", solvedBy];
    if (typeof values !== "object") return [];
    const { parameters } = await describe(goal.setting, this.session.solver);
    const asOnSlider = (name: string): string =>
      parameters.find((parameter) => parameter.name === name)?.display ?? name;
    return [lead, ...scripted(listed(values, asOnSlider)), "."];
  }

  private telling(question: Exclude<Question, Goal>, { answer, gap = "" }: Expected): (string | Node)[] {
    if (typeof answer !== "number") return [gap];
    if (question.kind === "predict") return [];
    const { amount, relative } = question.within;
    // The number that is shown must itself pass.
    const close = (digits: number): boolean =>
      Math.abs(Number(written(answer, digits)) - answer) <= allowance(question.within, answer) / 2;
    const shown = written(
      Math.abs(answer) < 1e-12 && !relative && amount > 1e-12 ? 0 : answer,
      [4, 6].find(close) ?? 10,
    );
    return [`The answer is ${shown.replace(/^-/, "−")}`, question.unit && " ", phrase(question.unit), "."];
  }
}
