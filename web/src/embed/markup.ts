// Reads a link out of the attributes and the content of a <saltus-plot>.
import { decode } from "../editor/decode";
import { packSource } from "../unpack";

/** Any other attribute is taken for a key of the link, so that a misspelt one is reported. */
const notKeys =
  /^(link|source|file|table|sandbox|embed|id|class|style|title|lang|dir|hidden|inert|role|slot|part|tabindex|translate|markdown|width|height|loading|on.*)$|[^a-z\d]/;

export function isKey(name: string): boolean {
  return ["max-order", "time-zero", "time-unit", "date-order"].includes(name) || !notKeys.test(name);
}

/** The fragment for the element's frame. Attributes go before the keys of `link`, and a model's text before both. */
export async function fragmentOf(element: HTMLElement): Promise<string> {
  const own = [...element.attributes].filter(({ name }) => isKey(name)).flatMap(pairsOf);
  const link = element.getAttribute("link")?.trim() ?? "";
  const base = link.slice(link.indexOf("#") + 1).split("&");
  const source = await sourceOf(
    element,
    [...base, ...own].some((pair) => /^(model|src)=/.test(pair)),
  );
  if (source !== undefined) own.push(`src=${await packSource(source)}`);
  const table = element.getAttribute("table");
  if (table !== null) own.push(`data=${await packSource(await fetchText(table))}`);
  const keyOf = (pair: string): string => pair.replace(/=.*/s, "").replace(/^src$/, "model");
  const replaced = new Set(["", "embed", ...own.map(keyOf)]);
  return `#${["embed=1", ...base.filter((pair) => !replaced.has(keyOf(pair))), ...own].join("&")}`;
}

function pairsOf({ name, value }: Attr): string[] {
  const text = value.replace(/\s/g, "") || (name === "after" ? "1" : "");
  const parts = name === "init" || name === "vs" ? text.split(";") : [text];
  return parts.map((part) => `${name}=${part.replace(/[&#%]/g, encodeURIComponent)}`);
}

/** Beside the name of a model, plain content is only what shows without scripts. */
async function sourceOf(element: HTMLElement, named: boolean): Promise<string | undefined> {
  const file = element.getAttribute("file");
  if (file !== null) return fetchText(file);
  const given = element.getAttribute("source") ?? element.querySelector("script, pre")?.textContent;
  if (typeof given === "string") return given.trim() || Promise.reject(new Error("The model's text is empty."));
  const text = element.textContent.trim();
  if (named || !text) return undefined;
  // Markdown makes emphasis of a*x*y, and what is left may still be a model, but another one.
  const markup = element.querySelector(":not(p, br)");
  if (markup)
    throw new Error(
      `Part of the model's text was read as markup, <${markup.localName}>. Put the text in <script type="text/saltus">, within a raw HTML block.`,
    );
  return text;
}

async function fetchText(file: string): Promise<string> {
  const response = await fetch(file).catch(() => undefined);
  if (response?.ok) return decode(new Uint8Array(await response.arrayBuffer()));
  throw new Error(
    `${file} could not be loaded (${response ? `status ${response.status}` : "no answer, or no CORS header"}).`,
  );
}
