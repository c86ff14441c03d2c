// Writes the manual into the site's folder.
import { cp, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { forgotten, groupsIn } from "./contents";
import { addressOf, contentsPath, type Document, plainText, readManual } from "./document";
import { exampleIn } from "./examples";
import { frontPage, textPage } from "./layout";
import { Links, pictureFolder } from "./links";
import { type Passage, passagesFile } from "./passage";

function passagesOf(page: Document, group: number): Passage[] {
  const passages: Passage[] = [];
  for (const [index, token] of page.tokens.entries()) {
    const before = page.tokens[index - 1];
    const last = passages.at(-1);
    if (before?.type === "heading_open") {
      const id = addressOf(page) + (last ? `#${before.attrGet("id")}` : "");
      passages.push({ id, heading: plainText(token), page: last ? page.title : "", text: "", group });
    } else if (last && before?.type !== "th_open") {
      const text = token.type === "fence" && !exampleIn(token) ? token.content : plainText(token);
      const gap = page.tokens[index + 1]?.type === "td_close" ? " · " : " ";
      if (text) last.text += text.trim().replace(/\s+/g, " ") + gap;
    }
  }
  return passages;
}

/** Returns the faults of the docs under `root`, each with its file and line. */
export async function writeManual(root = ".", site = "dist"): Promise<string[]> {
  const documents = readManual(root);
  const contents = documents.find(({ path }) => path === contentsPath);
  if (!contents) return [`${contentsPath} is missing`];
  const pages = documents.filter((page) => page !== contents);
  const links = new Links(root, documents);
  for (const document of documents) links.resolve(document);
  const groups = groupsIn(contents, pages);
  const passages = groups.flatMap(({ entries }, group) => entries.flatMap(({ page }) => passagesOf(page, group)));
  await Promise.all([
    writeFile(join(site, addressOf(contents)), frontPage(contents, groups)),
    ...pages.map((page) => writeFile(join(site, addressOf(page)), textPage(page, groups))),
    writeFile(join(site, passagesFile), JSON.stringify(passages)),
    ...[...links.pictures].map((path) => cp(join(root, path), join(site, pictureFolder, path))),
  ]);
  return [...links.faults, ...forgotten(groups, pages)];
}
