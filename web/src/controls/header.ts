import { byId } from "../dom";
import { viewRefusal } from "../kinds";
import { writeLink } from "../link";
import { shownViews, sweepsOne } from "../plots/views";
import { foldActions } from "./actions";
import type { Context } from "./fields";

/** The header's actions, and undoing. */
export function header({ store, notices }: Context): void {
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
    const offered = shownViews(store.state, store.model).filter((view) => !viewRefusal(view, store.model));
    document.body.classList.toggle("embed", store.state.embed === true);
    document.body.classList.toggle("sweeping", offered.some(sweepsOne));
    byId("full-page").setAttribute("href", writeLink({ ...(store.faulty?.state ?? store.state), embed: undefined }));
  });
}
