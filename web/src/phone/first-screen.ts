import { byId } from "../dom";
import type { Store } from "../store";
import { phone } from "./screens";

/** With less than this share of its usual height left for the plot, what stands above it gives way. */
const ample = 0.85;

/** The least heights, in pixels, of the plot and of the words that lead the page. */
const least = { plot: 200, lead: 130 };

/**
 * On a phone, sizes the first plot to the room between the words above it and the dock. Once the reader
 * touches the page its size stays, or it would change with the verdict's length under a moving slider.
 */
export function fitFirstScreen(store: Store): void {
  const { body, documentElement: page } = document;
  let [subject, touched, asked] = ["", false, false];

  const follow = (): void => {
    const { model, views, tour, figure, claim, embed } = store.state;
    const now = JSON.stringify([model, store.model?.title, views?.[0], tour, figure, claim, page.clientWidth]);
    if (now !== subject) [subject, touched] = [now, false];
    if (touched || asked || embed || !phone.matches || body.classList.contains("editing")) return;
    asked = true;
    requestAnimationFrame(() => {
      asked = false;
      fit();
    });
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

function fit(): void {
  const { body, documentElement: page } = document;
  const main = document.querySelector("main");
  const [lead, stage] = [".lead", "#plots .stage"].map((selector) => main?.querySelector<HTMLElement>(selector));
  if (!main || !lead || !stage) return;
  const room = (): number =>
    page.clientHeight - byId("dock").offsetHeight - stage.getBoundingClientRect().top - scrollY;
  const limit = (name: string, pixels: number): void => main.style.setProperty(name, `${Math.floor(pixels)}px`);

  main.removeAttribute("style");
  body.classList.remove("crowded", "packed");
  const usual = stage.offsetHeight;
  const needed = Math.min(usual, least.plot);
  body.classList.toggle("crowded", room() < ample * usual);
  body.classList.toggle("packed", room() < needed);
  if (room() < needed) limit("--lead-room", Math.max(lead.offsetHeight + room() - needed, least.lead));
  limit("--room", Math.max(room(), needed));
}
