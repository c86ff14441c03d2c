import { make } from "../dom";
import type { Figure } from "../plots/figure";
import { setting, studies } from "../plots/studies";
import type { SolverWorker } from "../solver/client";
import type { Recipe, Request, Spec } from "../solver/protocol";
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
export async function finished({ figure, store }: Source, dialog: HTMLDialogElement): Promise<Spec> {
  await store.typed;
  while (!figure.settled && dialog.open) await new Promise((resolve) => setTimeout(resolve, 100));
  if (figure.fault || !figure.picture || !figure.drawnSpec || !dialog.open)
    throw new Error(figure.fault || "There is no plot of the present values.");
  return figure.drawnSpec;
}

/** A warning if the plot is not of the text in the editor. */
export function outdated({ store }: Source): HTMLElement[] {
  const warning = "The text in the editor has an error. What follows comes from the last model without one.";
  return store.unfinished ? [make("p", { class: "notice outdated", role: "alert" }, warning)] : [];
}

export async function recipeOf({ figure, store, drawer, survey }: Source, spec: Spec): Promise<Recipe> {
  const { state, model } = store;
  const { needs } = figure.view;
  const solved: Request[] = needs ? [{ study: needs, ...studies[needs](state, model) }] : [];
  const surveyed = survey();
  if (surveyed) solved.push(surveyed);
  if (spec.studies?.branch) solved.push({ study: "branch", ...studies.branch(state, model) });
  return (await drawer.ask("recipe", { ...spec, setting: setting(state, model), solved })).value;
}
