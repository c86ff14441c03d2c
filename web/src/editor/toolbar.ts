import { button, make } from "../dom";

interface Actions {
  create(): void;
  open(files: File[]): void;
  save(): void;
  saveAsOde(): void;
  drafts(): void;
  close(): void;
}

/** The row of buttons above the text. */
export function toolbar(actions: Actions): HTMLElement {
  // With `accept`, iOS greys out every extension that it does not know.
  const chooser = make("input", { type: "file", hidden: "" });
  chooser.addEventListener("change", () => {
    actions.open([...(chooser.files ?? [])]);
    // Otherwise the same file could not be chosen again.
    chooser.value = "";
  });
  return make(
    "div",
    { class: "editor-tools" },
    button("New model", actions.create),
    button("Open…", () => chooser.click()),
    button("Save", actions.save),
    button("Save as .ode", actions.saveAsOde, { title: "Save a file for XPPAUT" }),
    button("Drafts", actions.drafts, { "aria-haspopup": "dialog" }),
    button("×", actions.close, { class: "icon", "aria-label": "Close the editor" }),
    chooser,
  );
}
