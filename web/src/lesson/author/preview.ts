import { button, make } from "../../dom";
import { isSeed } from "../../state";
import type { Lesson } from "../lesson";
import type { Solver } from "../marking";
import { listed } from "../plot";
import { memoryStore } from "../progress";
import { type ShownLesson, showLesson } from "../show";
import { variantsOf } from "./survey";

/** The lesson as a student sees it. Answers given here are kept nowhere. */
export class Preview {
  readonly element: HTMLElement;
  private readonly stage = make("div");
  private readonly values = make("span", { class: "desk-values" });
  private readonly field = make("input", { type: "text", inputmode: "numeric", autocomplete: "off", value: "1" });
  private shown: ShownLesson;
  private text = "";

  /** `changed` hears of each lesson that is shown. */
  constructor(
    private readonly solver: Solver,
    private readonly changed: (lesson: Lesson) => void,
  ) {
    this.field.addEventListener("change", () => {
      const typed = this.field.value.trim();
      this.show(this.text, /^\d+$/.test(typed) && isSeed(Number(typed)) ? Number(typed) : this.lesson.seed);
    });
    const another = button("Another seed", () => this.drawAnother(), { class: "action" });
    const bar = make("div", { class: "desk-seed" }, make("label", {}, "Seed", this.field), another, this.values);
    this.element = make("section", { id: "desk-preview", "aria-label": "Preview" }, bar, this.stage);
    this.shown = this.fresh();
  }

  get lesson(): Lesson {
    return this.shown.lesson;
  }

  /** Starts on another lesson, without the answers given to the last. */
  open(text: string): void {
    this.shown.close();
    this.shown = this.fresh();
    this.show(text);
  }

  show(text: string, seed = this.lesson.seed): void {
    this.text = text;
    this.shown.update(text, seed);
    this.field.value = String(seed);
    this.values.textContent = listed(this.lesson.values) || "No values vary.";
    this.values.title = this.values.textContent;
    this.changed(this.lesson);
  }

  /** Brings the block that a line belongs to into sight. */
  follow(line: number): void {
    const blocks = [...this.stage.querySelectorAll<HTMLElement>("[data-line]")];
    const block = blocks.findLast(({ dataset }) => Number(dataset.line) <= line);
    if (!this.element.offsetParent) return;
    if (block) block.scrollIntoView({ block: "nearest" });
    else scrollTo(0, 0);
  }

  close(): void {
    this.shown.close();
  }

  private fresh(): ShownLesson {
    return showLesson(this.stage, "", { store: memoryStore(), solver: this.solver, seed: 1 });
  }

  /** A seed that changed no value would look like a button that does nothing. */
  private drawAnother(): void {
    const { seed } = this.lesson;
    const next = variantsOf(this.text, seed, 2)[1]?.seed ?? seed + 1;
    this.show(this.text, isSeed(next) ? next : 1);
  }
}
