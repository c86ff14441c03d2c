// The paper's claim that a link was opened to see.
import { byId, make } from "../dom";
import { studies } from "../generated";
import { readLink } from "../link";
import { type Program, SolverWorker } from "../solver/client";
import type { Store } from "../store";
import { messageOf, sentence } from "../text";
import { type Claim, marks, outcomeOf, remarkOn } from "./claim";
import { departure } from "./departure";
import { authorsOf, pageOf } from "./figures";
import { nodesOf, plainSpans } from "./spans";

/** Shows the state's claim beside what Saltus finds for it, now and whenever the state changes. */
export function claimCard(store: Store, program: Program): void {
  const element = make("section", { id: "claim", class: "caption", "aria-label": "The paper’s claim", hidden: "" });
  byId("about").after(element);
  // A check may take seconds, which the plots must not wait for.
  const solver = new SolverWorker(program);
  const ask = async (study: string, id: string): Promise<Claim> =>
    (await solver.solve<{ claims: [Claim] }>({ study, claims: [id] })).claims[0];
  let shown: { id?: string; update?: () => void } = {};

  const follow = async (): Promise<void> => {
    const id = store.state.claim;
    if (id === shown.id) return shown.update?.();
    const turn: typeof shown = { id };
    shown = turn;
    element.hidden = true;
    if (!id) return;
    try {
      const claim = await ask(studies.claims.name, id);
      if (shown !== turn) return;
      const findings = make("div", { class: "findings", "aria-live": "polite" }, values(claim, "…"));
      const authors = claim.model === store.state.model && authorsOf(store.model.citation);
      const source = make("b", {}, authors ? `${authors}, ` : "", ...typeset(claim.place));
      element.replaceChildren(
        make("h2", {}, source, " ", ...typeset(claim.text)),
        make("nav", { "aria-label": "Claims" }, make("a", { href: `${pageOf(claim.model)}#claims` }, "All claims")),
        findings,
      );
      turn.update = departure(element, store, "claim", { ...readLink(claim.link ?? "", () => undefined), claim: id });
      turn.update();
      element.hidden = false;
      const checked = await ask(studies.check.name, id);
      const remark = remarkOn(checked);
      findings.replaceChildren(
        values(checked, checked.shown?.[1] ?? "", make("b", { class: "outcome" }, marks[outcomeOf(checked)])),
        remark && make("p", { class: "cause" }, ...typeset(sentence(remark))),
      );
    } catch (error) {
      if (shown !== turn) return;
      element.replaceChildren(make("p", {}, messageOf(error)));
      element.hidden = false;
    }
  };
  store.subscribe(() => void follow());
  void follow();
}

function typeset(text: string): (Node | string)[] {
  return nodesOf(plainSpans(text));
}

function values({ shown }: Claim, ours: string, ...outcome: HTMLElement[]): HTMLElement {
  const value = (name: string, text: string): HTMLElement =>
    make("span", {}, make("small", {}, name), " ", ...typeset(text), " ");
  return make("p", { class: "words values" }, value("Printed", shown?.[0] ?? ""), value("Ours", ours), ...outcome);
}
