import { Tables } from "../plots/tables";
import type { Summary } from "../solver/protocol";

/** How long the numbers must stand, in milliseconds, before a closed fold is filled with them. */
const rest = 250;

/**
 * Returns what shows the verdict's numbers in a fold. While that is closed, only a search of the page
 * reads them, so they do not keep up with a slider.
 */
export function numbersFold(fold: HTMLElement, summary: () => Summary | undefined): () => void {
  const tables = new Tables(() => undefined);
  fold.append(tables.element);
  let waiting: ReturnType<typeof setTimeout> | undefined;
  const fill = (): void => {
    const shown = summary();
    tables.show(shown?.tables, shown && [shown.sentence]);
  };
  // The toggle event would come a frame late.
  new MutationObserver(fill).observe(fold, { attributeFilter: ["open"] });
  return () => {
    clearTimeout(waiting);
    if (fold.hasAttribute("open")) fill();
    else waiting = setTimeout(fill, rest);
  };
}
