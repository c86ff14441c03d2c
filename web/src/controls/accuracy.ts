import { button, byId, make } from "../dom";
import { studies } from "../generated";
import type { Board } from "../plots/board";
import { requestOf } from "../plots/studies";
import { Analysis } from "../solver/analysis";
import type { Accuracy, Request } from "../solver/protocol";
import type { Store } from "../store";
import { messageOf, scripted } from "../text";

/** Sets time and the variable in italics, as the verdict does. */
function set(sentence: string): HTMLElement[] {
  const parts = sentence.split(/(\bt(?= = )|(?<=range of )\p{L}(?=\.))/u);
  return parts.flatMap((part, index) => (index % 2 === 0 ? scripted(part) : make("i", {}, part)));
}

/**
 * The button that checks the first start's run against a stricter one, and its answer, which stays
 * until the run changes. Returns what brings them up to date, given whether there is a run to check.
 */
export function accuracy(store: Store, { scheduler }: Board): (offered: boolean) => void {
  const [check, answer] = [byId("check-accuracy"), byId("accuracy")];
  const request = (): Request => requestOf(studies.accuracy.name, store.state, store.model);
  let analysis: Analysis | undefined;

  const clear = (): void => {
    analysis = undefined;
    scheduler.set(studies.accuracy.name, undefined);
    answer.replaceChildren();
    answer.className = "";
    check.ariaExpanded = "false";
  };
  const start = (): void => {
    analysis = new Analysis(request(), 0, show, true);
    scheduler.set(studies.accuracy.name, analysis);
    answer.replaceChildren("Solving again, more strictly…");
    check.ariaExpanded = "true";
  };
  const tighten = (rtol: number): void => {
    store.commit({ rtol });
    check.focus();
    start();
  };
  const show = (ended: Analysis): void => {
    if (ended !== analysis) return;
    if (!ended.result) {
      answer.replaceChildren(messageOf(ended.error));
      answer.className = "doubtful";
      return;
    }
    const { sentence, agrees, betterRtol }: Accuracy = JSON.parse(new TextDecoder().decode(ended.result));
    answer.replaceChildren(make("span", {}, ...set(sentence)));
    answer.className = agrees ? "sound" : "doubtful";
    if (betterRtol) answer.append(button("Use the stricter run", () => tighten(betterRtol), { class: "outlined" }));
  };

  check.addEventListener("click", () => (analysis ? clear() : start()));
  return (offered) => {
    check.hidden = !offered;
    if (analysis && (!offered || JSON.stringify(analysis.request) !== JSON.stringify(request()))) clear();
  };
}
