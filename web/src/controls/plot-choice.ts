// The choice of plots: a menu for each question, with the views that Go declares as its answers.
import { byId, make } from "../dom";
import { questions, type View, views } from "../generated";
import { offersView } from "../plots/suits";
import { displacedBy, switched } from "../plots/switching";
import { shownViews } from "../plots/views";
import { dropdown } from "./dropdown";
import { type Context, type Control, group } from "./fields";
import { barredViews } from "./homework";

interface Choosing extends Context {
  barred(view: View): boolean;
}

function isShown(view: View, { store }: Context): boolean {
  return shownViews(store.state, store.model).includes(view);
}

function choose(view: View, on: boolean, { store, notices, barred }: Choosing): void {
  if (barred(view)) {
    notices.show("input", [`“${view.title}” would give the answer away, so it is hidden too.`]);
  } else if (!on && shownViews(store.state, store.model).length === 1) {
    notices.show("input", [`“${view.title}” is the only plot. Switch on another first.`]);
  } else {
    store.commit(switched(view, on, store.state, store.model));
    if (on) document.querySelector(`figure[data-view="${view.name}"]`)?.scrollIntoView({ block: "nearest" });
  }
}

function offer(view: View, choosing: Choosing, close: () => void): Control {
  const { store, barred } = choosing;
  const about = make("span", { id: `about-${view.name}` });
  const box = make("input", { type: "checkbox", value: view.name, "aria-label": view.title });
  box.setAttribute("aria-describedby", about.id);
  const element = make("label", {}, box, make("b", {}, view.title), about);
  const sync = (): void => {
    box.checked = isShown(view, choosing);
    box.ariaDisabled = barred(view) ? "true" : null;
    // A link may ask for a view that does not suit the model, and there must be a way to switch it off.
    element.hidden = !box.checked && !offersView(view, store.model, store.state);
    const displaced = box.checked ? [] : displacedBy(view, store.state, store.model);
    const text = [view.about, ...displaced.map(({ title }) => `It takes the place of “${title}”.`)].join(" ");
    if (about.textContent !== text) about.textContent = text;
  };
  box.addEventListener("change", () => {
    const byKeys = box.matches(":focus-visible");
    choose(view, box.checked, choosing);
    sync();
    // The menu covers the plots, but with the keys it is a long way back into it.
    if (!byKeys || element.hidden) close();
  });
  return { element, sync };
}

function menuOf(question: string, index: number, choosing: Choosing): Control {
  const answers = views.filter((view) => view.question === question);
  const number = new Text();
  const count = make("span", { class: "count" }, number, make("span", { class: "unseen" }, " shown"));
  const opener = make("button", { type: "button" }, question, count);
  const menu = make("div", { id: `answers-${index}`, class: "dropdown", role: "group", "aria-label": question });
  const close = dropdown(opener, menu);
  const offers = answers.map((view) => offer(view, choosing, close));
  const all = group(menu, offers);
  const element = make("div", { class: "plot-choice" }, opener, menu);
  return {
    element,
    sync() {
      all.sync();
      element.hidden = offers.every((entry) => entry.element.hidden);
      const shown = answers.filter((view) => isShown(view, choosing)).length;
      if (number.data === String(shown)) return;
      number.data = String(shown);
      count.hidden = shown === 0;
    },
  };
}

export function offerPlots(context: Context): void {
  const choosing: Choosing = { ...context, barred: ({ name }) => barred(name) };
  const menus = questions.map((question, index) => menuOf(question, index, choosing));
  const row = group(byId("questions"), menus);
  const barred = barredViews(context.store, row.sync);
}
