// Puts the site together in dist/, round the modules that build.sh has compiled into .tools/.
import { copyFile, cp, mkdir, readdir, readFile, rm, stat, writeFile } from "node:fs/promises";
import { basename } from "node:path";
import { build } from "esbuild";
import { checkBudget } from "./build/budget.mjs";
import { makeEmbeds } from "./build/embed.mjs";
import { makeLessons } from "./build/lessons.mjs";
import { makeManual } from "./build/manual.mjs";
import { mathFont } from "./build/math-font.mjs";
import { makeNotFound } from "./build/not-found.mjs";
import { noticesFile, siteNotices } from "./build/notices.mjs";
import { packModule } from "./build/pack.mjs";
import { seal } from "./build/seal.mjs";
import { packTerms } from "./build/terms.mjs";
import { indexTours } from "./build/tours.mjs";

const [wasmExec] = process.argv.slice(2);

/** The page fetches these when a link names a figure or a tour. */
async function copyPapers() {
  const files = (await readdir("models", { recursive: true })).filter((path) => /\b(figures|tour)\.json$/.test(path));
  for (const file of files) await cp(`models/${file}`, `dist/papers/${file}`);
}

/** What the page's script shares with its lazy parts is preloaded, which saves a round trip. */
async function makeLaboratory() {
  const options = { entryPoints: ["web/src/main.ts"], format: "esm", splitting: true, metafile: true };
  const { metafile } = await build({ ...common, ...options });
  const preloads = metafile.outputs["dist/main.js"].imports
    .filter(({ kind }) => kind === "import-statement")
    .map(({ path }) => `  <link rel="modulepreload" href="${basename(path)}">\n  `);
  const page = await readFile("index.html", "utf8");
  await writeFile("dist/index.html", page.replace("</head>", `${preloads.join("")}</head>`));
}

/** The gallery is made by the page's own code, bundled for Node. */
async function makeGallery() {
  await build({
    ...common,
    entryPoints: ["web/gallery/main.ts", "web/gallery/painter.ts"],
    outdir: ".tools/gallery",
    outExtension: { ".js": ".mjs" },
    format: "esm",
    platform: "node",
    external: ["sharp", "subset-font"],
  });
  await import("../.tools/gallery/main.mjs");
}

const common = {
  bundle: true,
  minify: true,
  outdir: "dist",
  // The oldest browsers, as in docs/hosting.md. For them CSS is flattened and prefixed.
  target: ["es2023", "safari16.4", "ios16.4", "chrome111", "firefox121"],
  alias: { wasm_exec: wasmExec },
  logLevel: "warning",
};

await rm("dist", { recursive: true, force: true });
await mkdir("dist");
await packModule("solver");
common.define = { solverMegabytes: JSON.stringify(((await stat("dist/solver.bin")).size / 1e6).toFixed(1)) };
await Promise.all([
  makeLaboratory(),
  build({ ...common, entryPoints: ["web/src/papers/claims.ts"], format: "esm" }),
  build({
    ...common,
    entryPoints: { worker: "web/src/solver/worker.ts", unpacker: "web/src/packed/unpacker.ts" },
    format: "iife",
  }),
  build({ ...common, entryPoints: ["web/src/boot.ts"], format: "iife" }),
  makeNotFound(common),
  build({
    ...common,
    entryPoints: ["web/style/page.css", "web/style/papers.css"],
    loader: { ".woff2": "file" },
    external: ["math.woff2"],
    assetNames: "[name]",
  }),
  packModule("first"),
  packModule("view"),
  mathFont().then((font) => writeFile("dist/math.woff2", font)),
  indexTours(),
  packTerms(),
  copyPapers(),
  siteNotices().then((text) => writeFile(`dist/${noticesFile}`, text)),
  makeGallery(),
  copyFile("web/icon.svg", "dist/icon.svg"),
]);
await makeManual(common);
await makeLessons(common);
await makeEmbeds(common);
await seal(common);
checkBudget();
