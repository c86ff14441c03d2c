// Finds cards by the beginnings of their words, whatever the case, accents and dashes.

export interface Searchable {
  /** A match here comes first. */
  name: string;
  text: string;
}

function wordsOf(text: string): string[] {
  const bare = text.normalize("NFKD").replace(/\p{M}|['’]s\b/gu, "");
  return bare.toLowerCase().match(/\p{L}+|\p{N}+/gu) ?? [];
}

/** Those that have every word of the query, in the singular or the plural. */
export function search<Item extends Searchable>(items: Item[], query: string): Item[] {
  const stems = wordsOf(query).map((word) => word.replace(/(?<=...)(ies|s)$/, ""));
  const hits = (text: string): number => {
    const words = wordsOf(text);
    return stems.filter((stem) => words.some((word) => word.startsWith(stem))).length;
  };
  return items
    .filter(({ name, text }) => hits(`${name} ${text}`) === stems.length)
    .sort((a, b) => hits(b.name) - hits(a.name));
}
