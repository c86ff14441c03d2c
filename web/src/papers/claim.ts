// A claim as the studies "claims" and "check" give it.
import type { Claim } from "../generated";

export type { Claim };

export const marks = { waiting: "", agrees: "Agrees", differs: "Differs", failed: "Unconfirmed" };
export type Outcome = keyof typeof marks;

export function outcomeOf({ pass, agrees }: Claim): Outcome {
  if (!pass) return "failed";
  return agrees ? "agrees" : "differs";
}

/** What a reader should know about a claim that has been checked. */
export function remarkOn(claim: Claim): string {
  return claim.pass ? (claim.cause ?? "") : "This value does not match our independent reference.";
}
