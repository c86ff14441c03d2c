import type { Summary } from "../generated";
import { Cancelled, Fatal } from "../solver/client";
import type { Model } from "../state";
import { messageOf } from "../text";
import { Dimmer, type Sources, type Stage } from "./dimmer";
import { ownFault } from "./faults";
import { verdict } from "./studies";
import { comparedSpec } from "./views";
import { dark, type Outcome, type Workshop } from "./workshop";

/** Solves the runs, and keeps what is said of them above the plots. */
export class Summarizer {
  summary?: Summary;
  /** Why there is no summary of the present state. */
  problem = "";
  private readonly dimmer = new Dimmer(document.body, "outdated-summary");
  private model?: Model;
  private summarized = "";
  /** The run that the pass under way is solving. */
  private solving = "";
  /** The run that has ended the drawing worker twice. It is left alone until another has been tried. */
  private fatal = "";

  constructor(
    private readonly workshop: Workshop,
    private readonly changed: () => void,
  ) {}

  /** Why there is no verdict, if that is not just a matter of time. */
  get verdictProblem(): string {
    const { findings } = this.workshop;
    const error = findings.own.errorOf(verdict);
    return error ? messageOf(error) : findings.comparedProblems(verdict).join(" ");
  }

  /** Whether the run of this pass must be left alone. */
  get barred(): boolean {
    return this.solving === this.fatal;
  }

  /** Whether the state has moved on from the run of this pass. */
  get overtaken(): boolean {
    return this.solving !== this.run();
  }

  /** Takes note of the state, once its studies have been asked for. */
  follow(): void {
    const { model } = this.workshop.store;
    if (model !== this.model) [this.summary, this.summarized, this.problem] = [undefined, "", ""];
    this.model = model;
    this.dimmer.want(this.sources("wanted"));
  }

  forget(): void {
    this.summarized = "";
  }

  async summarize(): Promise<Outcome> {
    const { store, drawer, findings, lost } = this.workshop;
    const { model } = store;
    const run = comparedSpec(store.state, model);
    const solving = JSON.stringify(run);
    this.solving = solving;
    if (this.barred) return undefined;
    this.fatal = "";
    const { version, ...supplied } = findings.supply([verdict], run);
    const sources = this.sources("arrived");
    const key = JSON.stringify([dark.matches, sources, version, this.verdictProblem]);
    if (key === this.summarized) return undefined;
    let [summary, problem] = [this.summary, ""];
    try {
      summary = (await drawer.ask("summarize", { ...run, ...supplied, dark: dark.matches })).value;
    } catch (error) {
      if (error instanceof Cancelled) return lost;
      if (error instanceof Fatal) this.fatal = solving;
      problem = messageOf(error);
    }
    return () => {
      if (model !== this.model) return;
      [this.summarized, this.summary, this.problem] = [key, summary, problem];
      this.show(sources);
    };
  }

  private show(sources: Sources): void {
    try {
      this.changed();
    } catch (error) {
      [this.summary, this.problem] = [undefined, ownFault(error)];
      this.changed();
    }
    if (this.problem) this.dimmer.fail();
    else this.dimmer.show(sources);
  }

  private run(): string {
    const { state, model } = this.workshop.store;
    return JSON.stringify(comparedSpec(state, model));
  }

  private sources(stage: Stage): Sources {
    return [this.run(), ...this.workshop.findings.sources(verdict, stage)];
  }
}
