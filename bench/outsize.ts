// Ten times the usual size, in the command and in the page: many impulses, and many variables.
import { writeFileSync } from "node:fs";
import { deflateRawSync } from "node:zlib";
import type { Request } from "../web/src/solver/protocol";
import type { Effort } from "./effort";
import { goMegabytes, trackMemories } from "./memory";
import { scratch } from "./programs";
import { atMost, type Row, rounded } from "./row";
import { bestInTurns } from "./samples";
import { type Cost, cost, requireGnuTime } from "./scaling";
import { idle, type Site } from "./site";

/** In proportion would be 10. Collectors and caches add some. */
const tenfold = 13;

/** A ring of species, each of which eats the one before it. One is harvested at each whole time. */
function foodWeb(species: number): string {
  const lines = Array.from({ length: species }, (_, i) => {
    const [prey, predator] = [(i + species - 1) % species, (i + 1) % species];
    return `x${i}' = x${i}*(1 - x${i} + 0.3*x${prey} - 0.4*x${predator}); x${i}(0) = 0.5`;
  });
  return [...lines, "p = 0.3", "every 1: x0 -> (1 - p)*x0"].join("\n");
}

interface Size {
  species: number;
  impulses: number;
}

const million: Size = { species: 3, impulses: 1e6 };

/** What a million impulses may take. */
const mostMegabytes = { command: 150, page: 300 };

const comparisons: [what: string, usual: Size, large: Size][] = [
  ["A million impulses against 100,000", { species: 3, impulses: 1e5 }, million],
  ["A food web of 30 species against 3", { species: 3, impulses: 2e4 }, { species: 30, impulses: 2e4 }],
];

function inCommand({ species, impulses }: Size): Cost {
  const request: Request = { study: "run", model: `${scratch}/web.saltus`, until: impulses };
  writeFileSync(`${request.model}`, foodWeb(species));
  return cost(request);
}

/** From a link to both plots and the verdict, in a page that has already started. */
async function inPage(site: Site, { species, impulses }: Size): Promise<Cost> {
  const page = await site.open("#model=drug-doses", { page: [trackMemories], worker: [trackMemories] });
  const link = `#src=${deflateRawSync(foodWeb(species)).toString("base64url")}&until=${impulses}`;
  const began = performance.now();
  await page.evaluate((hash) => location.assign(hash), link);
  await page.locator("#numbers", { hasText: `${impulses} impulses` }).waitFor({ state: "attached" });
  await idle(page);
  const seconds = (performance.now() - began) / 1000;
  const megabytes = (await goMegabytes(page)).reduce((total, size) => total + size);
  await site.closePages();
  return { seconds, megabytes };
}

export async function outsize(site: Site, { rounds }: Effort): Promise<Row[]> {
  requireGnuTime();
  const places = { command: inCommand, page: (size: Size) => inPage(site, size) };
  const rows: Row[] = [];
  for (const [what, usual, large] of comparisons) {
    for (const place of ["command", "page"] as const) {
      const measure = places[place];
      const { less, more } = await bestInTurns(Math.min(rounds, 2), {
        less: () => measure(usual),
        more: () => measure(large),
      });
      const row = (name: string, key: keyof Cost, unit: string): Row => {
        const detail = `${rounded(more[key])} ${unit} against ${rounded(less[key])} ${unit}`;
        return atMost(`${what}, in the ${place}: ${name}`, more[key] / less[key], tenfold, "×", detail);
      };
      rows.push(row("time", "seconds", "s"), row("memory", "megabytes", "MB"));
      if (large === million)
        rows.push(atMost(`A million impulses, in the ${place}`, more.megabytes, mostMegabytes[place], "MB"));
    }
  }
  return rows;
}
