import { Surface } from "../canvas/surface";
import type { Context } from "../controls/fields";
import { Cancelled, Fatal, type Program, type SolverWorker } from "../solver/client";
import type { ClosedForm, Spec, Summary } from "../solver/protocol";
import { Scheduler } from "../solver/scheduler";
import type { Model } from "../state";
import { messageOf } from "../text";
import { mark } from "../timing";
import { Dimmer, type Sources, type Stage } from "./dimmer";
import { Figure, type FigureSources } from "./figure";
import { Findings } from "./findings";
import { Places } from "./places";
import { Prober } from "./prober";
import type { Verb } from "./studies";
import { Supply } from "./supply";
import { comparedSpec, shownViews, studiesOf, views } from "./views";

const dark = matchMedia("(prefers-color-scheme: dark)");

/** How long the plots of analyses may be passed over while a slider moves, in milliseconds. */
const neglect = 120;

/** Applies an answer to the page. Those of one batch are applied together, to make one frame. */
type Outcome = (() => void) | undefined;

async function applyTogether(answers: Promise<Outcome>[]): Promise<void> {
  for (const apply of await Promise.all(answers)) apply?.();
}

/** Words for an exception in the page's own code. The console gets its stack. */
function ownFault(error: unknown): string {
  console.error(error);
  return `A fault in Saltus itself: ${messageOf(error)}`;
}

/** The plots. It redraws those that a change has made stale, one pass at a time. */
export class Board {
  readonly surface: Surface;
  readonly prober: Prober;
  readonly scheduler: Scheduler;
  summary?: Summary;
  /** Why there is no summary of the present state. */
  problem = "";

  private readonly figures = new Map<string, Figure>();
  /** One for each view that has a survey. */
  private readonly supplies = new Map<string, Supply>();
  private readonly findings: Findings;
  private readonly places: Places;
  private readonly summaryDimmer = new Dimmer(document.body, "outdated-summary");
  private closedForms?: ClosedForm[];
  private analysesDrawn = 0;
  private model?: Model;
  private withheld = false;
  private summarized = "";
  private stale = false;
  private pass?: Promise<void>;
  /** The run that the pass under way is solving. */
  private solving = "";
  /** The run that has ended the drawing worker twice. It is left alone until another has been tried. */
  private fatal = "";
  /** Counts the changes of state, and has for each view the last that it was drawn for. */
  private change = 0;
  private readonly answered = new Map<string, number>();

  constructor(
    private readonly area: HTMLElement,
    private readonly context: Context,
    program: Program,
    private readonly drawer: SolverWorker,
    private readonly summaryChanged: () => void,
  ) {
    const redraw = (): void => void this.redraw();
    this.surface = new Surface(area, redraw);
    this.scheduler = new Scheduler(program, drawer, () => this.stepped());
    for (const [name, { survey }] of Object.entries(views)) {
      if (survey) this.supplies.set(name, new Supply(name, this.scheduler));
    }
    this.findings = new Findings(this.scheduler, drawer, redraw);
    this.prober = new Prober(this.drawer, this.figures);
    drawer.onRestart = (): void => {
      this.forgetPictures();
      if (this.model) redraw();
    };
    this.places = new Places(area, () => this.moved());
    dark.addEventListener("change", redraw);
    context.store.subscribe(() => this.follow());
  }

