// The inverse of internal/chart's axes, for the pointer, which cannot wait for a worker.
import type { Axis, Box, Point } from "../solver/protocol";

export function shareOf({ min, max, log }: Axis, value: number): number {
  return log ? Math.log(value / min) / Math.log(max / min) : (value - min) / (max - min);
}

/** The value at a share of an axis, with no more digits than a thousandth of the axis needs. */
export function valueAt({ min, max, log }: Axis, share: number): number {
  const value = log ? min * (max / min) ** share : min + share * (max - min);
  const resolution = (log ? value * Math.log(max / min) : max - min) / 1000;
  const digits = Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(resolution)) + 1;
  return digits >= 1 ? Number(value.toPrecision(Math.min(Math.max(digits, log ? 3 : 1), 17))) : log ? value : 0;
}

/** How far across and up a box a point lies. */
export function sharesIn(box: Box, { x, y }: Point): Point {
  return { x: (x - box.left) / (box.right - box.left), y: (box.bottom - y) / (box.bottom - box.top) };
}

export function distanceTo(box: Box, { x, y }: Point): number {
  return Math.hypot(Math.max(box.left - x, x - box.right, 0), Math.max(box.top - y, y - box.bottom, 0));
}
