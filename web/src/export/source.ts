import { comparedSettings } from "../compared";
import type { Figure } from "../plots/figure";
import { setting, studies } from "../plots/studies";
import type { SolverWorker } from "../solver/client";
import type { Recipe, Request, Spec } from "../solver/protocol";
import type { Model, State } from "../state";
import type { Store } from "../store";

/** A plot, and what its numbers come from. */
export interface Source {
  figure: Figure;
  store: Store;
  drawer: SolverWorker;
  /** The request for all of its survey, if it has one. */
  survey(): Request | undefined;
}

/** Waits until a plot is complete, so that no half-solved picture leaves the page. */
export async function finished({ figure }: Source, dialog: HTMLDialogElement): Promise<Spec> {
  while (!figure.settled && dialog.open) await new Promise((resolve) => setTimeout(resolve, 100));
  if (figure.fault || !figure.picture || !figure.drawnSpec || !dialog.open)
    throw new Error(figure.fault || "There is no plot of the present values.");
  return figure.drawnSpec;
}

export async function recipeOf({ figure, store, drawer, survey }: Source, spec: Spec): Promise<Recipe> {
  const { state, model } = store;
  const { needs } = figure.view;
  const settings = [[state, model] as [State, Model], ...(spec.compared ? comparedSettings(state, model) : [])];
  const solved: Request[] = needs ? settings.map((own) => ({ study: needs, ...studies[needs](...own) })) : [];
  const surveyed = survey();
  if (surveyed) solved.push(surveyed);
  if (spec.studies?.branch) solved.push({ study: "branch", ...studies.branch(state, model) });
  return (await drawer.ask("recipe", { ...spec, setting: setting(state, model), solved })).value;
}
