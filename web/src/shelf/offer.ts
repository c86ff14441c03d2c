import type { Context } from "../controls/fields";
import { button, byId, make } from "../dom";
import type { UseEditor } from "../editor/offer";

/** The button that names the present model. The shelf behind it is fetched when it is pressed. */
export function offerShelf({ store, notices }: Context, useEditor: UseEditor): void {
  let opening = false;
  const open = async (): Promise<void> => {
    if (opening) return;
    opening = true;
    // Safari gives a pressed button no focus, and the dialog returns the focus to where it was.
    opener.focus();
    try {
      await (await import("./dialog")).openShelf(store, useEditor);
    } catch {
      notices.show("input", ["The list of models could not be loaded. Check the connection, and reload the page."]);
    }
    opening = false;
  };
  const name = make("span", { class: "present" });
  const opener = button("", open, { id: "shelf-open", class: "outlined", "aria-haspopup": "dialog" });
  opener.append(make("span", { class: "kind" }, "Model"), " ", name);
  byId("picker").replaceChildren(opener);

  const sync = (): void => {
    const { model } = store.state;
    const title = model ? store.model.title : "Your own model";
    if (name.textContent !== title) name.textContent = title;
    opener.value = model ?? "";
  };
  store.subscribe(sync);
  sync();
}
