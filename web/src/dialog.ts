import { button, make } from "./dom";

let opened = 0;

/**
 * Shows a modal dialog, which leaves the page when it is closed: by its button, by Escape or by a
 * click beside it. The focus then goes back to where it was. The class "wide" gives it more room.
 */
export function openDialog(title: string, ...content: Node[]): HTMLDialogElement {
  const opener = document.activeElement;
  const id = `dialog-title-${++opened}`;
  const close = button("×", () => dialog.close(), { class: "icon", "aria-label": "Close" });
  const dialog = make(
    "dialog",
    { "aria-labelledby": id },
    make("div", { class: "dialog-head" }, make("h2", { id }, title), close),
    make("div", { class: "dialog-body" }, ...content),
  );
  dialog.addEventListener("close", () => {
    dialog.remove();
    if (opener instanceof HTMLElement && opener.isConnected) opener.focus({ preventScroll: true });
  });
  closeOnClickBeside(dialog);
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/** What closedby="any" does, which Safari lacks. A selection that is dragged out of the dialog is no such click. */
function closeOnClickBeside(dialog: HTMLDialogElement): void {
  const isBeside = ({ target, clientX: x, clientY: y }: MouseEvent): boolean => {
    const { left, right, top, bottom } = dialog.getBoundingClientRect();
    return target === dialog && (x < left || x > right || y < top || y > bottom);
  };
  let beganBeside = false;
  dialog.addEventListener("pointerdown", (event) => {
    beganBeside = isBeside(event);
  });
  dialog.addEventListener("click", (event) => beganBeside && isBeside(event) && dialog.close());
}

export interface CopyRow {
  element: HTMLElement;
  /** Replaces the text. */
  set(text: string): void;
}

/** A labelled text with a button that copies it. Where the clipboard is blocked, it selects the text and says so. */
export function copyRow(label: string, text: string, rows = 2): CopyRow {
  const field = make("textarea", { readonly: "", rows: String(rows), spellcheck: "false" });
  const outcome = make("span", { class: "copy-outcome", "aria-live": "polite" });
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(field.value);
      outcome.textContent = "Copied.";
    } catch {
      field.focus();
      field.select();
      outcome.textContent = "This browser does not let the page copy. The text is selected for you to copy.";
    }
  };
  const set = (next: string): void => {
    field.value = next;
    outcome.textContent = "";
  };
  set(text);
  const action = button("Copy", copy, { class: "outlined", "aria-label": `Copy: ${label}` });
  return { element: make("div", { class: "copy-row" }, make("label", {}, label, field), action, outcome), set };
}
