import { byId } from "../dom";
import type { Board } from "../plots/board";
import { sentence, typeset } from "../text";
import type { Context } from "./fields";

/** The sentence above the plots, with the run's warnings. Returns what brings them up to date. */
export function status({ store, notices }: Context, board: Board): () => void {
  const [line, reveal] = [byId("status"), byId("reveal")];
  let revealed = false;
  const sync = (): void => {
    const { summary, problem } = board;
    line.hidden = !revealed && !problem && store.state.hide?.includes("verdict") === true;
    reveal.hidden = !line.hidden;
    line.classList.toggle("failed", problem !== "");
    const content = problem ? [problem] : typeset(summary?.sentence ?? []);
    // A live region would read out even an unchanged sentence.
    if (line.textContent !== (problem || summary?.sentence.map(({ text }) => text).join("")))
      line.replaceChildren(...content);
    notices.show("run", problem ? [] : (summary?.notes.map(sentence) ?? []));
  };
  reveal.addEventListener("click", () => {
    revealed = true;
    sync();
  });
  return sync;
}
