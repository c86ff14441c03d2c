// Packs docs/glossary.md and its pictures into the one file that the page fetches when a term is pressed.
import { readFile, writeFile } from "node:fs/promises";

/**
 * The entries by their anchors.
 * @returns {Promise<Record<string, {title: string, text: string, alt: string, svg: string}>>}
 */
export async function readGlossary() {
  const entries = {};
  for (const section of (await readFile("docs/glossary.md", "utf8")).split(/^## /m).slice(1)) {
    const [, title, text, alt, path] = /^(.+)\n\n((?:.+\n)+)\n!\[(.+)\]\((.+\.svg)\)\s*$/.exec(section) ?? [];
    if (!title) throw new Error(`docs/glossary.md: “${section.split("\n")[0]}” needs one paragraph and then a picture`);
    const svg = await readFile(`docs/${path}`, "utf8");
    entries[title.toLowerCase().replaceAll(" ", "-")] = { title, text: text.trim().replaceAll("\n", " "), alt, svg };
  }
  return entries;
}

export async function packTerms() {
  await writeFile("dist/terms.json", JSON.stringify(await readGlossary()));
}
