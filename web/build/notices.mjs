// The licence notices of all that is built into the site, or into the command.
import { execFileSync } from "node:child_process";
import { readdir, readFile } from "node:fs/promises";
import { build } from "esbuild";

export const noticesFile = "THIRD-PARTY-NOTICES.txt";

function goModules(target, ...packages) {
  const go = (...args) => execFileSync("go", args, { env: { ...process.env, ...target }, encoding: "utf8" }).trim();
  const format = "{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}{{end}}{{end}}";
  const lines = go("list", "-deps", "-f", format, ...packages)
    .split("\n")
    .filter(Boolean);
  return [[go("env", "GOVERSION"), go("env", "GOROOT")], ...[...new Set(lines)].sort().map((line) => line.split("\t"))];
}

async function npmPackages() {
  const { metafile } = await build({
    entryPoints: [
      "web/src/main.ts",
      "web/src/packed/unpacker.ts",
      "web/manual/browser/manual.ts",
      "web/src/lesson/main.ts",
      "web/style/page.css",
    ],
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
  const files = (await readdir(folder)).filter((file) =>
    /^(licen[cs]e(-mit)?|notice|copying)(\.(md|txt))?$/i.test(file),
  );
  const more = (await readdir(`${folder}/THIRD_PARTY_LICENSES`).catch(() => [])).map(
    (file) => `THIRD_PARTY_LICENSES/${file}`,
  );
  if (files.length === 0) throw new Error(`${name} has no licence file in ${folder}`);
  const texts = await Promise.all([...files, ...more].map((file) => readFile(`${folder}/${file}`, "utf8")));
  return `${"=".repeat(80)}\n${name}\n${"=".repeat(80)}\n\n${texts.join("\n")}`;
}

async function notices(lead, parts) {
  return [`${lead}\n`, ...(await Promise.all(parts.map(noticeOf)))].join("\n");
}

export async function siteNotices() {
  const modules = goModules({ GOOS: "js", GOARCH: "wasm" }, "-tags", "kernels", "./wasm/...", "./core/cmd/worker");
  return notices("Saltus contains the following software and fonts.", [...modules, ...(await npmPackages())]);
}

/** The target is the environment of a Go build, such as its GOOS and GOARCH. */
export function commandNotices(target) {
  const parts = [...goModules(target, "./core/cmd/saltus"), ["The fonts STIX Two", "core/internal/pdf/fonts"]];
  return notices("The command saltus contains the following software and fonts.", parts);
}
