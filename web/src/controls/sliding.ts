import type { Point } from "../solver/protocol";
import type { State } from "../state";
import type { Store } from "../store";
import { intentOf } from "../swipe";
import { Trial } from "../trial";

/** What a slider sets. */
interface Setting {
  /** The kind of its steps in the history. */
  kind: string;
  get(): number;
  change(value: number): State;
  /** Offers a tap to whatever else lies on the track, and reports whether that took it. */
  tapped(at: Point): boolean;
}

/**
 * Makes the state follow a slider. A browser moves the thumb as soon as a finger lands on the track,
 * so that value is held back until the finger slides or taps, and dropped if it scrolls.
 */
export function followSlider(range: HTMLInputElement, store: Store, { kind, get, change, tapped }: Setting): void {
  const trial = new Trial(store);
  let finger: { from: Point; intent: ReturnType<typeof intentOf> } | undefined;
  let heldBack: number | undefined;
  const accept = (): void => {
    if (heldBack !== undefined) trial.show(change(heldBack));
    heldBack = undefined;
  };

  range.addEventListener("pointerdown", ({ pointerType, clientX: x, clientY: y }) => {
    finger = pointerType === "touch" ? { from: { x, y }, intent: "unclear" } : undefined;
    heldBack = undefined;
  });
  range.addEventListener("pointermove", ({ clientX: x, clientY: y }) => {
    if (finger?.intent !== "unclear") return;
    finger.intent = intentOf(finger.from, { x, y });
    if (finger.intent === "drag") accept();
  });
  range.addEventListener("pointercancel", () => {
    if (finger) finger.intent = "scroll";
    heldBack = undefined;
    trial.revert();
  });
  // A touch that cannot be cancelled has landed on a page in motion, to stop it.
  range.addEventListener("touchstart", ({ cancelable }) => {
    if (finger && !cancelable) finger.intent = "scroll";
  });
  const lift = (): void => {
    const lifted = finger;
    if (lifted?.intent === "unclear" && !tapped(lifted.from)) accept();
    trial.keep(kind);
    if (lifted) lifted.intent = "scroll";
    // The browser's own answer to the touch comes after this listener.
    setTimeout(() => {
      if (finger === lifted) finger = undefined;
    });
  };
  range.addEventListener("touchend", lift);
  range.addEventListener("touchcancel", lift);
  range.addEventListener("input", () => {
    heldBack = range.valueAsNumber;
    if (!finger || finger.intent === "drag") accept();
    else range.valueAsNumber = get();
  });
  range.addEventListener("change", () => trial.keep(kind));
}
