// Zips dist/ with the licences of all that was built into it.
import { execFileSync } from "node:child_process";
import { readdir, readFile, writeFile } from "node:fs/promises";
import { build } from "esbuild";
import { zipSync } from "fflate";
import { filesIn } from "./build/seal.mjs";

const [zip] = process.argv.slice(2);

function go(...args) {
  return execFileSync("go", args, { env: { ...process.env, GOOS: "js", GOARCH: "wasm" }, encoding: "utf8" }).trim();
}

function goModules() {
  const format = "{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}{{end}}{{end}}";
  const lines = go("list", "-deps", "-tags", "kernels", "-f", format, "./wasm/...").split("\n").filter(Boolean);
  return [[go("env", "GOVERSION"), go("env", "GOROOT")], ...[...new Set(lines)].sort().map((line) => line.split("\t"))];
}

async function npmPackages() {
  const { metafile } = await build({
    entryPoints: ["web/src/main.ts", "web/style/page.css"],
    bundle: true,
    write: false,
    metafile: true,
    outdir: "dist",
    format: "esm",
    loader: { ".woff2": "empty" },
    external: ["math.woff2", "wasm_exec"],
  });
  const folders = Object.keys(metafile.inputs).map((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0]);
  // The mathematical font is cut down by the build, and not bundled.
  const used = new Set([...folders.filter(Boolean), "node_modules/@fontsource/stix-two-math"]);
  return Promise.all(
    [...used].sort().map(async (folder) => {
      const { name, version } = JSON.parse(await readFile(`${folder}/package.json`, "utf8"));
      return [`${name} ${version}`, folder];
    }),
  );
}

async function noticeOf([name, folder]) {
  const files = (await readdir(folder)).filter((file) => /^(licen[cs]e|notice|copying)(\.(md|txt))?$/i.test(file));
  const more = (await readdir(`${folder}/THIRD_PARTY_LICENSES`).catch(() => [])).map(
    (file) => `THIRD_PARTY_LICENSES/${file}`,
  );
  if (files.length === 0) throw new Error(`${name} has no licence file in ${folder}`);
  const texts = await Promise.all([...files, ...more].map((file) => readFile(`${folder}/${file}`, "utf8")));
  return `${"=".repeat(80)}\n${name}\n${"=".repeat(80)}\n\n${texts.join("\n")}`;
}

const notices = await Promise.all([...goModules(), ...(await npmPackages())].map(noticeOf));
const entries = {
  "THIRD-PARTY-NOTICES.txt": Buffer.from(
    ["Saltus contains the following software and fonts.\n", ...notices].join("\n"),
  ),
};
for (const file of await filesIn("dist")) entries[file] = await readFile(`dist/${file}`);
await writeFile(zip, zipSync(entries));
