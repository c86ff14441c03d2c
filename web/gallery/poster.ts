// The picture that the bare address shows until its plots are live.
import { writeFile } from "node:fs/promises";
import { shownViews, specOf } from "../src/plots/views";
import type { Point } from "../src/solver/protocol";
import { firstModel } from "../src/state";
import { describe, type Solver } from "./solver";

/** Each plot's size in CSS pixels, and the gap between two, about as in a laptop's window. */
const paper = { width: 400, height: 480, ratio: 1 };
const gap = 28;
/** How far a line may stray, in pixels. The poster counts towards the first download. */
const tolerance = 0.3;

/** Drops the points that a line can do without (Douglas and Peucker, 1973). */
function thinned(line: Point[]): Point[] {
  const [first, last] = [line[0], line.at(-1)];
  if (!first || !last || line.length < 3) return line;
  const [dx, dy] = [last.x - first.x, last.y - first.y];
  const strays = line.map(({ x, y }) => {
    const along = Math.min(Math.max(((x - first.x) * dx + (y - first.y) * dy) / (dx * dx + dy * dy) || 0, 0), 1);
    return Math.hypot(x - first.x - along * dx, y - first.y - along * dy);
  });
  const most = Math.max(...strays);
  if (most < tolerance) return [first, last];
  const farthest = strays.indexOf(most);
  return [...thinned(line.slice(0, farthest + 1)), ...thinned(line.slice(farthest)).slice(1)];
}

function coarsened(svg: string): string {
  return svg.replace(/(?<= points=")[^"]+/g, (list) => {
    const line = [...list.matchAll(/(\S+),(\S+)/g)].map(([, x, y]) => ({ x: Number(x), y: Number(y) }));
    return thinned(line)
      .map(({ x, y }) => `${x.toFixed(1)},${y.toFixed(1)}`)
      .join(" ");
  });
}

export async function makePosters(solver: Solver): Promise<void> {
  const state = { model: firstModel };
  const model = await describe(solver, state);
  for (const theme of ["light", "dark"]) {
    const plots: string[] = [];
    for (const view of shownViews(state, model)) {
      const spec = { ...specOf(view, state, model), view: view.name, ...paper, dark: theme === "dark", svg: true };
      const svg = new TextDecoder().decode((await solver.ask("draw", spec)).bytes);
      plots.push(`<g transform="translate(${plots.length * (paper.width + gap)})">${coarsened(svg)}</g>`);
    }
    const box = `0 0 ${plots.length * (paper.width + gap) - gap} ${paper.height}`;
    const poster = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="${box}">${plots.join("")}</svg>`;
    await writeFile(`dist/poster-${theme}.svg`, poster);
  }
}
