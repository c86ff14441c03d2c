// The script of a paper's page: lists its claims, then recomputes them one by one.

import { byId, make } from "../dom";
import { type Check, studies } from "../generated";
import { laboratoryPage } from "../packaged";
import { SolverWorker } from "../solver/client";
import { downloadProgram } from "../solver/program";
import { messageOf, sentence } from "../text";
import { type Claim, marks, type Outcome, outcomeOf, remarkOn } from "./claim";
import { nodesOf, plainSpans } from "./spans";

function typeset(text: string): (Node | string)[] {
  return nodesOf(plainSpans(text));
}

function row(claim: Claim, outcome: Outcome, remark = ""): HTMLElement {
  const [printed = "", computed = ""] = claim.shown ?? [];
  const see = {
    href: `${laboratoryPage()}#${claim.link?.replace(/^#/, "")}&claim=${claim.id}`,
    "aria-label": `See it: ${claim.text}`,
  };
  return make(
    "tr",
    { id: claim.id, class: outcome },
    make("th", { scope: "row" }, ...typeset(claim.place)),
    make(
      "td",
      { class: "claim" },
      ...typeset(claim.text),
      remark && make("p", { class: "cause" }, ...typeset(sentence(remark))),
    ),
    make("td", { class: "value", "data-label": "Printed" }, ...typeset(printed)),
    make("td", { class: "value ours", "data-label": "Ours" }, ...typeset(outcome === "waiting" ? "…" : computed)),
    make("td", { class: "outcome" }, marks[outcome]),
    make("td", { class: "see" }, claim.link ? make("a", see, "See it") : ""),
  );
}

function tally(outcomes: Outcome[]): string {
  const count = (wanted: Outcome): number => outcomes.filter((outcome) => outcome === wanted).length;
  const [agreeing, differing, failed] = [count("agrees"), count("differs"), count("failed")];
  const verb = (number: number, stem: string): string => `${number || "none"} ${stem}${number > 1 ? "" : "s"}`;
  const claims = outcomes.length === 1 ? "1 claim" : `${outcomes.length} claims`;
  const rest = failed > 0 ? ` ${failed} could not be confirmed in this browser.` : "";
  return `Of ${claims}, ${verb(agreeing, "agree")} with our computation and ${verb(differing, "differ")} from it.${rest}`;
}

async function recompute(solver: SolverWorker, model: string, claim: Claim): Promise<[Outcome, HTMLElement]> {
  try {
    const { claims } = await solver.solve<Check>({ study: studies.check.name, model, claims: [claim.id] });
    const [checked = claim] = claims;
    const outcome = outcomeOf(checked);
    return [outcome, row(checked, outcome, remarkOn(checked))];
  } catch (error) {
    return ["failed", row(claim, "failed", messageOf(error))];
  }
}

async function showClaims(section: HTMLElement, status: HTMLElement): Promise<void> {
  const model = section.dataset.model ?? "";
  const solver = new SolverWorker(await downloadProgram());
  const { claims } = await solver.solve<Check>({ study: studies.claims.name, model });
  const rows = claims.map((claim) => row(claim, "waiting"));
  byId("claim-rows").replaceChildren(...rows);
  const outcomes: Outcome[] = [];
  for (const [index, claim] of claims.entries()) {
    status.textContent = `Recomputing claim ${index + 1} of ${claims.length}…`;
    const [outcome, filled] = await recompute(solver, model, claim);
    rows[index]?.replaceWith(filled);
    outcomes.push(outcome);
  }
  status.textContent = claims.length > 0 ? tally(outcomes) : "No claims are recorded for this paper.";
}

const [section, status] = [byId("claims"), byId("tally")];
section.ariaBusy = "true";
status.textContent = "Starting the solver…";
showClaims(section, status)
  .catch((error) => status.replaceChildren(`The claims could not be recomputed. ${messageOf(error)}`))
  .finally(() => section.setAttribute("aria-busy", "false"));
