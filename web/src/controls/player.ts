import { byId } from "../dom";
import type { Board } from "../plots/board";
import type { Model } from "../state";
import type { Store } from "../store";
import { typeset } from "../text";

/** The Play button, which moves a point along the trajectories until it is pressed again or the model is left. */
export function player(store: Store, board: Board): void {
  const [play, clock] = [byId("play"), byId("clock")];
  let frame: number | undefined;
  let share = 0;
  let played: Model | undefined;

  const show = (at: number | undefined): void =>
    board.prober.play(at, ({ text }) => clock.replaceChildren(...typeset(text)));
  const advance = (before: number): void => {
    frame = requestAnimationFrame((now) => {
      share += Math.max(now - before, 0) / 1000 / (board.summary?.seconds ?? 10);
      if (share > 1) return stop();
      show(share);
      advance(now);
    });
  };
  const stop = (): void => {
    if (frame !== undefined) cancelAnimationFrame(frame);
    [frame, share] = [undefined, 0];
    play.ariaPressed = "false";
    show(undefined);
    clock.replaceChildren();
  };
  play.addEventListener("click", () => {
    if (frame !== undefined) return stop();
    play.ariaPressed = "true";
    played = store.model;
    advance(performance.now());
  });
  store.subscribe(() => {
    if (frame !== undefined && store.model !== played) stop();
  });
}
