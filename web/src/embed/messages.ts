// The postMessage interface of docs/embedding.md. It is a promise: add to it, change nothing.
import type { Values } from "../state";

export const version = 1;

/** The name that <saltus-plot> gives its frames, which tells them that their host keeps files. */
export const elementFrame = "saltus-plot";

export interface Snapshot {
  /** The address of the full page in this state. */
  link: string;
  /** Every parameter of the model. */
  parameters: Values;
  /** For each start, the values that replace the model's own. */
  starts: Values[];
  /** Only for a random model. */
  seed?: number;
}

export interface Result extends Snapshot {
  /** The sentence above the plots, or null while it is hidden. */
  verdict: string | null;
}

export interface Fault {
  message: string;
  line?: number;
  column?: number;
}

export type Command =
  | { type: "get" }
  | { type: "set"; parameters?: Values; starts?: Values[]; seed?: number }
  | { type: "open"; link?: string; source?: string };

export type Report =
  | ({ type: "ready" | "state" } & Snapshot)
  | ({ type: "change"; by: "reader" | "host" } & Snapshot)
  | ({ type: "result" } & Result)
  | ({ type: "error" } & Fault)
  | { type: "size"; height: number };

/**
 * How frames share files through <saltus-plot>; not for users. A frame wants a file, and is lent it,
 * or is lent nothing and then brings it. Bringing nothing passes the turn to the next frame.
 */
export interface Errand {
  type: "want" | "lend" | "bring";
  url: string;
  file?: Blob;
}

export type Sealed<Message> = Message & { saltus: number; id?: unknown };

export function isSealed<Message>(data: unknown): data is Sealed<Message> {
  return typeof data === "object" && data !== null && "saltus" in data;
}
