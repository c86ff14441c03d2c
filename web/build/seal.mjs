// The build's last step. All that the pages load moves into a folder named after its content, so
// no cache can ever pair one version's page with another's files.
import { createHash } from "node:crypto";
import { mkdir, readdir, readFile, rename, writeFile } from "node:fs/promises";
import { build } from "esbuild";

/** Other sites refer to these by address. */
const isStable = (name) => /\.(html|txt)$/.test(name) || ["icon.svg", "saltus-plot.js"].includes(name);

/**
 * The gallery's thumbnails are stored only as they are seen, and parcels serve only sandboxed frames. A page that
 * finds the whole solver in store has no use for its first module.
 */
export const isStoredOffline = (name) => name.startsWith("shelf/") || !/\.webp$|^(parcels\/|first\.bin)/.test(name);

export async function filesIn(folder) {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true });
  const paths = entries.filter((entry) => entry.isFile()).map(({ parentPath, name }) => `${parentPath}/${name}`);
  return paths.map((path) => path.slice(folder.length + 1)).sort();
}

export async function seal(options) {
  const files = await filesIn("dist");
  const hash = createHash("sha256");
  for (const file of files) hash.update(file).update(await readFile(`dist/${file}`));
  const folder = `app-${hash.digest("hex").slice(0, 12)}`;
  const names = await readdir("dist");
  const moved = names.filter((name) => !isStable(name));
  const placed = (path) => (moved.includes(path.split("/")[0]) ? `${folder}/${path}` : path);

  await mkdir(`dist/${folder}`);
  for (const name of moved) await rename(`dist/${name}`, `dist/${folder}/${name}`);
  for (const name of names.filter((name) => name.endsWith(".html"))) {
    const page = (await readFile(`dist/${name}`, "utf8")).replace(
      "</head>",
      '<script src="boot.js" defer></script></head>',
    );
    const references = /\b(href|src|srcset)="([^"]+)"/g;
    await writeFile(
      `dist/${name}`,
      page.replace(references, (_, key, path) => `${key}="${placed(path)}"`),
    );
  }
  // A package for a course platform is made from this list, and so can be made offline.
  const list = `${folder}/release.json`;
  const define = { release: JSON.stringify({ folder, files: [...files.filter(isStoredOffline).map(placed), list] }) };
  await writeFile(`dist/${list}`, define.release);
  await build({ ...options, entryPoints: { sw: "web/offline/worker.ts" }, format: "iife", define });
}
