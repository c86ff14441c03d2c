// Searches the manual's passages. Loaded lazily, as they are.
import MiniSearch, { type SearchOptions, type SearchResult } from "minisearch";
import { make } from "../../src/dom";
import { download } from "../../src/download";
import { type Passage, passagesFile } from "../passage";

const mostResults = 25;
/** The factor by which a passage counts less for each group of the contents before its own. */
const groupDiscount = 0.88;
/** In characters. */
const [excerptLength, excerptLead] = [190, 50];

/** Readers ask whole questions and paste messages, so these are dropped from a query, as are lone letters. */
const idleWords = new Set(
  "an and are be can do does for has have how in is it mean means my of on or the to what where why with you".split(
    " ",
  ),
);

const word = /[\p{L}\p{N}]+/gu;

/** Joins the forms of a word, such as share, shares and sharing: roughly, but alike in the text and in the query. */
function stem(term: string): string {
  return term
    .toLowerCase()
    .replace(/(?<=...)(?<!s)s$/, "")
    .replace(/(?<=...)(?:ing|ed|e)$/, "")
    .replace(/(?<=...)y$/, "i")
    .replace(/(?<=..)([a-z])\1$/, "$1");
}

export class Finder {
  private readonly index = new MiniSearch<Passage>({
    fields: ["heading", "page", "text"],
    storeFields: ["heading", "page", "text", "group"],
    tokenize: (text) => text.match(word) ?? [],
    processTerm: stem,
  });

  static async load(): Promise<Finder> {
    const finder = new Finder();
    finder.index.addAll(JSON.parse(await (await download(passagesFile)).text()));
    return finder;
  }

  /** The best passages, as the items of a list. */
  find(query: string): HTMLElement[] {
    const words = query.match(word) ?? [];
    const telling = words.filter((word) => !/^[a-z]$/i.test(word) && !idleWords.has(word.toLowerCase()));
    const terms = (telling.length > 0 ? telling : words).join(" ");
    const options: SearchOptions = {
      boost: { heading: 4, page: 1.5 },
      prefix: (term) => term.length > 2,
      boostDocument: (_id, _term, passage) => groupDiscount ** Number(passage?.group),
    };
    // Each try is looser: all words as written, then misspelt, then any of them.
    for (const looseness of [
      { combineWith: "AND" },
      { combineWith: "AND", fuzzy: 0.2 },
      { combineWith: "OR" },
    ] as const) {
      const results = this.index.search(terms, { ...options, ...looseness });
      if (results.length > 0) return results.slice(0, mostResults).map(item);
    }
    return [];
  }
}

function item({ id, heading, page, text, terms }: SearchResult): HTMLElement {
  const title = [make("a", { href: id }, heading), " ", make("small", {}, page)];
  return make("li", {}, ...title, make("p", {}, ...excerpt(text, terms)));
}

/** The text round the first match, with the matches marked. */
function excerpt(text: string, terms: string[]): (Node | string)[] {
  const matches = [...text.matchAll(word)].filter(([found]) => terms.includes(stem(found)));
  const first = matches[0]?.index ?? 0;
  const start = first < 2 * excerptLead ? 0 : text.lastIndexOf(" ", first - excerptLead) + 1;
  const gap = text.indexOf(" ", start + excerptLength);
  const end = gap < 0 ? text.length : gap;
  const parts: (Node | string)[] = start > 0 ? ["… "] : [];
  let done = start;
  for (const { 0: found, index } of matches.filter(({ index }) => index < end)) {
    parts.push(text.slice(done, index), make("mark", {}, found));
    done = index + found.length;
  }
  return [...parts, text.slice(done, end), end < text.length - 1 ? " …" : ""];
}
