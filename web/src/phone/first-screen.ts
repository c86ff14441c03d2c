import { byId } from "../dom";
import type { Store } from "../store";
import { phone } from "./screens";

/** With fewer pixels than the first for the plot, what stands above it gives way. It never gets fewer than the second. */
const [ample, least] = [250, 190];

/**
 * On a phone, sizes the first plot to the room between the words above it and the dock. Once the reader
 * touches the page its size stays, or it would change with the verdict's length under a moving slider.
 */
export function fitFirstScreen(store: Store): void {
  const { body, documentElement: page } = document;
  const plots = byId("plots");
  let [subject, touched, asked] = ["", false, false];

  const room = (): number => {
    const top = plots.querySelector(".stage")?.getBoundingClientRect().top ?? 0;
    return Math.floor(page.clientHeight - byId("dock").offsetHeight - top - scrollY);
  };
  const fit = (): void => {
    asked = false;
    body.classList.remove("crowded");
    body.classList.toggle("crowded", room() < ample);
    plots.style.setProperty("--room", `${Math.max(room(), least)}px`);
  };
  const follow = (): void => {
    const { model, views, tour, figure, claim, embed } = store.state;
    const now = JSON.stringify([model, store.model?.title, views?.[0], tour, figure, claim, page.clientWidth]);
    if (now !== subject) [subject, touched] = [now, false];
    if (touched || asked || embed || !phone.matches || body.classList.contains("editing")) return;
    asked = true;
    requestAnimationFrame(fit);
  };

  store.subscribe(follow);
  const sizes = new ResizeObserver(follow);
  for (const element of document.querySelectorAll("header, .lead, .summary, #notices, #plots, #dock"))
    sizes.observe(element);
  const touch = (): void => {
    touched = true;
  };
  for (const type of ["pointerdown", "keydown"]) addEventListener(type, touch, { capture: true });
}
