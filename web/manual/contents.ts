// The manual's contents, read from docs/README.md: a heading for each thing that a reader wants, and a list of pages.
import { addressOf, contentsPath, type Document, plainText } from "./document";

export interface Entry {
  page: Document;
  title: string;
  about: string;
}

export interface Group {
  title: string;
  entries: Entry[];
}

/** The links of `contents` must have been resolved. Entries that lead out of the manual are for the code host alone. */
export function groupsIn({ tokens }: Document, pages: Document[]): Group[] {
  const groups: Group[] = [];
  for (const [index, token] of tokens.entries()) {
    if (token.type === "heading_open" && token.tag === "h2")
      groups.push({ title: plainText(tokens[index + 1]), entries: [] });
    if (token.type !== "list_item_open") continue;
    const item = tokens[index + 2];
    const page = pages.find((page) => addressOf(page) === item?.children?.[0]?.attrGet("href"));
    const [title = "", ...rest] = plainText(item).split(": ");
    const about = rest.join(": ").replace(/^./, (letter) => letter.toUpperCase());
    if (page) groups.at(-1)?.entries.push({ page, title, about });
  }
  return groups.filter(({ entries }) => entries.length > 0);
}

export function forgotten(groups: Group[], pages: Document[]): string[] {
  const listed = groups.flatMap(({ entries }) => entries.map(({ page }) => page.path));
  return pages
    .filter(({ path }) => path !== contentsPath && !listed.includes(path))
    .map(({ path }) => `${contentsPath}: list ${path} under one of its headings`);
}
