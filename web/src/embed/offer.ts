import type { Context } from "../controls/fields";
import { byId } from "../dom";
import { messageOf } from "../text";

/** The header's Embed button, and `hide=reveal`, which follows an embed's link to the full page. */
export function offerEmbedding({ store, notices }: Context): void {
  byId("embed-open").addEventListener("click", () =>
    import("./dialog").then(
      ({ openEmbedDialog }) => openEmbedDialog(store),
      (error) => notices.show("input", [`The Embed dialog could not be loaded. ${messageOf(error)}`]),
    ),
  );
  store.subscribe(() => {
    const { hide = [] } = store.state;
    document.body.classList.toggle("no-reveal", hide.includes("reveal"));
  });
}
