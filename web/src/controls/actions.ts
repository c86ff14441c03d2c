import { byId } from "../dom";
import { dropdown } from "./dropdown";

/** The header's menu. On a narrow page it also takes in the links and buttons that stand before it. */
export function foldActions(): void {
  const [opener, menu] = [byId("more-open"), byId("more")];
  const close = dropdown(opener, menu);
  // This comes first, so that a dialog gives the focus back to something in sight.
  menu.addEventListener("click", close, { capture: true });

  const foldable = document.querySelectorAll("#actions > .foldable");
  // As in header.css.
  const narrow = matchMedia("(width < 760px)");
  const arrange = (): void => (narrow.matches ? menu.prepend(...foldable) : opener.before(...foldable));
  narrow.addEventListener("change", arrange);
  arrange();
}

/** Focuses one of the header's buttons, or the menu into which it is folded. */
export function focusAction(id: string): void {
  byId(byId("more").contains(byId(id)) ? "more-open" : id).focus();
}
