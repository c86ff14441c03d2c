import { Surface } from "../canvas/surface";
import type { Context } from "../controls/fields";
import { classAfter } from "../dom";
import { type ClosedForm, type Request, type Summary, type Verb, views } from "../generated";
import { viewRefusal } from "../kinds";
import type { Program, SolverWorker } from "../solver/client";
import { Scheduler } from "../solver/scheduler";
import type { Model } from "../state";
import { messageOf } from "../text";
import type { Errands } from "./analyses";
import { Figure } from "./figure";
import { Findings } from "./findings";
import { contain, Painter } from "./painter";
import { Places } from "./places";
import { Prober } from "./prober";
import { verdict } from "./studies";
import { Summarizer } from "./summarizer";
import { Supply } from "./supply";
import { planOf } from "./surveys";
import { isSurvey, shownViews, studiesOf } from "./views";
import { dark, type Outcome } from "./workshop";

/** How long the plots of analyses may be passed over while a slider moves, in milliseconds. */
const neglect = 120;

async function applyTogether(answers: Promise<Outcome>[]): Promise<void> {
  for (const apply of await Promise.all(answers)) apply?.();
}

/** The plots. It redraws those that a change has made stale, one pass at a time. */
export class Board {
  readonly surface: Surface;
  readonly prober: Prober;
  readonly scheduler: Scheduler;

  private readonly figures = new Map<string, Figure>();
  /** One for each view that has a survey. */
  private readonly supplies = new Map<string, Supply>();
  private readonly findings: Findings;
  private readonly places: Places;
  private readonly summarizer: Summarizer;
  private readonly painter: Painter;
  private readonly setSolving: (solving: boolean) => void;
  private analysesDrawn = 0;
  private model?: Model;
  private withheld = false;
  private stale = false;
  private pass?: Promise<void>;

  constructor(
    private readonly area: HTMLElement,
    private readonly context: Context,
    program: Program,
    private readonly drawer: SolverWorker,
    summaryChanged: () => void,
  ) {
    const redraw = (): void => void this.redraw();
    this.setSolving = classAfter(area, "slow", 600);
    this.surface = new Surface(area, redraw);
    this.scheduler = new Scheduler(program, drawer, () => this.stepped());
    for (const { name } of views.filter(isSurvey))
      this.supplies.set(name, new Supply(name, this.scheduler, () => this.surface.wantsSvg(0)));
    this.findings = new Findings(this.scheduler, drawer, redraw);
    this.prober = new Prober(this.drawer, this.figures);
    drawer.onRestart = (): void => {
      this.forgetPictures();
      if (this.model) redraw();
    };
    this.places = new Places(area, () => this.moved());
    const workshop = { store: context.store, drawer, findings: this.findings, lost: () => this.forgetPictures() };
    this.summarizer = new Summarizer(workshop, summaryChanged);
    this.painter = new Painter(workshop, this.summarizer, this.supplies, this.places, this.surface);
    dark.addEventListener("change", redraw);
    context.store.subscribe(() => this.follow());
  }

  get summary(): Summary | undefined {
    return this.summarizer.summary;
  }

  get problem(): string {
    return this.summarizer.problem;
  }

  get verdictProblem(): string {
    return this.summarizer.verdictProblem;
  }

  /** Resolves once the plots show the present state, but for analyses still to come. */
  redraw(): Promise<void> {
    this.stale = true;
    this.scheduler.lend(false);
    this.pass ??= this.drawWhileStale();
    this.showProgress();
    return this.pass;
  }

  /** Lays curves from formulas over the plots that they name. */
  showClosedForms(curves: ClosedForm[] | undefined): void {
    const shown = [curves, this.painter.closedForms].some((list) => list?.some(({ view }) => this.figures.has(view)));
    if (shown && curves !== this.painter.closedForms) void this.redraw();
    this.painter.closedForms = curves;
  }

  /** Keeps what happens out of the plots' descriptions, while the verdict is hidden. */
  withhold(withheld: boolean): void {
    this.withheld = withheld;
    for (const { caption } of this.figures.values()) caption.withhold(withheld);
  }

  private async open(figure: Figure, dialog: "data" | "export"): Promise<void> {
    const { store, notices } = this.context;
    try {
      const { dialogs } = await import("../export/dialogs");
      const survey = (): Request | undefined => this.supplies.get(figure.name)?.request;
      const errand = this.findings.own.errands.get(figure.view.study);
      dialogs[dialog]({ figure, store, drawer: this.drawer, survey, errand });
    } catch (error) {
      notices.show("input", [`The dialog could not be loaded. ${messageOf(error)}`]);
    }
  }

