// The pictures that the bare address shows until its plots are live.
import { writeFile } from "node:fs/promises";
import { introduction } from "../src/introduction";
import { shareOf } from "../src/plots/scale";
import { planOf } from "../src/plots/surveys";
import { shownViews, specOf } from "../src/plots/views";
import type { Panel, Point } from "../src/solver/protocol";
import { type Model, parameterValue } from "../src/state";
import { describe, type Solver } from "./solver";
import { supply } from "./studies";

/** The plots' sizes in CSS pixels, in a window of 1366 by 768 and on a phone. */
const screens = {
  laptop: { half: { width: 449, height: 258 }, wide: { width: 926, height: 202 } },
  phone: { half: { width: 345, height: 285 }, wide: { width: 345, height: 285 } },
};
/** As --paper and --jump in the style sheets. */
const themes = {
  light: { paper: "#fdfcf9", jump: "#b04410", blend: "darken" },
  dark: { paper: "#15181d", jump: "#f59560", blend: "lighten" },
};
type Theme = typeof themes.light;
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

/** Dense dots are an embedded PNG, many times the size of a rough WebP. That is opaque, and so must be blended. */
async function repacked(svg: string, { paper, blend }: Theme): Promise<string> {
  const [png, data] = /"data:image\/png;base64,([^"]+)"/.exec(svg) ?? [];
  if (!png || !data) return svg;
  const { default: sharp } = await import("sharp");
  const image = sharp(Buffer.from(data, "base64")).flatten({ background: paper });
  const webp = await image.blur(0.7).webp({ quality: 20 }).toBuffer();
  return svg.replace(png, `"data:image/webp;base64,${webp.toString("base64")}" style="mix-blend-mode:${blend}"`);
}

/** The line at a parameter's present value, which the page lays over its plot. */
function cursorIn(panels: Panel[], model: Model, colour: string): string {
  const panel = panels.find(({ x }) => x.role === "parameter");
  if (!panel) return "";
  const { x, left, right, top, bottom } = panel;
  const place = left + shareOf(x, parameterValue(introduction, model, x.name) ?? x.min) * (right - left);
  return `<path d="M${place} ${top}V${bottom}" stroke="${colour}" stroke-width="1.5"/>`;
}

async function makeFor(screen: keyof typeof screens, solver: Solver): Promise<void> {
  const model = await describe(solver, introduction);
  for (const view of shownViews(introduction, model)) {
    const size = screens[screen][view.shape === "half" ? "half" : "wide"];
    const plan = planOf(view, introduction, model, size);
    const own = specOf(view, introduction, model);
    const request = { ...own.request, ...(plan && (await supply(solver, plan))) };
    for (const [name, theme] of Object.entries(themes)) {
      const spec = { ...own, ...size, request, view: view.name, ratio: 1, dark: name === "dark", svg: true };
      const { value, bytes } = await solver.ask("draw", spec);
      const svg = await repacked(coarsened(new TextDecoder().decode(bytes)), theme);
      const marked = svg.replace(/<\/svg>\s*$/, `${cursorIn(value.panels, model, theme.jump)}</svg>`);
      await writeFile(`dist/poster-${view.name}-${screen}-${name}.svg`, marked);
    }
  }
}

export async function makePosters(solver: Solver): Promise<void> {
  await makeFor("laptop", solver);
  await makeFor("phone", solver);
}
