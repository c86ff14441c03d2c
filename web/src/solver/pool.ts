import type { Range } from "../state";
import type { Node } from "./lattice";
import type { Bytes, Request } from "./protocol";

/** The nodes xs × ys of a survey. */
export interface Grid {
  xs: number[];
  ys: number[];
}

export function sizeOf({ xs, ys }: Grid): number {
  return xs.length * ys.length;
}

/** Some nodes, with their packed result. */
export interface Part {
  nodes: Node[];
  bytes: Bytes;
}

/** All that has been solved for one request, over whatever ranges. */
export class Pool {
  /** Packed results, in the order of their arrival. */
  readonly parts: Part[] = [];
  size = 0;
  /** The ranges that the solver takes by default, once it has been asked. */
  home?: Range[];
  private readonly rows = new Map<number, Set<number>>();

  constructor(readonly request: Request) {}

  add(part: Part): void {
    this.parts.push(part);
    this.size += part.nodes.length;
    for (const { x, y } of part.nodes) this.rows.set(y, (this.rows.get(y) ?? new Set<number>()).add(x));
  }

  /** Those of the values that are not yet solved in a row. */
  lacking(xs: number[], y: number): number[] {
    const row = this.rows.get(y);
    return row ? xs.filter((x) => !row.has(x)) : xs;
  }

  /** A pool of only those parts that lie mostly on a grid. */
  within(grid: Grid): Pool {
    const [xs, ys] = [new Set(grid.xs), new Set(grid.ys)];
    const pool = Object.assign(new Pool(this.request), { home: this.home });
    for (const part of this.parts) {
      const shared = part.nodes.filter(({ x, y }) => xs.has(x) && ys.has(y));
      if (2 * shared.length >= part.nodes.length) pool.add(part);
    }
    return pool;
  }
}

/** Packs parts as the solver reads them: each after its length in four bytes. */
export function bundle(parts: Bytes[]): Bytes {
  const all = new Uint8Array(parts.reduce((sum, { length }) => sum + 4 + length, 0));
  let at = 0;
  for (const part of parts) {
    new DataView(all.buffer).setUint32(at, part.length, true);
    all.set(part, at + 4);
    at += 4 + part.length;
  }
  return all;
}