  private errands(): Errands {
    const { own } = this.findings;
    const setStopped = (stopped: boolean) => (verb: Verb) => {
      own.setStopped(verb, stopped);
      this.showProgress();
    };
    const renew = (verb: Verb): void => {
      const errand = own.errands.get(verb);
      if (errand) errand.renewed = true;
      this.follow();
    };
    return { of: (verb) => own.errands.get(verb), stop: setStopped(true), resume: setStopped(false), renew };
  }

  private stepped(): void {
    const supplies = [...this.supplies.values()];
    for (const supply of supplies) supply.moveOn();
    if (supplies.some(({ news }) => news)) void this.redraw();
    else this.showProgress();
  }

  private planSurveys(): void {
    const { state, model } = this.context.store;
    for (const [name, supply] of this.supplies) {
      const figure = this.figures.get(name);
      if (!figure || viewRefusal(figure.view, model)) supply.rest();
      else
        contain(figure, () => {
          const plan = planOf(figure.view, state, model, this.places.of(figure.plot).size);
          if (plan) supply.want(plan);
        });
    }
  }

  private moved(): void {
    if (!this.model) return;
    this.planSurveys();
    this.surface.repaint();
    void this.redraw();
  }

  private follow(): void {
    const { state, model } = this.context.store;
    this.painter.change++;
    this.prober.unpin();
    this.scheduler.hold(true);
    this.arrange();
    const verbs = [...this.figures.values()].flatMap((figure) => this.studiesOf(figure));
    this.findings.want(verbs, state, model);
    this.planSurveys();
    this.summarizer.follow();
    for (const figure of this.figures.values())
      contain(figure, () => figure.expect(this.painter.sourcesOf(figure, "wanted")));
    if (this.pass && this.summarizer.overtaken) this.drawer.abandon();
    void this.redraw();
  }

  /** Gives each shown view a figure, and no other. Another model gets figures of its own. */
  private arrange(): void {
    const { state, model } = this.context.store;
    const shown = shownViews(state, model);
    for (const [name, figure] of this.figures) {
      if (model === this.model && shown.includes(figure.view)) continue;
      this.places.remove(figure.plot);
      figure.element.remove();
      this.figures.delete(name);
      this.surface.remove(name);
    }
    this.model = model;
    let previous: Element | undefined;
    for (const view of shown) {
      let figure = this.figures.get(view.name);
      if (!figure) {
        figure = new Figure(
          view,
          this.context,
          this.prober,
          this.errands(),
          (own, dialog) => void this.open(own, dialog),
        );
        figure.caption.withhold(this.withheld);
        this.figures.set(view.name, figure);
        this.places.add(figure.plot);
        if (previous) previous.after(figure.element);
        else this.area.prepend(figure.element);
      }
      contain(figure, figure.sync.bind(figure));
      previous = figure.element;
    }
  }

  private async drawWhileStale(): Promise<void> {
    try {
      while (this.stale) await this.drawOnce();
    } finally {
      this.pass = undefined;
      this.scheduler.hold(false);
      this.scheduler.lend(true);
      this.showProgress();
    }
  }

  private async drawOnce(): Promise<void> {
    // Lets the other listeners of a change finish, so that sizes are read once they are final.
    await Promise.resolve();
    this.stale = false;
    const drawings = (analytic: boolean): Promise<Outcome>[] =>
      [...this.figures.values()]
        .filter(({ view }) => Boolean(view.study) === analytic)
        .map((figure) => this.painter.paint(figure));
    // The trajectories come first, and the rest gives way to the next move of a slider.
    await applyTogether([this.summarizer.summarize(), ...drawings(false)]);
    this.scheduler.hold(false);
    if (this.stale && performance.now() - this.analysesDrawn < neglect) return;
    await applyTogether(drawings(true));
    this.analysesDrawn = performance.now();
  }

  private studiesOf({ view }: Figure): Verb[] {
    return studiesOf(view, this.context.store.state, this.context.store.model);
  }

  /** A restarted worker has lost its pictures, which hovering and playing read. */
  private forgetPictures(): void {
    this.stale = true;
    this.summarizer.forget();
    for (const figure of this.figures.values()) figure.drawnFrom = "";
  }

  private showProgress(): void {
    const share = Math.min(...[...this.supplies.values()].map(({ progress }) => progress));
    for (const figure of this.figures.values()) {
      const own = this.findings.own.progress(this.studiesOf(figure).filter((verb) => verb !== verdict));
      const done = Math.min(this.supplies.get(figure.name)?.progress ?? 1, own);
      figure.showProgress(done);
      figure.settled = done === 1 && !this.pass && this.findings.comparedDone;
    }
    this.area.ariaBusy = String(this.pass !== undefined || Math.min(share, this.findings.progress) < 1);
    document.body.classList.toggle("judging", this.findings.own.progress([verdict]) < 1);
    this.area.classList.toggle("solving", this.pass !== undefined);
    this.setSolving(this.pass !== undefined);
  }
}
