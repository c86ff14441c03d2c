// Draws the glossary's pictures from their equations: node web/sketches/main.mjs
import { writeFile } from "node:fs/promises";
import { bifurcations } from "./bifurcations.mjs";
import { estimates } from "./estimates.mjs";
import { flows } from "./flows.mjs";
import { jumps } from "./jumps.mjs";
import { maps } from "./maps.mjs";
import { render } from "./sketch.mjs";

for (const [term, draw] of Object.entries({ ...flows, ...jumps, ...maps, ...bifurcations, ...estimates })) {
  await writeFile(new URL(`../../docs/images/terms/${term}.svg`, import.meta.url), render(draw));
}
