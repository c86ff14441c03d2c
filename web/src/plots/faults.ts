import { messageOf } from "../text";

/** Words for an exception in the page's own code. The console gets its stack. */
export function ownFault(error: unknown): string {
  console.error(error);
  return `A fault in Saltus itself: ${messageOf(error)}`;
}
