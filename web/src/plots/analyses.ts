import { type Verb, views } from "../generated";
import { Analysis } from "../solver/analysis";
import type { SolverWorker } from "../solver/client";
import type { Scheduler } from "../solver/scheduler";
import { sharedKind } from "../solver/together";
import type { Model, State } from "../state";
import type { Stage } from "./dimmer";
import { Errand } from "./errand";
import { requestOf, standsIn, verdict } from "./studies";

/** What the reader can do about the studies of deliberate views. */
export interface Errands extends Record<"stop" | "resume" | "renew", (verb: Verb) => void> {
  of(verb: Verb): Errand | undefined;
}

/** Keeps the drawing worker supplied with the results that the state asks for. */
export class Analyses {
  private readonly wanted = new Map<Verb, Analysis>();
  /** The newest that have ended or have a piece to show, which stay until the wanted ones have. */
  private readonly ended = new Map<Verb, Analysis>();
  private readonly sent = new Map<Verb, { version: number; generation: number }>();
  readonly errands = new Map(views.flatMap(({ study, deliberate }) => (deliberate ? [[study, new Errand()]] : [])));

  constructor(
    private readonly scheduler: Scheduler,
    private readonly changed: () => void,
    /** 0 for the page's own setting; the compared ones count from 1. */
    private readonly setting = 0,
  ) {}

  /** Starts the studies that are not yet under way, and stops all others. */
  want(verbs: Verb[], state: State, model: Model): void {
    for (const verb of this.wanted.keys()) {
      if (verbs.includes(verb)) continue;
      this.wanted.delete(verb);
      this.scheduler.set(`${verb} ${this.setting}`, undefined);
    }
    for (const verb of verbs) {
      const request = requestOf(verb, state, model);
      const errand = this.errands.get(verb);
      if (errand) errand.asked = request;
      const answers = (known: Analysis): boolean =>
        errand?.isAnswered(known) ?? JSON.stringify(known.request) === JSON.stringify(request);
      const [present, old] = [this.wanted.get(verb), this.ended.get(verb)];
      if (present && (answers(present) || errand?.lingers)) continue;
      const Kind = sharedKind(request) ?? Analysis;
      const analysis = old && answers(old) ? old : new Kind(request, this.setting, (done) => this.end(verb, done));
      errand?.begin(analysis);
      // What was left over from an earlier showing may be for quite other parameters.
      if (!this.wanted.has(verb) && analysis !== old) this.ended.delete(verb);
      this.wanted.set(verb, analysis);
      this.scheduler.set(`${verb} ${this.setting}`, analysis);
    }
  }

  /** A stopped study sleeps in its workers, and can go on from there. */
  setStopped(verb: Verb, stopped: boolean): void {
    const errand = this.errands.get(verb);
    if (errand) errand.stopped = stopped;
    this.scheduler.set(`${verb} ${this.setting}`, stopped ? undefined : this.wanted.get(verb));
  }

  private end(verb: Verb, analysis: Analysis): void {
    const [wanted, old] = [this.wanted.get(verb), this.ended.get(verb)];
    if (analysis !== wanted && old && (old === wanted || old.serial > analysis.serial)) return;
    this.ended.set(verb, analysis);
    this.changed();
  }

  private shown(verb: Verb): Analysis | undefined {
    const analysis = this.ended.get(verb);
    return standsIn(analysis?.request, this.wanted.get(verb)?.request) ? analysis : undefined;
  }

  /** Identifies the request of a study. */
  source(verb: Verb, stage: Stage): string | undefined {
    const errand = this.errands.get(verb);
    if (stage === "wanted" && errand && !errand.isAnswered()) return JSON.stringify(errand.asked);
    return JSON.stringify((stage === "wanted" ? this.wanted.get(verb) : this.shown(verb))?.request);
  }

  errorOf(verb: Verb): unknown {
    return this.shown(verb)?.error;
  }

  /** The least share that is done among some studies, or among all. */
  progress(verbs: Verb[] = [...this.wanted.keys()]): number {
    const running = verbs.filter((verb) => !this.errands.get(verb)?.stopped);
    return Math.min(1, ...running.map((verb) => this.wanted.get(verb)?.progress ?? 1));
  }

  /**
   * Queues for the drawing worker the results that it lacks. Returns their entry in a spec, and a
   * version that changes whenever they do.
   */
  supply(verbs: Verb[], drawer: SolverWorker): { studies: Record<string, boolean>; version: number[] } {
    const supplied = { studies: {} as Record<string, boolean>, version: [] as number[] };
    for (const verb of verbs) {
      const [analysis, sent] = [this.shown(verb), this.sent.get(verb)];
      if (!analysis?.result) continue;
      if (sent?.version !== analysis.version || sent.generation !== drawer.generation) {
        this.sent.set(verb, { version: analysis.version, generation: drawer.generation });
        // If this fails so does the drawing that follows, which reports it.
        drawer.ask("hold", { study: verb, setting: this.setting }, analysis.result).catch(() => undefined);
      }
      // Only the verdict is drawn otherwise while it is out of date.
      supplied.studies[verb] = verb !== verdict || analysis === this.wanted.get(verb);
      supplied.version.push(analysis.version);
    }
    return supplied;
  }
}
