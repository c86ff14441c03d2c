import { button, byId, make } from "../dom";
import { phone } from "../phone/screens";
import { shownViews } from "../plots/views";
import type { Store } from "../store";

/** Shows an embed's plots one at a time, where all together would push the sliders out of sight. */
export function plotTabs(store: Store): void {
  const plots = byId("plots");
  const row = make("div", { id: "plot-tabs", role: "group", "aria-label": "Plot to show" });
  plots.before(row);
  let [listed, chosen] = ["", ""];

  const sync = (): void => {
    const views = shownViews(store.state, store.model);
    const names = views.map(({ name }) => name);
    if (listed !== names.join()) {
      listed = names.join();
      row.replaceChildren(...views.map(({ name, title }) => button(title, () => choose(name), { value: name })));
    }
    if (!names.includes(chosen)) chosen = names[0] ?? "";
    const figures = [...plots.querySelectorAll("figure")];
    const wide = figures.filter(({ classList }) => classList.contains("wide")).length;
    const rows = wide + Math.ceil((figures.length - wide) / 2);
    row.hidden = phone.matches ? figures.length < 2 : rows < 3;
    document.body.classList.toggle("tabbed", !row.hidden);
    for (const tab of row.querySelectorAll("button")) tab.ariaPressed = String(tab.value === chosen);
    for (const figure of figures) figure.classList.toggle("behind", !row.hidden && figure.dataset.view !== chosen);
  };
  const choose = (name: string): void => {
    chosen = name;
    sync();
  };
  store.subscribe(sync);
  phone.addEventListener("change", sync);
  sync();
}
