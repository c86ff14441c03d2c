import { make } from "../dom";
import type { Failure } from "../solver/protocol";

/** A link to the manual's entry for a code, if there is one. Its own tab leaves the text as it is. */
export function explanationOf(code?: string): HTMLElement[] {
  const attributes = { class: "explain", href: `manual-errors.html#${code}`, target: "saltus-manual" };
  return code ? [make("a", attributes, "Explain")] : [];
}

/** The same for an error of the page, if the solver's refusal was its cause. */
export function explanationOfCause(error: unknown): HTMLElement[] {
  return explanationOf(((error as Error).cause as Failure | undefined)?.code);
}
