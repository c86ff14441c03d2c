import { make } from "../dom";
import type { Errand } from "../plots/errand";
import type { Figure } from "../plots/figure";
import { requestOf, setting } from "../plots/studies";
import { needOf } from "../plots/views";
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
  /** Its study, if it is a deliberate view. */
  errand?: Errand;
}

/** Waits until a plot is complete, so that no half-solved picture leaves the page. */
export async function finished({ figure, store, errand }: Source, dialog: HTMLDialogElement): Promise<Spec> {
  await store.typed;
  if (errand && !errand.isAnswered()) throw new Error("The sliders have moved since this plot. Run it again first.");
  if (errand?.stopped) throw new Error("This plot was stopped before its end. Let it go on first.");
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

export async function recipeOf({ figure, store, drawer, survey, errand }: Source, spec: Spec): Promise<Recipe> {
  const { state, model } = store;
  const needed = needOf(figure.view);
  // A search may have begun from other values than those that it has led to.
  const begun = figure.view.again ? errand?.analysis?.request : undefined;
  const own = needed ? (begun ?? requestOf(needed, state, model)) : survey();
  const overlays = figure.view.overlays.filter(({ study }) => spec.studies?.[study]);
  const solved = [...(own ? [own] : []), ...overlays.map(({ study }) => requestOf(study, state, model))];
  return (await drawer.ask("recipe", { ...spec, setting: setting(state, model), solved })).value;
}
