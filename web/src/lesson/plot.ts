// A lesson's plot. Each live one holds a solver, so it lives only while it is near sight.
import { button, make, solverMarkup } from "../dom";
import type { SaltusPlot } from "../embed/element";
import type { Report } from "../embed/messages";
import { writeLink } from "../link";
import type { Values } from "../state";
import { packSource } from "../unpack";
import { written } from "./arithmetic";
import type { Setting } from "./lesson";
import { stateOf } from "./marking";
import { phrase } from "./prose";

/** How far from the screen a plot starts, and how far it is released. The gap keeps one from doing both in turn. */
const margins = { near: "200px", far: "450px" };

/** How long a plot must stay near sight before it starts, in milliseconds. One that is flung past costs nothing. */
const dwell = 120;

/** How long printing waits for one plot, in milliseconds. */
const patience = 20_000;

export function listed(values: Values, shown: (name: string) => string = String): string {
  return Object.entries(values)
    .map(([name, value]) => `${shown(name)} = ${written(value).replace("-", "−")}`)
    .join(", ");
}

export class LivePlot {
  readonly element: HTMLElement;
  /** Hears of the parameters and starts whenever they may have changed. */
  onChange?: (parameters: Values, starts: Values[]) => void;
  /** Tab stops at it while it is empty, which scrolls to it and so starts the plot. */
  private readonly stage = make("div", { class: "live", role: "group", tabindex: "0" });
  private readonly paper = make("div", { class: "still", "aria-hidden": "true" });
  /** A question may be about the plot as it was. */
  private readonly back = button("Put the plot back", () => this.putBack(), { class: "action quiet", hidden: "" });
  private readonly observers: IntersectionObserver[];
  private plot?: SaltusPlot;
  private starting?: ReturnType<typeof setTimeout>;
  /** The state in which it starts. */
  private link: Promise<string>;
  private parameters: Values = {};
  /** The pictures as they were last seen, for printing. */
  private still?: { pictures: string[]; dark: boolean };

  constructor(
    private readonly setting: Setting,
    moved: Values = {},
  ) {
    this.link = this.linkFor(moved);
    this.element = make("figure", { class: "lesson-plot" }, this.stage, this.paper);
    this.element.append(make("figcaption", {}, phrase(setting.title), this.back));
    this.stage.ariaLabel = phrase(setting.title).textContent || "Interactive plot";
    this.paper.attachShadow({ mode: "open" });
    // With the document as the root, the margins hold within a course platform's frame too.
    const watch = (rootMargin: string, hear: (within: boolean) => void): IntersectionObserver =>
      new IntersectionObserver((entries) => hear(entries.at(-1)?.isIntersecting === true), {
        root: document,
        rootMargin,
      });
    this.observers = [
      watch(margins.near, (within) => {
        clearTimeout(this.starting);
        if (within) this.starting = setTimeout(() => void this.start(), dwell);
      }),
      // Releasing the one with the focus would lose the keyboard's place.
      watch(margins.far, (within) => within || document.activeElement === this.plot || this.release()),
    ];
    for (const observer of this.observers) observer.observe(this.stage);
    for (const type of ["ready", "change", "result", "error"])
      this.stage.addEventListener(`saltus-${type}`, (event) => this.hear((event as CustomEvent<Report>).detail));
    addEventListener("beforeprint", this.print);
  }

  /** Goes back to the lesson's own setting, but for some values. */
  async reset(moved: Values): Promise<void> {
    this.link = this.linkFor(moved);
    const link = await this.link;
    if (this.plot) this.plot.link = link;
  }

  /** Resolves once there is a picture to print. That takes scrolling to it, since a frame out of sight draws nothing. */
  async prepare(): Promise<void> {
    if (this.still && !this.plot) return;
    this.stage.scrollIntoView({ block: "center" });
    const drawn = (): boolean => !!this.page?.querySelector('#plots[aria-busy="false"] svg, .unopened');
    for (const end = Date.now() + patience; !drawn() && Date.now() < end; )
      await new Promise((resolve) => setTimeout(resolve, 100));
    this.photograph();
  }

  close(): void {
    for (const observer of this.observers) observer.disconnect();
    clearTimeout(this.starting);
    removeEventListener("beforeprint", this.print);
    this.release();
  }

  private putBack(): void {
    this.back.hidden = true;
    this.stage.focus({ preventScroll: true });
    void this.reset({});
  }

  private async linkFor(moved: Values): Promise<string> {
    const { source, table } = this.setting;
    const state = stateOf(this.setting);
    if (source !== undefined) state.src = await packSource(source);
    if (table !== undefined) state.data = await packSource(table);
    return writeLink({ ...state, set: { ...state.set, ...moved } });
  }

  private async start(): Promise<void> {
    if (this.plot) return;
    const plot = document.createElement("saltus-plot") as SaltusPlot;
    this.plot = plot;
    plot.title = this.stage.ariaLabel ?? "";
    plot.setAttribute("link", await this.link);
    if (this.plot === plot) this.stage.append(plot);
  }

  private release(): void {
    if (!this.plot) return;
    this.photograph();
    // The text below must not move.
    if (this.plot.parameters) this.stage.style.height = `${this.stage.offsetHeight}px`;
    this.plot.remove();
    this.plot = undefined;
    this.stage.tabIndex = 0;
  }

  private hear(report: Report): void {
    if (report.type === "result" || report.type === "error") this.stage.style.height = "";
    if (!("link" in report)) return;
    this.stage.tabIndex = -1;
    [this.link, this.parameters] = [Promise.resolve(report.link), report.parameters];
    // Whoever listens has a way back of their own.
    if (report.type === "change" && report.by === "reader" && !this.onChange) this.back.hidden = false;
    if (report.type !== "result") this.onChange?.(report.parameters, report.starts);
  }

  private get page(): Document | null | undefined {
    return this.plot?.shadowRoot?.querySelector("iframe")?.contentDocument;
  }

  private photograph(): void {
    const pictures = [...(this.page?.querySelectorAll(".plot .paper > svg") ?? [])].map(({ outerHTML }) => outerHTML);
    if (pictures.length > 0) this.still = { pictures, dark: matchMedia("(prefers-color-scheme: dark)").matches };
  }

  /** The pictures are put in a shadow, since those of different frames have the same IDs. */
  private readonly print = (): void => {
    this.photograph();
    const { pictures = [], dark = false } = this.still ?? {};
    const shown = stateOf(this.setting).controls ?? [];
    const values = listed(Object.fromEntries(Object.entries(this.parameters).filter(([name]) => shown.includes(name))));
    const note =
      pictures.length > 0 ? values : "This plot had not been drawn. The lesson's own Print button draws them all.";
    const svgs = pictures.flatMap((picture) => [...solverMarkup(picture).children]);
    for (const svg of svgs) svg.setAttribute("part", dark ? "picture dark" : "picture");
    this.paper.shadowRoot?.replaceChildren(...svgs, make("p", { part: "note" }, note));
    addEventListener("afterprint", () => this.paper.shadowRoot?.replaceChildren(), { once: true });
  };
}
