// Draws a lesson's values from a seed, and writes them into its text. Stored progress relies on the draws: change none.
import { hashOf } from "../hash";
import { itemsOf } from "../link";
import type { Values } from "../state";
import { compute, tidy, written } from "./arithmetic";

/** A number in [0, 1) that depends on nothing but the seed and the name. The mixing is MurmurHash3's last step. */
function chance(seed: number, name: string): number {
  let bits = hashOf(`${name} ${seed}`);
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
}

/** Draws from a range with a step, or from a list. Both may use the values so far. */
export function draw(name: string, rule: string, seed: number, values: Values): number {
  const pick = (count: number): number => Math.floor(chance(seed, name) * count);
  if (!/\sto\s/.test(rule)) {
    // “1,000” and “0,5, 0,6” would silently be lists of other numbers.
    const bare = rule.replace(/\(.*\)/, "()");
    if (/\d,0\d/.test(bare) || (/\d,\d/.test(bare) && /,\s/.test(bare)))
      throw new Error("A comma parts the values of a list. Write numbers without one, as in “0.5, 1000”.");
    const options = itemsOf(rule).map((item) => compute(item, values));
    return tidy(options[pick(options.length)] ?? compute(rule));
  }
  const parts = /^(.+?)\sto\s(.+?)\sby\s(.+)$/.exec(rule);
  if (!parts) throw new Error("A range needs a step, as in “0.4 to 0.8 by 0.05”.");
  const [from = 0, to = 0, step = 0] = parts.slice(1).map((part) => compute(part, values));
  if (!(step > 0 && to >= from)) throw new Error("A range must rise, by a positive step.");
  return tidy(from + tidy(step * pick(Math.floor(tidy((to - from) / step)) + 1)));
}

/** Where a number is to stand. */
export type Place = "prose" | "formula" | "code";

function fitted(number: string, place: Place, following: string): string {
  if (place === "prose") return number.replace(/^-/, "−");
  // The braces keep the digits together after ^ or \frac.
  if (place === "formula") number = number.replace(/e\+?(-?\d+)$/, "\\times10^{$1}");
  if (/^-|\\times/.test(number) && /^\s*\^/.test(following)) number = `(${number})`;
  return place === "formula" ? `{${number}}` : number;
}

/** An escape, a code span or a formula. */
const spans = /(\\[^{]|`[^`]*`|\$\$[^$]+\$\$|\$(?!\s)(?:[^$\n]|\n(?!\n))+(?<!\s)\$)/;

/** Replaces each {{expression}}. One that has no value stays, and is complained of with the number of lines before it. */
export function substitute(
  text: string,
  values: Values,
  place: "prose" | "code",
  complain: (message: string, linesBefore: number) => void,
): string {
  let linesBefore = 0;
  const fill = (piece: string, index: number): string => {
    const own = index % 2 === 0 ? place : piece.startsWith("$") ? "formula" : "code";
    return piece.replace(/\n|\{\{([^{}\n]*)\}\}/g, (whole, expression: string | undefined, offset: number) => {
      const end = offset + whole.length;
      try {
        if (expression !== undefined)
          return fitted(written(compute(expression, values)), own, piece.slice(end, end + 8));
        linesBefore++;
      } catch (error) {
        complain((error as Error).message, linesBefore);
      }
      return whole;
    });
  };
  return (place === "prose" ? text.split(spans) : [text]).map(fill).join("");
}
