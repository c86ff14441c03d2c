import type { Page } from "@playwright/test";
import type { Effort } from "./effort";
import { atMost, type Row, rounded } from "./row";
import { quantile } from "./samples";
import { idle, type Site } from "./site";
import { type Delay, moveSlider, scattered } from "./slider";

const frame = 16;

/** Each move starts on an idle page, so that no mark belongs to the move before. */
async function delays(page: Page, name: string, shares: number[], views: string[]): Promise<Delay[]> {
  const found: Delay[] = [];
  for (const share of shares) {
    await idle(page);
    found.push(await moveSlider(page, { name, share, views, untilMeshed: true }));
  }
  return found;
}

function row(what: string, found: Delay[], share: number, limit: number): Row {
  const of = (part: (delay: Delay) => number): number => quantile(found.map(part), share);
  const parts = `scenes ${rounded(of(({ scenes }) => scenes))} ms, mesh ${rounded(of(({ mesh }) => mesh))} ms`;
  const total = of(({ scenes, mesh }) => scenes + mesh);
  return atMost(what, total, limit, "ms", `${parts}; ${found.length} moves`);
}

export async function sliderLatency(site: Site, { timedMoves }: Effort): Promise<Row[]> {
  const page = await site.open("#model=baek2012&view=phase,series");
  const shares = Array.from({ length: timedMoves }, (_, index) => scattered(index));
  const found = await delays(page, "q", shares, ["phase", "series"]);
  return [
    row("Slider to new phase plane and series: median", found, 0.5, frame),
    row("Slider to new phase plane and series: 95th percentile", found, 0.95, frame),
  ];
}

async function firstCoarse(site: Site, restarts: number, view: string, what: string, limit: number): Promise<Row[]> {
  const page = await site.open(`#model=baek2012&view=${view}`);
  // The prey's crowding lies along no axis, so everything is computed afresh. The model has it at 0.4 of its range.
  const shares = Array.from({ length: restarts }, (_, index) => 0.35 + 0.1 * scattered(index));
  return [row(`${what}: median`, await delays(page, "b", shares, [view]), 0.5, limit)];
}

export function firstDiagram(site: Site, { restarts }: Effort): Promise<Row[]> {
  return firstCoarse(site, restarts, "diagram", "First coarse orbit diagram", 100);
}

export function firstChart(site: Site, { restarts }: Effort): Promise<Row[]> {
  return firstCoarse(site, Math.min(restarts, 3), "chart", "First coarse chart", 500);
}
