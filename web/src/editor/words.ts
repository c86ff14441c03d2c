// The words of the language, as far as colours and completion need them. The parser is in Go.

export const reserved =
  "title when rises falls crosses to every from until at after if in and or not section period".split(" ");

/** These are keywords at the start of a statement, and free to be names elsewhere. */
export const openers = ["about", "cite", "default", "history", "randomly"];

/** These are keywords after `default`. */
export const settings = ["sweep", "plot", "view", "show", "controls"];

const ofOne =
  "exp ln log log10 sqrt abs sign floor heav lambertw erf erfc lgamma sin cos tan sec csc cot asin acos atan sinh cosh tanh sech csch coth asinh acosh atanh";

/** The built-in functions, with their arguments. */
export const functions = new Map([
  ...ofOne.split(" ").map((name) => [name, "x"] as const),
  ...["min", "max", "mod"].map((name) => [name, "a, b"] as const),
  ...["besselj", "bessely", "besseli"].map((name) => [name, "0, x"] as const),
  ["table", "x, 0, 1, first, last"],
  ["integral", "E, s, from, to"],
  ["uniform", "low, high"],
  ["normal", "mean, deviation"],
  ["poisson", "mean"],
  ["binomial", "trials, chance"],
]);

export const name = /\p{L}[\p{L}\d_₀-₉]*/u;

/** What comes before the right side of `dx = a*dt + b*dW`, within its statement. */
const differential = /(?:^|;)\s*d\p{L}[^=;/'′]*=[^;]*$/u;

/** Whether a word that is free to be a name is a keyword between these two parts of its line. */
export function isKeywordAt(word: string, before: string, after: string): boolean {
  if (openers.includes(word)) return /(?:^|;)\s*(?:section\s+)?$/.test(before) && !/^\s*[=('′]/.test(after);
  if (word === "rate") return /randomly\s+at\s+$/.test(before);
  if (word === "stop") return /:(?:[^;]*,)?\s*$/.test(before) && /^\s*(?:$|[,;#"“])/.test(after);
  if (/^d(?:t|[WBZw](?:[\d_₀-₉].*)?)$/.test(word)) return differential.test(before);
  return settings.includes(word) && /default\s+$/.test(before);
}

export function titleOf(text: string): string {
  return /(?:^|;)[ \t]*title[ \t]*["“]([^"”\n]*)/m.exec(text)?.[1] ?? "";
}

/** The names that a text defines, with their labels. Unlike the parser, it gets past a fault. */
export function definedIn(text: string): Map<string, string> {
  const definition = new RegExp(`^\\s*(?:d(${name.source})/dt|(${name.source}))['′]?(?:\\([^()]*\\))?\\s*=`, "u");
  const names = new Map<string, string>();
  for (const [statement] of text.matchAll(/#.*|(?:"[^"\n]*"?|[^"#;\n])+/g)) {
    const [, rate, plain] = definition.exec(statement) ?? [];
    const noisy = /=.*\bd[WB]/.test(statement) && /^d\p{L}/u.test(plain ?? "") ? plain?.slice(1) : undefined;
    const defined = rate ?? noisy ?? plain;
    if (defined && !names.get(defined)) names.set(defined, /"(.*)"/.exec(statement)?.[1] ?? "");
  }
  return names;
}
