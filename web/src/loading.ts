// The order of the page's downloads: the solver's first module, its whole one, and then the canvas.
import { hasData } from "./data/table";
import { button } from "./dom";
import { tell } from "./embed/host";
import { firstViews, laterModels } from "./generated";
import { readLink } from "./link";
import { isMetered } from "./metered";
import type { Notices } from "./notices";
import { downloadProgram, type Program } from "./solver/program";

/** The size of the whole module, filled in by the build. */
declare const solverMegabytes: string;

let announceLive: () => void;
/** Resolves once the first plots are live. What is fetched before that slows them down. */
export const live = new Promise<void>((resolve) => (announceLive = resolve));

/** A link that asks for more than the first module has would only be held up by it. */
export function downloadForLink(): Promise<Program> {
  const { views = [], show = [], model = "", claim, data } = readLink(location.hash, () => undefined);
  const modest =
    views.every((view) => firstViews.includes(view)) && show.length === 0 && !claim && !hasData({ model, data });
  return downloadProgram(modest && !laterModels.includes(model) ? "first" : "whole");
}

/** Resolves once the user asks for the rest, or for something that has needed it. */
function askFirst(program: Program, notices: Notices): Promise<unknown> {
  const asked = new Promise<void>((resolve) => {
    const message = "Data is being saved, so the verdict and the analyses wait.";
    notices.show(
      "download",
      [message],
      button(`Load them (${solverMegabytes} MB)`, () => resolve(), { class: "outlined" }),
    );
  });
  return Promise.race([asked, program.completed]);
}

/** Resolves once the whole module is in use. A download that fails is reported, and may be tried again. */
export async function downloadRest(program: Program, notices: Notices): Promise<void> {
  announceLive();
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
  if (program.partial && isMetered()) await askFirst(program, notices);
  addEventListener("online", attempt);
  attempt();
  await program.completed;
  removeEventListener("online", attempt);
  notices.show("download", []);
}
