import { byId, make } from "../dom";
import { viewRefusal } from "../kinds";
import { writeLink } from "../link";
import { shownViews, sweepsOne } from "../plots/views";
import type { Catalog } from "../solver/protocol";
import { foldActions } from "./actions";
import { modelGroups } from "./catalog";
import { type Context, choice } from "./fields";

/** The model picker, the header's actions, and undoing. */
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

  foldActions();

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
