import { comparedSettings } from "../compared";
import { limits, type Verb } from "../generated";
import type { SolverWorker } from "../solver/client";
import type { Spec } from "../solver/protocol";
import type { Scheduler } from "../solver/scheduler";
import type { Model, State } from "../state";
import { messageOf } from "../text";
import { Analyses } from "./analyses";
import type { Sources, Stage } from "./dimmer";
import { verdict } from "./studies";
import { comparedStudies } from "./views";

type Compared = Pick<Spec, "compared">;

/** The analyses of the page's own setting, with those of the compared ones. */
export class Findings {
  readonly own: Analyses;
  private readonly beside: Analyses[];

  constructor(
    scheduler: Scheduler,
    private readonly drawer: SolverWorker,
    changed: () => void,
  ) {
    this.own = new Analyses(scheduler, changed);
    this.beside = Array.from({ length: limits.compared }, (_, index) => new Analyses(scheduler, changed, index + 1));
  }

  /** Every setting gets a verdict. Of the other studies, a compared one gets only those of views that compare. */
  want(verbs: Verb[], state: State, model: Model): void {
    this.own.want([...new Set<Verb>([verdict, ...verbs])], state, model);
    const others = comparedSettings(state, model);
    for (const [index, analyses] of this.beside.entries()) {
      const other = others[index];
      if (other) analyses.want([verdict, ...verbs.filter((verb) => comparedStudies.includes(verb))], ...other);
      else analyses.want([], state, model);
    }
  }

  /** Sends the drawing worker the results of every setting in a spec, and returns their entries in it. */
  supply(verbs: Verb[], spec: Compared): ReturnType<Analyses["supply"]> & Compared {
    const { studies, version } = this.own.supply(verbs, this.drawer);
    const compared = spec.compared?.map((other, index) => {
      const theirs = this.beside[index]?.supply(verbs, this.drawer);
      version.push(...(theirs?.version ?? []));
      return { ...other, studies: theirs?.studies };
    });
    return { studies, compared, version };
  }

  /** Identifies the requests of a study in every setting. */
  sources(verb: Verb, stage: Stage): Sources {
    return [this.own, ...this.beside].map((analyses) => analyses.source(verb, stage));
  }

  comparedProblems(verb: Verb): string[] {
    return this.beside.flatMap((analyses, index) => {
      const error = analyses.errorOf(verb);
      return error ? [`Comparison ${index + 1}: ${messageOf(error)}`] : [];
    });
  }

  get comparedDone(): boolean {
    return this.beside.every((analyses) => analyses.progress(comparedStudies) === 1);
  }

  /** The least share that is done among all studies of all settings. */
  get progress(): number {
    return Math.min(...[this.own, ...this.beside].map((analyses) => analyses.progress()));
  }
}
