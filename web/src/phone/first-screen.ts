import { byId } from "../dom";
import type { Store } from "../store";
import { phone } from "./screens";

/** With less than these shares of its usual height left for the plot, what stands above it gives way. */
const [ample, tight] = [0.85, 0.75];

/** The pixels between the plot and the dock. */
const gap = 3;

/** The least heights, in pixels, of the plot, of each of its panels, and of the words that lead the page. */
const least = { plot: 200, panel: 80, lead: 130 };

/**
 * On a phone, sizes the first plot to the room between the words above it and the dock. Once the reader
 * touches the page its size stays, or it would change with the verdict's length under a moving slider.
 */
export function fitFirstScreen(store: Store): void {
  const { body, documentElement: page } = document;
  let [subject, touched, asked] = ["", false, false];

  let first: string | undefined;
  // Measuring it after each change would force a layout.
  let width = page.clientWidth;

  const follow = (): void => {
    const { model, views, tour, figure, claim, embed } = store.state;
    const editing = body.classList.contains("editing");
    const now = JSON.stringify([model, tour, figure, claim, editing, width]);
    if (now !== subject) [subject, touched] = [now, false];
    // A plot that the reader has chosen gets its usual height, and the menu stays where it is.
    if (touched && first !== views?.[0]) document.querySelector("main")?.style.removeProperty("--room");
    first = views?.[0];
    if (touched || asked || embed || editing || !phone.matches) return;
    asked = true;
    requestAnimationFrame(() => {
      asked = false;
      fit();
    });
  };

  store.subscribe(follow);
  const sizes = new ResizeObserver(() => {
    width = page.clientWidth;
    follow();
  });
  for (const element of document.querySelectorAll("header, .lead, .summary, #editor, #notices, #plots, #dock"))
    sizes.observe(element);
  // On a packed page the verdict has no box to observe.
  new MutationObserver(follow).observe(byId("status"), { childList: true });
  addEventListener("popstate", () => {
    touched = false;
  });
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
    page.clientHeight - byId("dock").offsetHeight - stage.getBoundingClientRect().top - scrollY - gap;
  const limit = (name: string, pixels: number): void => main.style.setProperty(name, `${Math.floor(pixels)}px`);

  main.removeAttribute("style");
  body.classList.remove("trimmed", "crowded", "packed");
  const usual = stage.offsetHeight;
  const needed = Math.min(usual, Math.max(least.plot, least.panel * Number(stage.parentElement?.dataset.panels ?? 1)));
  // Each step gives up more; phone.css says what.
  body.classList.toggle("trimmed", room() < ample * usual);
  body.classList.toggle("crowded", room() < tight * usual);
  body.classList.toggle("packed", room() < needed);
  if (room() < needed) limit("--lead-room", Math.max(lead.offsetHeight + room() - needed, least.lead));
  limit("--room", Math.max(room(), needed));
}
