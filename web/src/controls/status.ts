import { byId, make, setHidden } from "../dom";
import { studies } from "../generated";
import { takes } from "../kinds";
import { isMetered } from "../metered";
import type { Board } from "../plots/board";
import type { Program } from "../solver/program";
import { ownWordsOf } from "../terms/laboratory";
import { markTerms, spareOwnWords } from "../terms/mark";
import { sentence, type Text, typeset } from "../text";
import { accuracy } from "./accuracy";
import { calmRegion } from "./calm";
import { comparisonTable } from "./comparison";
import type { Context } from "./fields";
import { numbersFold } from "./numbers";
import { secret } from "./secret";

/** The verdict above the plots, with its numbers and the run's warnings. Returns what brings them up to date. */
export function status({ store, notices }: Context, board: Board, program: Program): () => void {
  const [line, reveal, numbers] = [byId("status"), byId("reveal"), byId("numbers")];
  spareOwnWords(() => ownWordsOf(store.model));
  const say = calmRegion(line, store);
  const showNumbers = numbersFold(numbers, () => board.summary);
  const showComparison = comparisonTable(byId("comparison"));
  const offerCheck = accuracy(store, board);
  const sync = (): void => {
    const { summary, problem, verdictProblem } = board;
    line.hidden = numbers.hidden = !problem && hidden();
    setHidden(reveal, !line.hidden);
    offerCheck(!line.hidden && !problem && !store.state.embed && takes(studies.accuracy.name, store.model));
    line.classList.toggle("failed", problem !== "");
    const technical = summary?.verdict ?? (summary?.stopped || verdictProblem ? summary?.sentence : undefined);
    const waiting = program.partial && isMetered() ? "The verdict waits for a download." : "Following the motion…";
    if (problem || !technical) say(problem || waiting);
    else if (line.textContent !== wordsOf(summary?.plain, technical)) say(...verdictParts(summary?.plain, technical));
    board.withhold(hidden());
    showNumbers();
    // In an embed the table would take too much room.
    showComparison(line.hidden || problem ? undefined : summary?.comparison, store.state.embed === true);
    const warnings = [...(summary?.notes ?? []), ...(line.hidden ? [] : (summary?.cautions ?? []))];
    const notes = [...warnings.map(sentence), verdictProblem].filter(Boolean);
    notices.show("run", problem ? [] : notes);
  };
  const hidden = secret(store, "verdict", reveal, sync);
  return sync;
}

function wordsOf(plain: Text | undefined, statement: Text): string {
  return [...(plain ? [...plain, { text: " " }] : []), ...statement].map(({ text }) => text).join("");
}

/** Everyday words lead, and the statement with its terms follows. */
function verdictParts(plain: Text | undefined, statement: Text): (HTMLElement | string)[] {
  const technical = make("span", { class: "technical" }, ...typeset(statement));
  markTerms(technical);
  return plain ? [make("span", { class: "plain" }, ...typeset(plain)), " ", technical] : [technical];
}
