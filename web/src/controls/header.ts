import { hasData } from "../data/table";
import { byId, make } from "../dom";
import { type View, views } from "../generated";
import { viewRefusal } from "../kinds";
import { writeLink } from "../link";
import { offersView } from "../plots/suits";
import { readsData, shownViews, sweepsOne, viewNames } from "../plots/views";
import type { Catalog } from "../solver/protocol";
import { modelGroups } from "./catalog";
import { type Context, type Control, choice, group, toggle, toggled } from "./fields";
import { barredViews } from "./homework";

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
    make("option", { value: "", hidden: "", disabled: "" }, "Your own model"),
  );
  byId("picker").replaceChildren(picker.element);

  const shown = (): string[] => shownViews(store.state, store.model).map(({ name }) => name);
  const switches = views.flatMap((view): Control[] | Control => {
    const members = views.filter((other) => other === view || (view.group && other.group === view.group));
    if (members[0] !== view) return [];
    // A group's switch brings back the view that it last stood for.
    let last: View | undefined;
    const present = (): View | undefined => members.find(({ name }) => shown().includes(name));
    const next = (): View =>
      [last, hasData(store.state) ? members.find(readsData) : undefined, ...members].find(
        (other) => other && offersView(other, store.model, store.state),
      ) ?? view;
    const { element, sync } = toggle(
      view.group ?? view.short ?? view.title,
      () => present() !== undefined,
      (on) => {
        const { name, title } = present() ?? next();
        if (barred(name)) return notices.show("input", [`“${title}” would give the answer away, so it is hidden too.`]);
        const others = shown().filter((other) => !members.some((member) => member.name === other));
        const chosen = toggled(viewNames, others, name, on);
        if (chosen.length > 0) store.commit({ views: chosen });
        if (on) document.querySelector(`figure[data-view="${name}"]`)?.scrollIntoView({ block: "nearest" });
      },
    );
    return {
      element,
      sync() {
        // A link may ask for a view that does not suit the model, and there must be a way to switch it off.
        element.hidden = !offersView(next(), store.model, store.state) && !present();
        last = present() ?? last;
        element.ariaDisabled = barred(next().name) ? "true" : null;
        sync();
      },
    };
  });
  const plots = group(byId("views"), switches);
  const barred = barredViews(store, plots.sync);

  byId("share-open").addEventListener("click", () => {
    import("../share/share").then(
      ({ share }) => share(store),
      () => notices.show("input", [`The dialog could not be loaded. The link is ${store.link}`]),
    );
  });
  byId("reset").addEventListener("click", () => store.reset());
  addEventListener("keydown", (event) => {
    const typing = event.target instanceof Element && event.target.closest("input[type=text], #editor, dialog");
    if (typing || store.state.embed || !(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "z") return;
    event.preventDefault();
    if (event.shiftKey) history.forward();
    else store.undo();
  });

  store.subscribe(() => {
    picker.sync();
    const offered = shownViews(store.state, store.model).filter((view) => !viewRefusal(view, store.model));
    document.body.classList.toggle("embed", store.state.embed === true);
    document.body.classList.toggle("sweeping", offered.some(sweepsOne));
    byId("full-page").setAttribute("href", writeLink({ ...(store.faulty?.state ?? store.state), embed: undefined }));
  });
}
