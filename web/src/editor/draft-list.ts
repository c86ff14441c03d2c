import { openDialog } from "../dialog";
import { button, make } from "../dom";
import type { Draft, Drafts } from "./drafts";
import { titleOf } from "./words";

const when = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });

/** Opens the dialog that lists the drafts. A deleted one can be restored until it closes. */
export function listDrafts(drafts: Drafts, reopen: (draft: Draft) => void): void {
  const row = (draft: Draft): HTMLElement => {
    const title = titleOf(draft.text) || "Untitled model";
    const equation = draft.text.split("\n").find((line) => /^[^#"]*=/.test(line)) ?? "";
    const note = when.format(draft.saved) + (draft.id === drafts.currentId ? " · in the editor" : "");
    const open = button("", () => {
      dialog.close();
      reopen(draft);
    });
    open.append(make("b", {}, title), make("code", {}, equation.slice(0, 100)), make("span", {}, note));
    const toggle = button("", () => {
      open.disabled = !open.disabled;
      if (open.disabled) drafts.remove(draft.id);
      else drafts.put(draft);
      name();
    });
    const name = (): void => {
      toggle.textContent = open.disabled ? "Restore" : "Delete";
      toggle.ariaLabel = `${toggle.textContent} ${title}`;
    };
    name();
    return make("li", {}, open, toggle);
  };
  const rows = drafts.list().map(row);
  const dialog = openDialog(
    "Drafts",
    rows.length > 0 ? make("ul", { class: "drafts" }, ...rows) : make("p", {}, "There are no drafts yet."),
    make("p", { class: "meaning" }, "What you type is kept in this browser only. Save a file to keep it for good."),
  );
}
