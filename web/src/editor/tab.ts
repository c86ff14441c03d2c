// What the editor holds in this tab, kept across a reload.
import type { Store } from "../store";

export interface Held {
  text: string;
  open: boolean;
  draft?: string;
  /** Whether the text is another model than the one that the page shows, and no edit of it. */
  fresh?: boolean;
}

const key = "saltus.tab";

/** Tells apart the models that an address can name. */
export function subjectOf({ state, faulty }: Store): string {
  return faulty?.state.src ?? state.src ?? state.model ?? "";
}

/** What was held beside the model that the page shows now. */
export function recall(store: Store): Held | undefined {
  try {
    const held = JSON.parse(sessionStorage.getItem(key) ?? "{}");
    return held.subject === subjectOf(store) && typeof held.text === "string" ? held : undefined;
  } catch {
    return undefined;
  }
}

export function hold(store: Store, held: Held): void {
  try {
    // If the new text does not fit, a reload must not bring back an older one.
    sessionStorage.removeItem(key);
    sessionStorage.setItem(key, JSON.stringify({ version: 1, subject: subjectOf(store), ...held }));
  } catch {
    // The drafts meet the same refusal, and tell the reader.
  }
}
