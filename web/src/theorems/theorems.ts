import { secret } from "../controls/secret";
import { button, byId, classAfter, make, setHidden } from "../dom";
import { studies } from "../generated";
import { takes } from "../kinds";
import type { Board } from "../plots/board";
import type { Store } from "../store";
import { messageOf } from "../text";
import { Feed } from "./feed";
import { theoremList } from "./list";
import { showMarks } from "./marks";

/** The theorems of the model's paper: their section, their marks on the sliders, and their curves in the plots. */
export function theorems(store: Store, board: Board): void {
  const [section, sliders] = [byId("theorems"), byId("parameters")];
  const [list, problem] = [make("div"), make("p", { class: "meaning" })];
  const revealList = button("Show the theorems", () => undefined, { class: "outlined" });
  const revealMarks = button("Show the marks", () => undefined, { class: "outlined", id: "reveal-marks" });
  section.append(revealList, problem, list);
  sliders.after(revealMarks);
  const setPending = classAfter(section, "lagging", 800);
  const showList = theoremList(list);

  const sync = (): void => {
    const { result, error } = feed;
    section.ariaBusy = String(feed.pending);
    setPending(feed.pending);
    section.hidden = !error && !result?.theorems.length;
    setHidden(revealList, !listHidden());
    list.hidden = listHidden() || !result;
    setHidden(problem, listHidden() || !error);
    problem.textContent = error ? messageOf(error) : "";
    if (result) showList(result.theorems);
    setHidden(revealMarks, !marksHidden() || !result?.marks.length);
    showMarks(sliders, store, marksHidden() ? [] : (result?.marks ?? []));
    // The formulas are for the model's own section.
    board.showClosedForms(listHidden() || store.state.section !== undefined ? undefined : result?.curves);
  };
  const feed = new Feed(board.scheduler, sync);
  const listHidden = secret(store, "theorems", revealList, sync);
  const marksHidden = secret(store, "marks", revealMarks, sync);
  const follow = (): void => {
    const { set, starts } = store.state;
    const model = takes(studies.theorems.name, store.model) ? store.state.model : undefined;
    feed.want({ study: studies.theorems.name, model, set, init: starts?.[0] });
    sync();
  };
  store.subscribe(follow);
  follow();
}
