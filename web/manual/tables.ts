// Prepares tables for a phone, on which the style sheet stacks the cells of a wide one.
import type Token from "markdown-it/lib/token.mjs";
import { plainText } from "./document";

/** The characters that fit across a phone. */
const phoneWidth = 36;
/** Code of up to this many characters is not broken in a cell. */
const shortCode = 16;

/** Browsers forget that it is a table once its parts are shown as blocks. */
const roles: Record<string, string> = {
  table: "table",
  thead: "rowgroup",
  tbody: "rowgroup",
  tr: "row",
  th: "columnheader",
  td: "cell",
};

interface Cell {
  token: Token;
  text: string;
}

function prepare(table: Token[]): void {
  const rows: Cell[][] = [];
  for (const [index, token] of table.entries()) {
    if (token.type === "tr_open") rows.push([]);
    if (/^t[hd]_open$/.test(token.type)) rows.at(-1)?.push({ token, text: plainText(table[index + 1]) });
    for (const child of token.children ?? []) {
      if (child.type === "code_inline" && child.content.length <= shortCode) child.attrSet("class", "short");
    }
  }
  const [head = [], ...body] = rows;
  const widths = head.map((_, column) => Math.max(...rows.map((row) => row[column]?.text.length ?? 0)));
  if (widths.reduce((sum, width) => sum + width + 2, 0) <= phoneWidth) return;
  table[0]?.attrSet("class", "stacked");
  for (const token of table) {
    const role = roles[token.tag];
    if (role && token.nesting === 1) token.attrSet("role", role);
  }
  // A term and its meaning need no labels.
  if (head.length === 2) return;
  for (const row of body) {
    for (const [column, { token }] of row.entries()) {
      if (column > 0) token.attrSet("data-label", head[column]?.text ?? "");
    }
  }
}

export function prepareTables(tokens: Token[]): void {
  let start = 0;
  for (const [index, { type }] of tokens.entries()) {
    if (type === "table_open") start = index;
    if (type === "table_close") prepare(tokens.slice(start, index));
  }
}
