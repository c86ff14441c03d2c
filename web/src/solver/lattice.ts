// Where a range is sampled, and in what order.
import type { Range } from "../state";

/** Rising values. Those of a rank or higher make a coarser lattice, twice as wide for each rank. */
export interface Lattice {
  values: number[];
  ranks: number[];
}

const highest = 60;

function rankOf(index: number): number {
  let rank = 0;
  while (rank < highest && index % 2 ** (rank + 1) === 0) rank++;
  return rank;
}

/** So many values, both ends included. */
export function even([from, to]: Range, count: number): Lattice {
  const indices = Array.from({ length: count }, (_, index) => index);
  if (from > to) indices.reverse();
  const last = count - 1;
  return {
    values: indices.map((index) => (index === last ? to : from + ((to - from) * index) / last)),
    ranks: indices.map((index) => (index === last ? highest : rankOf(index))),
  };
}

/**
 * About so many values, which halve the home range again and again, and both ends. After a zoom or
 * a pan the same values come up, so what was solved for them still serves.
 */
export function nested(range: Range, [origin, end]: Range, count: number): Lattice {
  const [low, high] = [Math.min(...range), Math.max(...range)];
  const step = Math.abs(end - origin) / 2 ** Math.round(Math.log2((count * Math.abs(end - origin)) / (high - low)));
  const [first, last] = [Math.ceil((low - origin) / step + 0.25), Math.floor((high - origin) / step - 0.25)];
  if (!Number.isSafeInteger(8 * first) || !Number.isSafeInteger(8 * last)) return even(range, Math.round(count));
  const indices = Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
  return {
    values: [low, ...indices.map((index) => origin + index * step), high],
    ranks: [highest, ...indices.map(rankOf), highest],
  };
}

export interface Node {
  x: number;
  y: number;
}

/** Some values of the first axis, at one of the second. */
export interface Row {
  xs: number[];
  y: number;
  /** Whether it belongs to the first, coarsest picture. */
  coarse: boolean;
}

/** The nodes of a grid from coarse to fine. The first picture has about `parts` gaps along its shorter side. */
export function coarseToFine(across: Lattice, up: Lattice, parts: number): Row[] {
  const sides = [across, up].map(({ values }) => values.length).filter((length) => length > 1);
  const top = Math.max(Math.round(Math.log2(Math.min(...sides) / parts)), 0);
  const rows: Row[] = [];
  for (let rank = top; rank >= 0; rank--) {
    const having = (holds: (own: number) => boolean): number[] =>
      across.values.filter((_, index) => holds(Math.min(across.ranks[index] ?? 0, top)));
    const [all, added] = [having((own) => own >= rank), having((own) => own === rank)];
    const level = up.values.map((y, index) => ({ y, own: Math.min(up.ranks[index] ?? 0, top) }));
    for (const { y } of level.filter(({ own }) => own > rank)) rows.push({ xs: added, y, coarse: false });
    for (const { y } of level.filter(({ own }) => own === rank)) rows.push({ xs: all, y, coarse: rank === top });
  }
  return rows;
}

/** The same values, ranked by their places as the solver's blocks of a plane are. */
export function fromFirst({ values }: Lattice): Lattice {
  return { values, ranks: even([0, 1], values.length).ranks };
}

/** The second axis of what has only one. */
export const single: Lattice = { values: [0], ranks: [highest] };
