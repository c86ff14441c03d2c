// The inverse of core/internal/sheet's axes, for the pointer, which cannot wait for a worker.
import type { Axis, Box, Point } from "../solver/protocol";
import type { Range } from "../state";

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

/**
 * The range that begins at a share of an axis and is so many times as long. It is pushed back from
 * values that make no sense, such as negative densities, unless the axis shows those already.
 */
export function rangeAt(axis: Axis, share: number, length: number): Range {
  const floor = axis.unsigned && !axis.log && axis.min >= 0 ? shareOf(axis, 0) : Number.NEGATIVE_INFINITY;
  const ceiling = axis.fraction && axis.max <= 1 ? shareOf(axis, 1) : Number.POSITIVE_INFINITY;
  const low = Math.max(Math.min(share, ceiling - length), floor);
  return [valueAt(axis, low), valueAt(axis, Math.min(low + length, ceiling))];
}

/** How far across and up a box a point lies. */
export function sharesIn(box: Box, { x, y }: Point): Point {
  return { x: (x - box.left) / (box.right - box.left), y: (box.bottom - y) / (box.bottom - box.top) };
}

/** The point of a box that is nearest to another. */
export function nearestIn({ left, right, top, bottom }: Box, { x, y }: Point): Point {
  return { x: Math.min(Math.max(x, left), right), y: Math.min(Math.max(y, top), bottom) };
}

export function distanceTo(box: Box, { x, y }: Point): number {
  return Math.hypot(Math.max(box.left - x, x - box.right, 0), Math.max(box.top - y, y - box.bottom, 0));
}

/** The point of a box that is the given shares across and up. */
export function pointIn({ left, right, top, bottom }: Box, shares: Point): Point {
  return { x: left + shares.x * (right - left), y: bottom - shares.y * (bottom - top) };
}

/** Moves a value by about a share of its axis, to a round number. */
export function stepped(axis: Axis, value: number, share: number): number {
  if (share === 0) return value;
  if (axis.log) return valueAt(axis, (value > 0 ? shareOf(axis, value) : 0) + share);
  const rough = Math.abs(share) * (axis.max - axis.min);
  const power = Math.floor(Math.log10(rough));
  const digit = [5, 2].find((leading) => leading * 10 ** power <= rough) ?? 1;
  const steps = Math.round(value / (digit * 10 ** power)) + Math.sign(share);
  return Number(`${steps * digit}e${power}`) || 0;
}
