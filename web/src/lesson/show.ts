// Shows a lesson in an element. The page must have lesson.css and saltus-plot.js.
import { button, make } from "../dom";
import { messageOf } from "../text";
import { Card, counted } from "./card";
import type { Block, Fault, Lesson } from "./lesson";
import type { Solver } from "./marking";
import { parseLesson } from "./parse";
import { LivePlot } from "./plot";
import { freshSeed, Progress, type ProgressStore, type Score } from "./progress";
import { explainTerms, followHeadingLinks, phrase, prose, reachWideParts } from "./prose";
import { Results } from "./results";

export interface Options {
  store: ProgressStore;
  solver: Solver;
  /** In place of the stored one, or a new one. */
  seed?: number;
  /** Called at the start, and after each change has been saved. */
  onScore?(score: Score): void;
}

interface Shown {
  /** Equal for blocks that look and behave alike. */
  key: string;
  element: HTMLElement;
  card?: Card;
  plot?: LivePlot;
}

/** The later ones mostly follow from these. */
const mostFaults = 20;

function faultList(faults: Fault[], fatal: boolean): HTMLElement[] {
  if (faults.length === 0) return [];
  if (fatal) return faults.map(({ message }) => make("p", {}, message));
  const items = faults.slice(0, mostFaults).map(({ line, message }) => make("li", {}, `Line ${line}: ${message}`));
  const lead = `This lesson has ${counted(faults.length, "fault")}, so parts of it may be missing or wrong.`;
  return [make("p", {}, lead), make("ul", {}, ...items)];
}

export class ShownLesson {
  lesson!: Lesson;
  readonly progress: Progress;
  readonly solver: Solver;
  private text = "";
  private shown: Shown[] = [];
  private readonly head = make("header");
  private readonly faults = make("div", { class: "faults" });
  private readonly unsaved = make("p", { class: "unsaved", role: "alert" });
  private readonly blocks = make("div");
  private readonly results: Results;
  private readonly article: HTMLElement;
  private readonly sizes = new ResizeObserver(() => reachWideParts(this.article));

  constructor(
    element: HTMLElement,
    text: string,
    private readonly options: Options,
  ) {
    this.solver = options.solver;
    this.progress = new Progress(options.store, options.seed);
    this.results = new Results(this);
    const parts = [this.head, this.faults, this.blocks, this.results.element, this.unsaved];
    this.article = make("article", { class: "lesson prose" }, ...parts);
    element.replaceChildren(this.article);
    this.sizes.observe(this.article);
    followHeadingLinks(this.article);
    this.update(text);
    // A student who reloads before the first answer must get the same values.
    if (this.lesson.blocks.length > 0) this.changed();
  }

  get cards(): Card[] {
    return this.shown.flatMap(({ card }) => card ?? []);
  }

  /** Shows another text, or other values. Blocks that stay the same keep their elements, and so their live plots. */
  update(text: string, seed = this.progress.seed): void {
    this.text = text;
    this.progress.seed = seed;
    this.lesson = parseLesson(text, seed);
    const { blocks, questions, faults } = this.lesson;
    this.progress.questions = questions;
    const old = this.shown;
    let passed = 0;
    this.shown = blocks.map((block) => {
      const key = JSON.stringify({ ...block, line: 0 });
      // Only those in their old order are kept, since moving a frame would reload it.
      const index = old.findIndex((shown, index) => index >= passed && shown.key === key);
      passed = Math.max(passed, index + 1);
      const shown = old[index] ?? { key, ...this.build(block) };
      shown.element.dataset.line = String(block.line);
      return shown;
    });
    this.drop(old.filter((shown) => !this.shown.includes(shown)));
    for (const [index, { element }] of this.shown.entries())
      if (this.blocks.children[index] !== element)
        this.blocks.insertBefore(element, this.blocks.children[index] ?? null);
    for (const [index, card] of this.cards.entries()) card.number = index + 1;
    explainTerms(this.blocks);
    this.renderHead();
    this.faults.replaceChildren(...faultList(faults, blocks.length === 0));
    this.results.render();
  }

  changed(): void {
    try {
      this.progress.save();
      this.unsaved.textContent = "";
    } catch (error) {
      const warning = `Your progress cannot be kept, so save the report before you leave. ${messageOf(error)}`;
      if (this.unsaved.textContent !== warning) this.unsaved.textContent = warning;
    }
    this.results.render();
    this.options.onScore?.(this.progress.score);
  }

  restart(): void {
    this.progress.restart(this.options.seed === undefined ? freshSeed() : this.progress.seed);
    this.drop(this.shown.splice(0));
    this.update(this.text);
    this.changed();
    this.article.scrollIntoView();
    this.head.querySelector("h1")?.focus({ preventScroll: true });
  }

  close(): void {
    this.drop(this.shown.splice(0));
    this.sizes.disconnect();
    this.article.remove();
  }

  private renderHead(): void {
    const { title, about, blocks, questions, values, faults } = this.lesson;
    const unread = blocks.length === 0 && faults.length > 0;
    this.head.replaceChildren(make("h1", { tabindex: "-1" }, unread ? "This lesson cannot be opened" : title));
    if (about) this.head.append(make("p", { class: "about" }, phrase(about)));
    if (blocks.length === 0) return;
    const own = Object.keys(values).length > 0 ? ", with numbers of your own" : "";
    const facts = questions.length > 0 ? `${counted(questions.length, "question")}${own}.` : "";
    const printing = button("Print", () => void this.print(), { class: "action quiet" });
    this.head.append(make("p", { class: "facts" }, facts, printing));
    // Without it nobody could find the answers to a printed sheet.
    if (own) this.head.append(make("p", { class: "seed" }, `The numbers are those of seed ${this.lesson.seed}.`));
  }

  /** The browser's own printing cannot wait for plots to be drawn. */
  private async print(): Promise<void> {
    if (this.article.ariaBusy) return;
    const veil = make("p", { class: "veil", role: "status" }, "Drawing the plots for printing…");
    this.article.ariaBusy = "true";
    this.article.append(veil);
    for (const shown of this.shown) if (shown.element.isConnected) await (shown.card ?? shown).plot?.prepare();
    veil.remove();
    this.article.ariaBusy = null;
    if (!this.article.isConnected) return;
    this.article.scrollIntoView();
    print();
  }

  private build(block: Block): Omit<Shown, "key"> {
    if (block.kind === "prose") return { element: prose(block.markdown) };
    if (block.kind === "plot") {
      const plot = new LivePlot(block.setting);
      return { element: plot.element, plot };
    }
    const card = new Card(block, this);
    return { element: card.element, card };
  }

  private drop(gone: Shown[]): void {
    for (const shown of gone) {
      (shown.card ?? shown).plot?.close();
      shown.element.remove();
    }
  }
}

export function showLesson(element: HTMLElement, text: string, options: Options): ShownLesson {
  return new ShownLesson(element, text, options);
}
