import type { Store } from "../store";

/** Changes that come closer together than this, in milliseconds, are one movement. */
const pause = 400;

/**
 * Makes a live region that stays silent while a slider or a handle moves, and then speaks once.
 * Returns what sets its content, which the eye sees at once.
 */
export function calmRegion(region: HTMLElement, store: Store): (...content: (Node | string)[]) => void {
  let spoken = "";
  let moving: ReturnType<typeof setTimeout> | undefined;
  const write = (content: (Node | string)[]): void => {
    const focused = region.querySelector<HTMLElement>(":focus")?.dataset.term;
    region.replaceChildren(...content);
    if (focused) region.querySelector<HTMLElement>(`[data-term="${focused}"]`)?.focus({ preventScroll: true });
    if (region.ariaLive === "polite") spoken = region.textContent;
  };
  region.ariaLive = "polite";
  store.subscribe(() => {
    if (moving) region.ariaLive = "off";
    clearTimeout(moving);
    moving = setTimeout(() => {
      moving = undefined;
      region.ariaLive = "polite";
      if (region.textContent !== spoken) write([...region.childNodes]);
    }, pause);
  });
  return (...content) => {
    const text = content.map((part) => (typeof part === "string" ? part : part.textContent)).join("");
    // A live region would read out even an unchanged sentence.
    if (region.textContent !== text) write(content);
  };
}
