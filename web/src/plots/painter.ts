import type { Surface } from "../canvas/surface";
import { hasData } from "../data/table";
import type { ClosedForm, Spec } from "../generated";
import { viewRefusal } from "../kinds";
import { Cancelled, Fatal } from "../solver/client";
import { messageOf } from "../text";
import { mark } from "../timing";
import type { Stage } from "./dimmer";
import { ownFault } from "./faults";
import type { Figure, FigureSources } from "./figure";
import type { Places } from "./places";
import { verdict } from "./studies";
import type { Summarizer } from "./summarizer";
import type { Supply } from "./supply";
import { isOn, needOf, overlayRefusals, overlaysOf, readsData, specOf, studiesOf } from "./views";
import { dark, type Outcome, type Workshop } from "./workshop";

/** Keeps an exception to the frame of the figure that it arose in. */
export function contain(figure: Figure, act: () => void): void {
  try {
    act();
  } catch (error) {
    // It may be what cannot be shown, and every later change would read it again.
    figure.picture = undefined;
    figure.fail(ownFault(error));
  }
}

/** What a picture is to be drawn from. */
interface Order {
  spec: Spec;
  /** Identifies all of that. */
  key: string;
  sources: FigureSources;
  /** Why any of its overlays are missing. */
  remarks: string[];
  /** Identifies the request of its own study. */
  solved?: string;
}

/** Has the drawing worker draw a figure, if its picture is stale. */
export class Painter {
  /** Curves from formulas, for the plots that they name. */
  closedForms?: ClosedForm[];
  /** Counts the changes of state. */
  change = 0;
  /** Has for each view the last change that it was drawn for. */
  private readonly answered = new Map<string, number>();

  constructor(
    private readonly workshop: Workshop,
    private readonly summarizer: Summarizer,
    private readonly supplies: ReadonlyMap<string, Supply>,
    private readonly places: Places,
    private readonly surface: Surface,
  ) {}

  /** Never rejects, and nor does its outcome throw. */
  async paint(figure: Figure): Promise<Outcome> {
    const outcome = await this.draw(figure).catch((error) => () => figure.fail(ownFault(error)));
    return outcome && (() => contain(figure, outcome));
  }

  /** What a figure's picture is made from, and what its tables are: they also list the overlays. */
  sourcesOf({ view }: Figure, stage: Stage): FigureSources {
    const { store, findings } = this.workshop;
    const { state, model } = store;
    const refusal = viewRefusal(view, model);
    if (refusal) return { picture: [refusal], tables: [refusal] };
    const needed = needOf(view);
    const picture = [
      JSON.stringify(specOf(view, state, model)),
      this.supplies.get(view.name)?.source(stage),
      ...(needed ? findings.sources(needed, stage) : []),
    ];
    const listed = overlaysOf(view, state, model).filter(({ study }) => study !== verdict);
    return { picture, tables: [...picture, ...listed.map(({ study }) => findings.own.source(study, stage))] };
  }

  private async draw(figure: Figure): Promise<Outcome> {
    const { view, name } = figure;
    const refusal = viewRefusal(view, this.workshop.store.model);
    if (refusal) return this.excuse(figure, refusal);
    if (readsData(view) && !hasData(this.workshop.store.state))
      return this.excuse(figure, "This needs a table of observations. Drop or paste one, or add it below.");
    if (figure.fatalAt === this.change || (this.summarizer.barred && !view.study)) return undefined;
    const supply = this.supplies.get(name);
    if (supply && !this.feed(figure, supply)) return undefined;
    const needed = needOf(view);
    const absence = needed && this.workshop.findings.own.errorOf(needed);
    if (absence) return this.excuse(figure, messageOf(absence));
    figure.showAbsence("");
    const order = this.orderFor(figure, supply);
    const drawable = needed ? needed in (order.spec.studies ?? {}) : !supply || supply.drawable;
    if (order.key === figure.drawnFrom || !order.spec.width || !drawable) return undefined;
    return this.ask(figure, order, supply);
  }

  private excuse(figure: Figure, reason: string): Outcome {
    figure.showAbsence(reason);
    figure.madeFrom(this.sourcesOf(figure, "arrived"));
    return () => this.surface.remove(figure.name);
  }

  /** Sends the drawing worker what has come of a survey, and reports whether that is worth drawing. */
  private feed(figure: Figure, supply: Supply): boolean {
    const before = supply.version;
    supply.supply(this.workshop.drawer);
    if (supply.error) figure.fail(messageOf(supply.error));
    // Drawing the old picture again would only hold up the new one.
    return !supply.error && !(supply.outdated && supply.version === before);
  }

  private orderFor(figure: Figure, supply?: Supply): Order {
    const { store, findings } = this.workshop;
    const { state, model } = store;
    const { view } = figure;
    const needed = needOf(view);
    // An overlay that nobody asked for needs no excuse.
    const asked = overlaysOf(view, state, model).filter((overlay) => isOn(overlay, state, model));
    const errors = asked.map(({ study }) => findings.own.errorOf(study)).filter(Boolean);
    const remarks = [
      ...errors.map(messageOf),
      ...overlayRefusals(view, state, model),
      ...(needed ? findings.comparedProblems(needed) : []),
    ];
    const sources = this.sourcesOf(figure, "arrived");
    const { size, reach } = this.places.of(figure.plot);
    const bare = { ...figure.spec(size), closedForms: this.closedForms?.filter((c) => c.view === view.name) ?? [] };
    const { studies, compared, version } = findings.supply(studiesOf(view, state, model), bare);
    const spec: Spec = { ...bare, studies, compared, dark: dark.matches };
    const key = JSON.stringify([spec, this.surface.wantsSvg(reach), sources, version, remarks, supply?.version]);
    if (supply) spec.request = { ...spec.request, ...supply.nodes };
    return { spec, key, sources, remarks, solved: needed && findings.own.source(needed, "arrived") };
  }

  private async ask(figure: Figure, order: Order, supply?: Supply): Promise<Outcome> {
    const { spec, key, sources, remarks, solved } = order;
    const { drawer, findings, lost } = this.workshop;
    const { change } = this;
    const share = supply?.supplied;
    const svg = this.surface.wantsSvg(this.places.of(figure.plot).reach);
    try {
      const { value, bytes } = await drawer.ask("draw", { ...spec, svg });
      if (change === this.change) this.markDrawn(figure.name, share);
      return () => {
        if (!figure.element.isConnected) return;
        figure.drawnFrom = key;
        figure.drawnSpec = spec;
        figure.showProblem("");
        const errand = findings.own.errands.get(figure.view.study);
        errand?.learn(solved, value.unaffected);
        if (errand) figure.expect(this.sourcesOf(figure, "wanted"));
        figure.show(value, remarks);
        this.surface.show(figure.name, figure.paper, bytes, svg);
        figure.madeFrom(sources);
      };
    } catch (error) {
      if (error instanceof Cancelled) return lost;
      return () => {
        // A fault in the run is told above the plots, and only an empty frame repeats it.
        figure.fail(figure.picture && messageOf(error) === this.summarizer.problem ? "" : messageOf(error));
        figure.drawnFrom = key;
        if (!(error instanceof Fatal)) return;
        figure.fatalAt = change;
        lost();
      };
    }
  }

  /** Leaves the marks that the benchmark reads. A survey has the share of it that was drawn. */
  private markDrawn(name: string, share?: number): void {
    if (share === 0) return;
    if (this.answered.get(name) !== this.change) mark(`drawn:${name}`);
    this.answered.set(name, this.change);
    if (share === 1) mark(`done:${name}`);
  }
}
