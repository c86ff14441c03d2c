// Makes the thumbnails that the cache lacks, on all cores, and copies them all into the site.
import { createHash } from "node:crypto";
import { once } from "node:events";
import { cp, mkdir, readdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { Painting } from "./painter";
import { startRasterizer } from "./raster";
import { refuse } from "./solver";

export interface Thumbnail {
  /** Its path in the site, without the theme and the extension. */
  path: string;
  link: string;
  /** Set for a picture so small that it goes without labels. */
  bare?: boolean;
}

const cache = ".tools/thumbnails";
const themes = ["light", "dark"] as const;
const painter = new URL("painter.mjs", import.meta.url);

function hash(...inputs: (string | Buffer)[]): string {
  return inputs.reduce((sum, input) => sum.update(input), createHash("sha256")).digest("hex");
}

export async function makeThumbnails(thumbnails: Thumbnail[], solver: WebAssembly.Module): Promise<void> {
  const programs = [".tools/solver.wasm", painter, new URL(import.meta.url), "package-lock.json"];
  const version = hash(...(await Promise.all(programs.map((file) => readFile(file)))));
  const fileOf = ({ link, bare }: Thumbnail, theme: string): string =>
    `${hash(version, link)}-${theme}${bare ? "-bare" : ""}.webp`;
  await mkdir(cache, { recursive: true });
  const cached = await readdir(cache);
  const lacking = thumbnails.filter((one) => themes.some((theme) => !cached.includes(fileOf(one, theme))));
  // A link is solved once, however many pictures it has.
  const missing = [...new Set(lacking.map(({ link }) => link))];

  if (missing.length > 0) {
    const rasterize = await startRasterizer();
    const keep = async (thumbnail: Thumbnail, theme: string, svg: string): Promise<void> => {
      // An interrupted build must leave no half of a file under a good name.
      const file = `${cache}/${fileOf(thumbnail, theme)}`;
      await writeFile(`${file}.part`, await rasterize(svg, thumbnail.bare));
      await rename(`${file}.part`, file);
    };
    const work = async (): Promise<void> => {
      const worker = new Worker(painter, { workerData: solver });
      try {
        for (let next = missing.shift(); next; next = missing.shift()) {
          worker.postMessage(next);
          const [painting] = (await once(worker, "message")) as [Painting];
          if ("error" in painting) refuse(`${next} cannot be drawn: ${painting.error}`);
          for (const thumbnail of lacking.filter(({ link }) => link === next)) {
            for (const theme of themes) await keep(thumbnail, theme, painting[theme]);
          }
        }
      } finally {
        await worker.terminate();
      }
    };
    await Promise.all(Array.from({ length: Math.min(availableParallelism(), missing.length, 8) }, work));
  }

  const unused = new Set(cached);
  for (const thumbnail of thumbnails) {
    for (const theme of themes) {
      await cp(`${cache}/${fileOf(thumbnail, theme)}`, `dist/${thumbnail.path}-${theme}.webp`);
      unused.delete(fileOf(thumbnail, theme));
    }
  }
  for (const file of unused) await rm(`${cache}/${file}`, { force: true });
}
