import type { Range } from "../state";
import type { Bytes, Request } from "./protocol";

/** The nodes xs × ys of a survey. */
export interface Patch {
  xs: number[];
  ys: number[];
}

export function sizeOf({ xs, ys }: Patch): number {
  return xs.length * ys.length;
}

/** All that has been solved for one request, over whatever ranges. */
export class Pool {
  /** Packed results, in the order of their arrival. */
  readonly parts: (Patch & { bytes: Bytes })[] = [];
  size = 0;
  /** The ranges that the solver takes by default, once it has been asked. */
  home?: Range[];
  private readonly rows = new Map<number, Set<number>>();

  constructor(readonly request: Request) {}

  add(part: Patch & { bytes: Bytes }): void {
    this.parts.push(part);
    this.size += sizeOf(part);
    for (const y of part.ys) {
      const row = this.rows.get(y) ?? new Set();
      for (const x of part.xs) row.add(x);
      this.rows.set(y, row);
    }
  }

  /** Those of the values that are not yet solved in a row. */
  lacking(xs: number[], y: number): number[] {
    const row = this.rows.get(y);
    return row ? xs.filter((x) => !row.has(x)) : xs;
  }

  /** A pool of only those parts that lie mostly on a patch. */
  within(patch: Patch): Pool {
    const [xs, ys] = [new Set(patch.xs), new Set(patch.ys)];
    const pool = Object.assign(new Pool(this.request), { home: this.home });
    for (const part of this.parts) {
      const shared = { xs: part.xs.filter((x) => xs.has(x)), ys: part.ys.filter((y) => ys.has(y)) };
      if (2 * sizeOf(shared) >= sizeOf(part)) pool.add(part);
    }
    return pool;
  }
}
