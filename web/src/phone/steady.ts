import type { Store } from "../store";
import { phone } from "./screens";

/**
 * On a phone and in an embed, keeps the room that the longest verdict on a model has taken. Otherwise the
 * plots, and an embed's sliders with them, would jump as the sentence changes under a moving finger.
 */
export function steadyVerdict(line: HTMLElement, store: Store): void {
  let subject = "";
  store.subscribe(() => {
    const { model, src, tour, figure } = store.state;
    const now = JSON.stringify([model, src, tour, figure]);
    if (now !== subject) line.style.minHeight = "";
    subject = now;
  });

  let width = innerWidth;
  addEventListener("resize", () => {
    if (innerWidth !== width) line.style.minHeight = "";
    width = innerWidth;
  });
  new ResizeObserver(([entry]) => {
    const height = entry?.borderBoxSize[0]?.blockSize;
    if (height && (phone.matches || store.state.embed)) line.style.minHeight = `${height}px`;
  }).observe(line);
}
