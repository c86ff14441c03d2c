import type { SolverWorker } from "../solver/client";
import type { Store } from "../store";
import type { Findings } from "./findings";

export const dark = matchMedia("(prefers-color-scheme: dark)");

/** Applies an answer to the page. Those of one batch are applied together, to make one frame. */
export type Outcome = (() => void) | undefined;

/** What the summary and the pictures are made with. */
export interface Workshop {
  store: Store;
  drawer: SolverWorker;
  findings: Findings;
  /** Says that the drawing worker has been restarted, and has lost all that it had made. */
  lost(): void;
}
