// Builds 404.html. No relative address holds at every depth, so its styles and its search for home are inline.
import { createHash } from "node:crypto";
import { readFile, writeFile } from "node:fs/promises";
import { build } from "esbuild";

export async function makeNotFound(common) {
  await build({ ...common, entryPoints: ["web/src/share/relink.ts"], format: "iife" });
  const { outputFiles } = await build({
    ...common,
    entryPoints: ["web/src/share/home.ts"],
    format: "iife",
    write: false,
  });
  const script = outputFiles[0].text;
  const digest = createHash("sha256").update(script).digest("base64");
  const page = (await readFile("web/404.html", "utf8"))
    .replace("script-src 'self'", `script-src 'self' 'sha256-${digest}'`)
    .replace("</main>", () => `</main>\n    <script>${script}</script>`);
  await writeFile("dist/404.html", page);
}
