// Builds the users' pages of docs/ into the site. The pages are written by web/manual, bundled for Node.
import { build } from "esbuild";

export async function makeManual(common) {
  await Promise.all([
    build({ ...common, entryPoints: ["web/manual/browser/manual.ts"], format: "esm", splitting: true }),
    build({
      ...common,
      entryPoints: ["web/style/manual.css"],
      loader: { ".woff2": "file" },
      external: ["math.woff2"],
      assetNames: "[name]",
    }),
    build({
      ...common,
      entryPoints: ["web/manual/write.ts"],
      outdir: ".tools/manual",
      outExtension: { ".js": ".mjs" },
      format: "esm",
      platform: "node",
      packages: "external",
    }),
  ]);
  const { writeManual } = await import("../../.tools/manual/write.mjs");
  const faults = await writeManual();
  if (faults.length === 0) return;
  console.error(["The manual has faults. See docs/contributing/manual.md.", ...faults].join("\n  "));
  process.exitCode = 1;
}
