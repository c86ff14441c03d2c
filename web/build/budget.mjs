// Holds the download before the first live plot to its budget. web/tests/loading.spec.ts checks that
// the page requests no other files than are counted here.
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

/** In bytes. */
export const budget = 1_900_000;

/** What the page's script asks for by name. It takes the posters for one screen and theme, and these are the largest. */
const posters = ["phase", "series", "diagram"].map((view) => `poster-${view}-laptop-light.svg`);
const requested = ["worker.js", "unpacker.js", "first.bin", "papers/tours.json", ...posters];

/**
 * The bytes that a host sends for files of dist/. It gzips text on the way, and sends the rest as it is.
 * @param {string[]} files
 */
export function bytesSent(files) {
  const sizes = files.map((file) => {
    const bytes = readFileSync(`dist/${file}`);
    return /\.(bin|woff2|png|webp)$/.test(file) ? bytes.length : gzipSync(bytes).length;
  });
  return sizes.reduce((sum, size) => sum + size, 0);
}

/** The files of dist/ that the bare address may request before its first live plot. */
export function firstLoad() {
  const named = (file, pattern) => [...readFileSync(`dist/${file}`, "utf8").matchAll(pattern)].map(([, name]) => name);
  const linked = named("index.html", /<(?:link|script|img)\b[^>]* (?:href|src)="([^"]+)"/g);
  const style = linked.find((file) => file.endsWith(".css"));
  // The first model has no Greek letter in its plots.
  const fonts = named(style, /url\("?(?:\.\/)?([\w-]+\.woff2)/g).filter((name) => !name.includes("greek"));
  const beside = (name) => style.replace(/[^/]+$/, name);
  return [...new Set(["index.html", ...linked, ...[...fonts, ...requested].map(beside)])];
}

/** Fails the build if the first load is over its budget. */
export function checkBudget() {
  const files = firstLoad();
  const total = bytesSent(files);
  const account = `The first plot waits for at most ${total} bytes, of a budget of ${budget}`;
  if (total <= budget) return console.log(account);
  const lines = files.map((file) => `${String(bytesSent([file])).padStart(9)}  ${file}`);
  console.error([`${account}. See docs/contributing/download.md.`, ...lines.sort().reverse()].join("\n"));
  process.exitCode = 1;
}
