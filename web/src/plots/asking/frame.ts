// What stands round the plot of a deliberate view: the state of its study, and its buttons.
import type { Control } from "../../controls/fields";
import { hasData } from "../../data/table";
import { button, byId, make } from "../../dom";
import type { Action, Picture, View } from "../../generated";
import { parameterValue, valueIn } from "../../state";
import type { Store } from "../../store";
import type { Errands } from "../analyses";
import { readsData } from "../views";
import { visited } from "../visit";

/** What is needed of a figure. */
interface Framed {
  view: View;
  picture?: Picture;
}

/** Says that the study is under way, stopped or out of date, with the button that changes that. */
export function banner({ view: { study } }: Framed, errands: Errands): Control {
  const [said, share] = [make("span", { role: "status" }), make("span", { class: "share" })];
  let act = (): void => undefined;
  const press = button("", () => act(), { class: "outlined" });
  const element = make("div", { class: "banner", hidden: "" }, said, share, press);
  const sync = (): void => {
    const errand = study && errands.of(study);
    if (!errand) return;
    const progress = errand.analysis?.progress ?? 1;
    const [outdated, stopped] = [!errand.isAnswered(), errand.stopped];
    element.hidden = progress === 1 && !outdated;
    const [text, label, action] = outdated
      ? (["The sliders have moved since.", "Run again", errands.renew] as const)
      : stopped
        ? (["Stopped at", "Go on", errands.resume] as const)
        : (["Working…", "Stop", errands.stop] as const);
    if (said.textContent !== text) [said.textContent, press.textContent] = [text, label];
    share.textContent = outdated ? "" : `${Math.floor(100 * progress)}%`;
    act = () => action(study);
  };
  return { element, sync };
}

/** The buttons that take values from the result. */
export function actions(figure: Framed, store: Store, errands: Errands): Control {
  const element = make("div", { class: "actions" });
  const { study, again } = figure.view;
  const renew = button(again ?? "", () => study && errands.renew(study), { class: "outlined" });
  const buttons: HTMLButtonElement[] = [];
  const isTaken = ({ set = {}, start = {} }: Action): boolean => {
    const { state, model } = store;
    const startOf = (name: string): number | undefined =>
      valueIn(state.starts?.[0], name) ?? model.states.find((variable) => variable.name === name)?.start;
    return (
      Object.entries(set).every(([name, value]) => parameterValue(state, model, name) === value) &&
      Object.entries(start).every(([name, value]) => startOf(name) === value)
    );
  };
  const take = (index: number): void => {
    const action = figure.picture?.actions?.[index];
    if (action) store.commit(visited(store.state, store.model, action));
  };
  const addData = button("Add a table…", () => byId("data-open").click(), { class: "outlined action" });
  element.append(renew, addData);
  const sync = (): void => {
    const offered = figure.picture?.actions ?? [];
    for (const gone of buttons.splice(offered.length)) gone.remove();
    for (const [index, action] of offered.entries()) {
      const own = buttons[index] ?? button("", () => take(index), { class: "outlined action" });
      if (buttons.length === index) renew.before(own);
      buttons[index] = own;
      if (own.textContent !== action.label) own.textContent = action.label;
      own.ariaCurrent = isTaken(action) ? "true" : null;
    }
    const errand = study && errands.of(study);
    addData.hidden = !readsData(figure.view) || hasData(store.state) || store.state.embed === true;
    renew.hidden = !again || !figure.picture || !errand?.isAnswered() || errand.isExact || offered.some(isTaken);
  };
  return { element, sync };
}
