// A Markdown file of the repository, parsed, with the anchors that a code host would give its headings.
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import type Token from "markdown-it/lib/token.mjs";
import { markdown } from "../src/markdown";

export interface Heading {
  level: number;
  id: string;
  text: string;
}

export interface Document {
  /** From the repository's root, such as docs/page.md. */
  path: string;
  title: string;
  headings: Heading[];
  tokens: Token[];
}

export const contentsPath = "docs/README.md";

// Of the typographer only the curled quotes are wanted: (c) and -- must stay as they are.
const parser = markdown().set({ typographer: true }).disable("replacements");

export function plainText(inline?: Token): string {
  const words = inline?.children?.filter(({ type }) => type !== "image") ?? [];
  return words.map(({ type, content }) => (type.endsWith("break") ? " " : content)).join("");
}

function anchorOf(text: string, taken: Heading[]): string {
  const stem = text
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}_ -]/gu, "")
    .replaceAll(" ", "-");
  let id = stem;
  for (let repeat = 1; taken.some((heading) => heading.id === id); repeat++) id = `${stem}-${repeat}`;
  return id;
}

export function readDocument(root: string, path: string): Document {
  // A code host hides a comment. Its line stays, so that faults have the right numbers.
  const text = readFileSync(join(root, path), "utf8").replace(/^<!--.*-->/, "");
  const tokens = parser.parse(text, {});
  const headings: Heading[] = [];
  for (const [index, token] of tokens.entries()) {
    if (token.type !== "heading_open") continue;
    const text = plainText(tokens[index + 1]);
    const id = anchorOf(text, headings);
    token.attrSet("id", id);
    headings.push({ level: Number(token.tag.slice(1)), id, text });
  }
  return { path, title: headings[0]?.text ?? path, headings, tokens };
}

/** The contents, and the users' pages. Those for contributors are in a folder of their own. */
export function readManual(root: string): Document[] {
  const names = readdirSync(join(root, "docs")).filter((name) => name.endsWith(".md"));
  return names.sort().map((name) => readDocument(root, `docs/${name}`));
}

export function addressOf({ path }: Document): string {
  return path === contentsPath ? "manual.html" : `manual-${basename(path, ".md")}.html`;
}
