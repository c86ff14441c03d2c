import { fitsInLink, hasData, tooLargeForLink } from "../data/table";
import { copyRow, openDialog } from "../dialog";
import { button, make } from "../dom";
import { writeMarkedLink } from "../link";
import type { Store } from "../store";
import { mostInCode, qrCode } from "./qr";

/** Past this many characters, a code's squares are too small to be read across a room. */
const dense = 600;

/** Opens the dialog with the link to what the page shows, and its QR code. */
export async function share(store: Store): Promise<void> {
  await store.typed;
  // A second click may have come while the dialog was loading.
  if (document.querySelector("dialog[open]")) return;
  const link = new URL(writeMarkedLink(store.state), location.href).href;
  const row = copyRow("Link", link, 3);
  const copy = row.element.querySelector("button");
  copy?.removeAttribute("aria-label");
  copy?.replaceChildren("Copy link");
  const remarks = [
    hasData(store.state) && fitsInLink(store.state.data) && "It holds the data too, for whoever gets it.",
    store.unfinished && "The text in the editor has an error, so the link holds the model that the plots show.",
    /^(localhost|127\.|\[::1\])/.test(location.hostname) && "This address works only on this computer.",
  ];
  const dialog = openDialog(
    "Share",
    make("p", {}, "The link holds the model, its values and the plots as they are now."),
    row.element,
    ...(fitsInLink(store.state.data) ? [] : [make("p", { class: "notice" }, tooLargeForLink)]),
    ...codeFor(link, (large) => dialog.classList.toggle("projected", large)),
    ...remarks.flatMap((remark) => (remark ? [make("p", { class: "meaning" }, remark)] : [])),
  );
  copy?.focus();
}

function codeFor(link: string, enlarge: (large: boolean) => void): HTMLElement[] {
  if (link.length > mostInCode) {
    const text = `This link is too long for a QR code: it has ${link.length} characters, and a code holds ${mostInCode}. Send the link, or save the model as a file.`;
    return [make("p", { class: "notice" }, text)];
  }
  const toggle = button(
    "Fill the screen",
    () => {
      toggle.ariaPressed = String(toggle.ariaPressed !== "true");
      enlarge(toggle.ariaPressed === "true");
    },
    { class: "outlined", "aria-pressed": "false" },
  );
  const code = make("div", { class: "qr" }, qrCode(link), toggle);
  const warning = make(
    "p",
    { class: "meaning" },
    "The link is long, so the squares are small. For a room, or if a camera cannot read them, fill the screen.",
  );
  return link.length > dense ? [code, warning] : [code];
}
