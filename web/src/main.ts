import { compare } from "./controls/compare";
import { header } from "./controls/header";
import { player } from "./controls/player";
import { offerPlots } from "./controls/plot-choice";
import { newDraw } from "./controls/seed";
import { sidebar } from "./controls/sidebar";
import { status } from "./controls/status";
import { Tour } from "./controls/tour";
import { welcome } from "./controls/welcome";
import { offerData } from "./data/offer";
import { byId } from "./dom";
import { isKeptOffline } from "./download";
import { offerEditor } from "./editor/offer";
import { seen, tell, watchSight } from "./embed/host";
import { offerEmbedding } from "./embed/offer";
import { downloadForLink, downloadRest } from "./loading";
import { isMetered } from "./metered";
import { Notices } from "./notices";
import { keepOffline } from "./offline";
import { dock } from "./phone/dock";
import { fitFirstScreen } from "./phone/first-screen";
import { steadyVerdict } from "./phone/steady";
import { Board } from "./plots/board";
import { Poster } from "./poster";
import { preparePrinting } from "./printing";
import { scriptInterface } from "./script";
import { offerShelf } from "./shelf/offer";
import { type Program, SolverWorker } from "./solver/client";
import type { Catalog } from "./solver/protocol";
import { Store } from "./store";
import { messageOf } from "./text";

const notices = new Notices(byId("notices"));
const poster = new Poster();

async function start(program: Program): Promise<void> {
  const drawer = new SolverWorker(program);
  const store = new Store(drawer, notices);
  const context = { store, notices };
  const catalog = await drawer.solve<Catalog>({ study: "models" });
  header(context);
  offerPlots(context);
  welcome(store);
  const syncText = (): void => {
    syncSidebar();
    syncCompare();
    syncStatus();
  };
  const board: Board = new Board(byId("plots"), context, program, drawer, syncText);
  const syncSidebar = sidebar(context, () => board.summary);
  const syncCompare = compare(context, catalog, () => board.summary);
  const syncStatus = status(context, board, program);
  store.subscribe(syncText);
  player(store, board);
  newDraw(store);
  dock();
  fitFirstScreen(store);
  steadyVerdict(byId("status"), store);
  let captioned = false;
  store.subscribe(() => {
    if (captioned || !store.state.figure) return;
    captioned = true;
    void import("./papers/caption").then(({ caption }) => caption(store));
  });
  let claimed = false;
  store.subscribe(() => {
    if (claimed || !store.state.claim) return;
    claimed = true;
    void import("./papers/claim-card").then(({ claimCard }) => claimCard(store, program));
  });
  offerEmbedding(context);
  const tour = new Tour(context);

  await tour.completeLink();
  await store.followLink();
  poster.handOver(store);
  document.body.classList.remove("loading");
  const useEditor = offerEditor(context, program);
  offerShelf(context, useEditor);
  offerData(context, program, useEditor);
  void tour.offer();
  if (store.state.embed) await import("./embed/frame").then(({ Frame }) => new Frame(context, board, program));
  await board.redraw();
  // The larger downloads wait until there is something to look at.
  const completed = downloadRest(program, notices);
  void import("./theorems/theorems").then(({ theorems }) => theorems(store, board));
  // An embed stays with SVG: a page may hold more of them than the browser has WebGL contexts.
  if (store.state.embed) return void watchSight((inSight) => drawer.setInSight(inSight));
  preparePrinting(byId("plots"), board.surface);
  // Plots can stay SVG, and nobody has asked for an offline copy.
  if (isMetered() && !(await isKeptOffline("view.bin"))) return;
  void completed.then(() => board.surface.startCanvas()).then(keepOffline);
}

const program = seen().then(downloadForLink);
const ready = program.then(start);
ready.catch((error) => {
  poster.remove();
  const message = `Saltus could not start. ${messageOf(error)}`;
  notices.show("page", [message]);
  tell({ type: "error", message });
});
Object.assign(globalThis, { saltus: scriptInterface(program, ready) });
