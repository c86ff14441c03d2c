import type { Point } from "./solver/protocol";

/** A finger shows no direction within so many pixels. */
const slop = 10;

/** What a finger is after. Only a plainly sideways move is a drag, so that a careless swipe changes nothing. */
export function intentOf(from: Point, to: Point): "unclear" | "drag" | "scroll" {
  const [across, down] = [Math.abs(to.x - from.x), Math.abs(to.y - from.y)];
  if (Math.hypot(across, down) <= slop) return "unclear";
  return across > 1.5 * down ? "drag" : "scroll";
}
