// Builds what other sites load: saltus-plot.js, embed.html with its files, and the course notes that use them.
import { createHash } from "node:crypto";
import { copyFile, mkdir, readFile, writeFile } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { build } from "esbuild";
import { filesIn } from "./seal.mjs";

function replacing(filter, outcome) {
  return { name: "replace", setup: (builder) => builder.onResolve({ filter }, outcome) };
}

/** A classic script cannot load parts lazily, so it goes without those that only the full page opens. */
const withoutFullPage = replacing(/./, ({ kind, path, resolveDir }) =>
  kind === "dynamic-import" && /src\/(editor|share|shelf|embed\/dialog)/.test(resolve(resolveDir, path))
    ? { path, external: true }
    : undefined,
);

/** Wraps each file that an embed may fetch in a classic script, and returns the files' digests. */
async function wrapParcels() {
  const names = (await filesIn("dist")).filter((name) =>
    /^(first\.|solver\.|worker\.|unpacker\.|embed-fonts\.|terms\.|papers\/)/.test(name),
  );
  const digests = {};
  for (const name of names) {
    const bytes = await readFile(`dist/${name}`);
    await mkdir(dirname(`dist/parcels/${name}`), { recursive: true });
    await writeFile(`dist/parcels/${name}.js`, `document.currentScript.parcel="${bytes.toString("base64")}"`);
    digests[name] = createHash("sha256").update(bytes).digest("base64");
  }
  return digests;
}

/** The laboratory's page, with nothing in it that needs CORS. */
async function makePage() {
  const edits = [
    [/ *<(!--|script src="sandboxed).*\n/g, ""],
    // src/embed/policy.ts puts it in force.
    ['http-equiv="Content-Security-Policy"', 'name="policy"'],
    ['<script type="module" src="main.js">', '<script src="embed.js" defer>'],
    ['href="page.css"', 'href="embed.css"'],
    ["img-src", "font-src data:; img-src"],
    ['<body class="', '<body class="embed '],
  ];
  let page = await readFile("index.html", "utf8");
  for (const [old, fresh] of edits) {
    if (page.replace(old, fresh) === page) throw new Error(`embed.html needs ${old} in index.html`);
    page = page.replace(old, fresh);
  }
  await writeFile("dist/embed.html", page);
}

/** Needs the solver and the fonts in dist/. */
export async function makeEmbeds(common) {
  await Promise.all([
    makePage(),
    copyFile("web/notes/notes.html", "dist/notes.html"),
    build({ ...common, entryPoints: ["web/notes/notes.css"] }),
    build({ ...common, entryPoints: ["web/src/embed/sandboxed.ts"], format: "iife" }),
    build({ ...common, entryPoints: { "saltus-plot": "web/src/embed/element.ts" }, format: "iife" }),
    build({
      ...common,
      entryPoints: { embed: "web/style/page.css" },
      plugins: [
        {
          name: "no fonts",
          setup: (it) => it.onLoad({ filter: /fonts\.css$/ }, () => ({ contents: "", loader: "css" })),
        },
      ],
    }),
    build({
      ...common,
      entryPoints: { "embed-fonts": "web/style/fonts.css" },
      loader: { ".woff2": "dataurl" },
      plugins: [replacing(/^math\.woff2$/, () => ({ path: resolve("dist/math.woff2") }))],
    }),
  ]);
  await build({
    ...common,
    entryPoints: { embed: "web/src/embed/page.ts" },
    format: "iife",
    define: { ...common.define, digests: JSON.stringify(await wrapParcels()) },
    plugins: [withoutFullPage, replacing(/\/fetch-file$/, () => ({ path: resolve("web/src/embed/parcels.ts") }))],
  });
}
