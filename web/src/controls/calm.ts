import type { Store } from "../store";
import { type Text, typeset } from "../text";

/** Changes that come closer together than this, in milliseconds, are one movement. */
const pause = 400;

/**
 * Makes a live region that stays silent while a slider or a handle moves, and then speaks once.
 * Returns what sets its text, which the eye sees at once.
 */
export function calmRegion(region: HTMLElement, store: Store): (text: Text) => void {
  let [shown, spoken]: [Text, string] = [[], ""];
  let moving: ReturnType<typeof setTimeout> | undefined;
  const write = (): void => {
    region.replaceChildren(...typeset(shown));
    if (region.ariaLive === "polite") spoken = region.textContent;
  };
  region.ariaLive = "polite";
  store.subscribe(() => {
    if (moving) region.ariaLive = "off";
    clearTimeout(moving);
    moving = setTimeout(() => {
      moving = undefined;
      region.ariaLive = "polite";
      if (region.textContent !== spoken) write();
    }, pause);
  });
  return (text) => {
    shown = text;
    // A live region would read out even an unchanged sentence.
    if (region.textContent !== text.map((span) => span.text).join("")) write();
  };
}