  /** Why there is no verdict, if that is not just a matter of time. */
  get verdictProblem(): string {
    const error = this.findings.own.errorOf("verdict");
    return error ? messageOf(error) : this.findings.comparedProblems("verdict").join(" ");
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
    const shown = [curves, this.closedForms].some((list) => list?.some(({ view }) => this.figures.has(view)));
    if (shown && curves !== this.closedForms) void this.redraw();
    this.closedForms = curves;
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
      dialogs[dialog]({ figure, store, drawer: this.drawer, survey: () => this.supplies.get(figure.name)?.request });
    } catch (error) {
      notices.show("input", [`The dialog could not be loaded. ${messageOf(error)}`]);
    }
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
      if (!figure) supply.rest();
      else
        this.contain(figure, () => {
          const plan = figure.view.survey?.(state, model, this.places.of(figure.plot).size);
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
    const names = shownViews(state, model);
    this.change++;
    this.scheduler.hold(true);
    if (model !== this.model) [this.summary, this.summarized, this.problem] = [undefined, "", ""];
    for (const [name, figure] of this.figures) {
      if (model === this.model && names.includes(name)) continue;
      this.places.remove(figure.plot);
      figure.element.remove();
      this.figures.delete(name);
      this.surface.remove(name);
    }
    this.model = model;
    let previous: Element | undefined;
    for (const [name, view] of Object.entries(views).filter(([name]) => names.includes(name))) {
      let figure = this.figures.get(name);
      if (!figure) {
        figure = new Figure(name, view, this.context, this.prober, (own, dialog) => void this.open(own, dialog));
        figure.caption.withhold(this.withheld);
        this.figures.set(name, figure);
        this.places.add(figure.plot);
        if (previous) previous.after(figure.element);
        else this.area.prepend(figure.element);
      }
      this.contain(figure, figure.sync.bind(figure));
      previous = figure.element;
    }
    const verbs = [...this.figures.values()].flatMap((figure) => this.studiesOf(figure));
    this.findings.want(verbs, state, model);
    this.planSurveys();
    this.summaryDimmer.want(this.summarySources("wanted"));
    for (const figure of this.figures.values())
      this.contain(figure, () => figure.expect(this.sourcesOf(figure, "wanted")));
    if (this.pass && this.solving !== JSON.stringify(comparedSpec(state, model))) this.drawer.abandon();
    void this.redraw();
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
        .filter(({ view }) => Boolean(view.survey || view.needs) === analytic)
        .map((figure) => this.drawContained(figure));
    // The trajectories come first, and the rest gives way to the next move of a slider.
    await applyTogether([this.summarize(), ...drawings(false)]);
    this.scheduler.hold(false);
    if (this.stale && performance.now() - this.analysesDrawn < neglect) return;
    await applyTogether(drawings(true));
    this.analysesDrawn = performance.now();
  }

  /** Keeps an exception to the frame of the figure that it arose in. */
  private contain(figure: Figure, act: () => void): void {
    try {
      act();
    } catch (error) {
      // It may be what cannot be shown, and every later change would read it again.
      figure.picture = undefined;
      figure.fail(ownFault(error));
    }
  }

  private async drawContained(figure: Figure): Promise<Outcome> {
    const outcome = await this.draw(figure).catch((error) => () => figure.fail(ownFault(error)));
    return outcome && (() => this.contain(figure, outcome));
  }

  private async summarize(): Promise<Outcome> {
    const { state, model } = this.context.store;
    const run = comparedSpec(state, model);
    this.solving = JSON.stringify(run);
    if (this.solving === this.fatal) return undefined;
    this.fatal = "";
    const { solving } = this;
    const { version, ...supplied } = this.findings.supply(["verdict"], run);
    const sources = this.summarySources("arrived");
    const key = JSON.stringify([dark.matches, sources, version, this.verdictProblem]);
    if (key === this.summarized) return undefined;
    let [summary, problem] = [this.summary, ""];
    try {
      summary = (await this.drawer.ask("summarize", { ...run, ...supplied, dark: dark.matches })).value;
    } catch (error) {
      if (error instanceof Cancelled) return this.retry();
      if (error instanceof Fatal) this.fatal = solving;
      problem = messageOf(error);
    }
    return () => {
      if (model !== this.model) return;
      [this.summarized, this.summary, this.problem] = [key, summary, problem];
      try {
        this.summaryChanged();
      } catch (error) {
        [this.summary, this.problem] = [undefined, ownFault(error)];
        this.summaryChanged();
      }
      if (this.problem) this.summaryDimmer.fail();
      else this.summaryDimmer.show(sources);
    };
  }

  private async draw(figure: Figure): Promise<Outcome> {
    const { needs, survey } = figure.view;
    if (figure.fatalAt === this.change || (this.solving === this.fatal && !needs && !survey)) return undefined;
    const supply = this.supplies.get(figure.name);
    const before = supply?.version;
    supply?.supply(this.drawer);
    if (supply?.error) {
      figure.fail(messageOf(supply.error));
      return undefined;
    }
    // Drawing the old picture again would only hold up the new one.
    if (supply?.outdated && supply.version === before) return undefined;
    const verbs = this.studiesOf(figure);
    // The verdict has its own line, and equilibria that nobody asked for need no excuse.
    const told = (verb: Verb): boolean =>
      verb === "equilibria" ? this.context.store.state.show?.includes(verb) === true : verb !== "verdict";
    const errors = verbs.filter(told).map((verb) => this.findings.own.errorOf(verb));
    const remarks = errors.filter(Boolean).map(messageOf);
    if (needs) figure.showAbsence(remarks[0] ?? "");
    const sources = this.sourcesOf(figure, "arrived");
    if (needs && remarks[0]) {
      figure.madeFrom(sources);
      return () => this.surface.remove(figure.name);
    }
    const { size, reach } = this.places.of(figure.plot);
    const bare = {
      ...figure.spec(size),
      closedForms: this.closedForms?.filter(({ view }) => view === figure.name) ?? [],
    };
    if (needs) remarks.push(...this.findings.comparedProblems(needs));
    const { studies, compared, version } = this.findings.supply(verbs, bare);
    const svg = this.surface.wantsSvg(reach);
    const spec: Spec = { ...bare, studies, compared, dark: dark.matches, svg };
    const key = JSON.stringify([spec, sources, version, remarks, supply?.version]);
    const drawable = needs ? needs in studies : !supply || supply.drawable;
    if (key === figure.drawnFrom || !spec.width || !drawable) return undefined;
    const { change } = this;
    const share = supply?.supplied ?? 1;
    if (supply) spec.request = { ...spec.request, ...supply.nodes };
    try {
      const { value, bytes } = await this.drawer.ask("draw", spec);
      if (change === this.change && share > 0) {
        if (this.answered.get(figure.name) !== change) mark(`drawn:${figure.name}`);
        this.answered.set(figure.name, change);
        if (supply && share === 1) mark(`done:${figure.name}`);
      }
      return () => {
        if (this.figures.get(figure.name) !== figure) return;
        figure.drawnFrom = key;
        figure.drawnSpec = spec;
        figure.showProblem("");
        figure.show(value, remarks);
        this.surface.show(figure.name, figure.paper, bytes, svg);
        figure.madeFrom(sources);
      };
    } catch (error) {
      if (error instanceof Cancelled) return this.retry();
      return () => {
        // A fault in the run is told above the plots, and only an empty frame repeats it.
        figure.fail(figure.picture && messageOf(error) === this.problem ? "" : messageOf(error));
        figure.drawnFrom = key;
        if (!(error instanceof Fatal)) return;
        figure.fatalAt = change;
        this.forgetPictures();
      };
    }
  }

  private summarySources(stage: Stage): Sources {
    const { state, model } = this.context.store;
    return [JSON.stringify(comparedSpec(state, model)), ...this.findings.sources("verdict", stage)];
  }

  /** What a figure's picture is made from, and what its tables are: they also list the overlays. */
  private sourcesOf(figure: Figure, stage: Stage): FigureSources {
    const { name, view } = figure;
    const { state, model } = this.context.store;
    const picture = [
      JSON.stringify(view.spec(state, model)),
      this.supplies.get(name)?.source(stage),
      ...(view.needs ? this.findings.sources(view.needs, stage) : []),
    ];
    const listed = view.overlays?.(state, model).filter((verb) => verb !== "verdict") ?? [];
    return { picture, tables: [...picture, ...listed.map((verb) => this.findings.own.source(verb, stage))] };
  }

  private studiesOf({ view }: Figure): Verb[] {
    return studiesOf(view, this.context.store.state, this.context.store.model);
  }

  private retry(): Outcome {
    return () => this.forgetPictures();
  }

  /** A restarted worker has lost its pictures, which hovering and playing read. */
  private forgetPictures(): void {
    this.stale = true;
    this.summarized = "";
    for (const figure of this.figures.values()) figure.drawnFrom = "";
  }

  private showProgress(): void {
    const share = Math.min(...[...this.supplies.values()].map(({ progress }) => progress));
    for (const figure of this.figures.values()) {
      const own = this.findings.own.progress(this.studiesOf(figure).filter((verb) => verb !== "verdict"));
      const done = Math.min(this.supplies.get(figure.name)?.progress ?? 1, own);
      figure.showProgress(done);
      figure.settled = done === 1 && !this.pass && this.findings.comparedMapsDone;
    }
    this.area.ariaBusy = String(this.pass !== undefined || Math.min(share, this.findings.progress) < 1);
    document.body.classList.toggle("judging", this.findings.own.progress(["verdict"]) < 1);
    this.area.classList.toggle("solving", this.pass !== undefined);
  }
}
