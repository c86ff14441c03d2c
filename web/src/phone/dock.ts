import { shrinkToFit } from "../controls/equations";
import { openDialog } from "../dialog";
import { button, byId, make } from "../dom";

/** Gives the dock its way to the equations, and tells the styles how much of the screen it covers. */
export function dock(): void {
  const element = byId("dock");
  element.append(button("Equations", showEquations, { id: "equations-open", "aria-haspopup": "dialog" }));
  const room = make("style");
  document.head.append(room);
  new ResizeObserver(() => {
    const text = `:root { --dock: ${element.offsetHeight}px }`;
    // A change of the page's height from within an observer would be reported as a loop.
    if (room.textContent !== text) setTimeout(() => room.replaceChildren(text));
  }).observe(element);
}

/** The list itself is lent to the dialog, so that its values stay those of the page. */
function showEquations(): void {
  const list = byId("equations");
  const home = list.parentElement;
  const about = make("p", { class: "about" }, byId("about").textContent);
  openDialog(byId("title").textContent, about, list).addEventListener("close", () => {
    home?.append(list);
    shrinkToFit(list);
  });
  shrinkToFit(list);
}
