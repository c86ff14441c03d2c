import { byId, make } from "../dom";
import { writeLink } from "../link";
import { shownViews, views } from "../plots/views";
import type { Catalog } from "../solver/protocol";
import { modelGroups } from "./catalog";
import { type Context, choice, group, toggle, toggled } from "./fields";

/** The model picker, the choice of plots, and the link. */
export function header({ store, notices }: Context, catalog: Catalog): void {
  const picker = choice(
    "Model",
    [],
    () => store.state.model ?? "",
    (name) => void store.openModel(name),
  );
  picker.element.append(
    ...modelGroups(catalog),
    make("option", { value: "", hidden: "", disabled: "" }, "The model in this link"),
  );
  byId("picker").replaceChildren(picker.element);

  const shown = (): string[] => shownViews(store.state, store.model);
  const switches = Object.entries(views).map(([name, { title, short }]) =>
    toggle(
      short ?? title,
      () => shown().includes(name),
      (on) => {
        const chosen = toggled(Object.keys(views), shown(), name, on);
        if (chosen.length > 0) store.commit({ views: chosen });
        if (on) document.querySelector(`figure[data-view="${name}"]`)?.scrollIntoView({ block: "nearest" });
      },
    ),
  );
  const plots = group(byId("views"), switches);

  const copy = byId("copy");
  copy.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(store.link);
      copy.textContent = "Copied";
      setTimeout(() => copy.replaceChildren("Copy link"), 1500);
    } catch {
      notices.show("input", [`This browser does not let the page copy. The link is ${store.link}`]);
    }
  });
  byId("reset").addEventListener("click", () => store.reset());
  addEventListener("keydown", (event) => {
    const typing = event.target instanceof HTMLInputElement && event.target.type === "text";
    if (typing || store.state.embed || !(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "z") return;
    event.preventDefault();
    if (event.shiftKey) history.forward();
    else store.undo();
  });

  store.subscribe(() => {
    picker.sync();
    plots.sync();
    document.body.classList.toggle("embed", store.state.embed === true);
    document.body.classList.toggle(
      "sweeping",
      shown().some((name) => views[name]?.sweeps),
    );
    byId("full-page").setAttribute("href", writeLink({ ...store.state, embed: undefined }));
  });
}
