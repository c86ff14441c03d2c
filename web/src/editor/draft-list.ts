import { openDialog } from "../dialog";
import { button, make } from "../dom";
import { namesOf } from "./draft-names";
import type { Draft, Drafts } from "./drafts";

const when = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "medium" });

/** Opens the dialog that lists the drafts. A deleted one can be restored until it closes. */
export function listDrafts(drafts: Drafts, reopen: (draft: Draft) => void, naming = namesOf): void {
  const all = drafts.list();
  const names = naming(all.map(({ text }) => text));
  const row = (draft: Draft, index: number): HTMLElement => {
    const { title = "", line = "", lineCount = 0 } = names[index] ?? {};
    const size = lineCount === 1 ? "1 line" : `${lineCount} lines`;
    const note = `${when.format(draft.saved)} · ${size}${draft.table ? " · with data" : ""}${draft.id === drafts.currentId ? " · in the editor" : ""}`;
    const open = button("", () => {
      dialog.close();
      reopen(draft);
    });
    open.append(make("b", {}, title), make("code", {}, line.slice(0, 100)), make("span", {}, note));
    const toggle = button("", () => {
      open.disabled = !open.disabled;
      if (open.disabled) drafts.remove(draft.id);
      else drafts.put(draft);
      name();
    });
    const name = (): void => {
      toggle.textContent = open.disabled ? "Restore" : "Delete";
      toggle.ariaLabel = `${toggle.textContent} ${title}: ${line.slice(0, 100)}`;
    };
    name();
    return make("li", {}, open, toggle);
  };
  const rows = all.map(row);
  const dialog = openDialog(
    "Drafts",
    rows.length > 0 ? make("ul", { class: "drafts" }, ...rows) : make("p", {}, "There are no drafts yet."),
    make("p", { class: "meaning" }, "What you type is kept in this browser only. Save a file to keep it for good."),
  );
}
