import { make } from "../dom";

/** A key that is held down is answered once, after so many milliseconds. */
const pause = 300;

let region: HTMLElement | undefined;
let waiting: ReturnType<typeof setTimeout> | undefined;

/** Tells a screen reader, politely, what a key has done. */
export function announce(text: string): void {
  region ??= document.body.appendChild(make("div", { id: "announcement", class: "unseen", "aria-live": "polite" }));
  clearTimeout(waiting);
  waiting = setTimeout(() => region?.replaceChildren(text), pause);
}
