import { button, make } from "../dom";
import type { Stop } from "./tour-steps";

/** Sets what stands between asterisks as a symbol. All of it stays text. */
function prose(text: string): (Node | string)[] {
  return text.split(/\*([^*\s]+)\*/).map((part, index) => (index % 2 ? make("var", {}, part) : part));
}

/** The card that shows a step. Its controls stay in place from step to step, and keep the focus. */
export class TourCard {
  readonly element = make("section", { id: "tour", "aria-label": "Guided tour", hidden: "" });
  private readonly numbers = make("span", { class: "steps" });
  private readonly words = make("div", { class: "words", "aria-live": "polite" });
  private readonly back = button("Back", () => this.move(-1), { class: "outlined" });
  private readonly next = button("Next", () => (this.atEnd ? this.close() : this.move(1)), { class: "outlined next" });
  private stop?: Stop;

  constructor(
    private readonly go: (place: string) => void,
    private readonly close: () => void,
  ) {
    const cross = button("×", close, { class: "icon", "aria-label": "Close the tour" });
    this.element.append(make("nav", { "aria-label": "Steps" }, this.numbers, this.back, this.next, cross), this.words);
    this.element.addEventListener("keydown", (event) => {
      if (event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
      if (event.key === "Escape") close();
      else if (event.key === "ArrowLeft") this.move(-1);
      else if (event.key === "ArrowRight") this.move(1);
      else return;
      event.preventDefault();
    });
  }

  show(stop: Stop | undefined): void {
    const sameTour = stop?.name === this.stop?.name;
    this.stop = stop;
    this.element.hidden = !stop;
    if (!stop) return;
    const { name, number, step, steps } = stop;
    if (!sameTour) {
      this.numbers.dataset.count = String(steps.length);
      const stepButton = (title: string, to: number): HTMLElement =>
        button(String(to), () => this.go(`${name}:${to}`), { title, "aria-label": `Step ${to}: ${title}` });
      this.numbers.replaceChildren(...steps.map(({ title }, index) => stepButton(title, index + 1)));
    }
    for (const [index, element] of [...this.numbers.children].entries())
      element.setAttribute("aria-current", index + 1 === number ? "step" : "false");
    this.back.setAttribute("aria-disabled", String(number === 1));
    this.next.textContent = this.atEnd ? "Finish" : "Next";
    this.words.replaceChildren(
      make("h2", {}, step.title),
      make("p", {}, ...prose(step.text)),
      make("p", { class: "try" }, make("b", {}, "Try it. "), ...prose(step.try)),
    );
  }

  focus(): void {
    this.next.focus();
  }

  private get atEnd(): boolean {
    return this.stop?.number === this.stop?.steps.length;
  }

  private move(by: number): void {
    const { stop } = this;
    if (stop?.steps[stop.number - 1 + by]) this.go(`${stop.name}:${stop.number + by}`);
  }
}
