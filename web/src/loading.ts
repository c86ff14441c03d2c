// The order of the page's downloads: the solver's first module, its whole one, and then the canvas.
import { hasData } from "./data/table";
import { button, byId, make } from "./dom";
import { tell } from "./embed/host";
import { addressOf } from "./fetch-file";
import { firstViews, laterModels } from "./generated";
import { readLink } from "./link";
import type { Notices } from "./notices";
import { downloadProgram, type Program } from "./solver/program";

/** A link that asks for more than the first module has would only be held up by it. */
export function downloadForLink(): Promise<Program> {
  const { views = [], show = [], model = "", claim, data } = readLink(location.hash, () => undefined);
  const modest =
    views.every((view) => firstViews.includes(view)) && show.length === 0 && !claim && !hasData({ model, data });
  return downloadProgram(modest && !laterModels.includes(model) ? "first" : "whole");
}

/** Lays a picture from the build over the place of the plots, if the address names no others. Returns what removes it. */
export function showPoster(): () => void {
  if (location.hash || location.search.includes("%")) return () => undefined;
  const theme = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const alt = "A still picture of the plots, while the solver loads";
  const poster = make("img", { id: "poster", src: addressOf(`poster-${theme}.svg`).href, alt });
  byId("plots").append(poster);
  return () => poster.remove();
}

/** Resolves once the whole module is in use. A download that fails is reported, and may be tried again. */
export async function downloadRest(program: Program, notices: Notices): Promise<void> {
  const attempt = (): void => {
    notices.show("download", []);
    // onFailure hears of it.
    program.complete().catch(() => undefined);
  };
  program.onFailure = (error): void => {
    const message = `${error.message} Without it there is no verdict and no analysis.`;
    notices.show("download", [message], button("Try again", attempt, { class: "outlined" }));
    tell({ type: "error", message });
  };
  addEventListener("online", attempt);
  attempt();
  await program.completed;
  removeEventListener("online", attempt);
  notices.show("download", []);
}
