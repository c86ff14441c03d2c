// The arithmetic of a lesson's values and of students' numbers. Measures are the solver's business.
import { type Values, valueIn } from "../state";

type Fn = [least: number, most: number, apply: (...values: number[]) => number];

const unary = ["sqrt", "exp", "log", "log10", "sin", "cos", "tan", "atan", "abs", "floor", "ceil"] as const;
const functions = new Map<string, Fn>([
  ...unary.map((name): [string, Fn] => [name, [1, 1, Math[name]]]),
  ["ln", [1, 1, Math.log]],
  ["min", [2, 16, Math.min]],
  ["max", [2, 16, Math.max]],
  ["round", [1, 2, (x = 0, decimals = 0) => Math.round(tidy(x * 10 ** decimals)) / 10 ** decimals]],
  ["sig", [2, 2, (x = 0, digits = 1) => Number(x.toPrecision(Math.min(Math.max(digits, 1), 15)))]],
]);
const constants: Values = { pi: Math.PI, π: Math.PI, e: Math.E };
const mostLength = 400;

/** Removes what binary fractions leave in the last digits. */
export function tidy(value: number): number {
  return Number(value.toPrecision(12));
}

/** Rounds to so many significant digits, but never before the decimal point. */
export function written(value: number, digits = 6): string {
  return String(Math.abs(value) >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)));
}

class Reader {
  private readonly tokens: string[];

  constructor(
    text: string,
    private readonly values: Values,
  ) {
    const plain = text.replace(/[−–]/g, "-").replace(/[×·⋅]|(?<=\d\s*)x(?=\s*10\^)/g, "*");
    this.tokens = plain.match(/(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|[\p{L}_][\p{L}\d_]*|\S/giu) ?? [];
  }

  whole(): number {
    const value = this.sum();
    if (this.tokens.length > 0) throw new Error(`an operator is missing before “${this.tokens[0]}”`);
    return value;
  }

  private take(token: string): boolean {
    return this.tokens[0] === token && this.tokens.shift() !== undefined;
  }

  private sum(): number {
    for (let value = this.product(); ; ) {
      if (this.take("+")) value += this.product();
      else if (this.take("-")) value -= this.product();
      else return value;
    }
  }

  private product(): number {
    for (let value = this.power(); ; ) {
      if (this.take("*")) value *= this.power();
      else if (this.take("/")) value /= this.power();
      else return value;
    }
  }

  private power(): number {
    if (this.take("-")) return -this.power();
    if (this.take("+")) return this.power();
    const base = this.atom();
    return this.take("^") ? base ** this.power() : base;
  }

  private atom(): number {
    const token = this.tokens.shift();
    if (token === undefined) throw new Error("it ends too soon");
    if (/^\.?\d/.test(token)) return Number(token);
    if (token === "(") return this.closed(this.sum());
    const known = functions.get(token);
    if (known && this.take("(")) return this.call(token, known);
    const value = valueIn(this.values, token) ?? valueIn(constants, token);
    if (value === undefined) throw new Error(`“${token}” has no value`);
    return value;
  }

  private call(name: string, [least, most, apply]: Fn): number {
    const given = [this.sum()];
    while (this.take(",")) given.push(this.sum());
    if (given.length < least || given.length > most) throw new Error(`${name} does not take ${given.length} numbers`);
    return this.closed(apply(...given));
  }

  private closed(value: number): number {
    if (!this.take(")")) throw new Error("a bracket is not closed");
    return value;
  }
}

/** Throws a sentence that says what is wrong with the text. */
export function compute(text: string, values: Values = {}): number {
  if (text.length > mostLength) throw new Error(`A formula may have at most ${mostLength} characters.`);
  try {
    const value = new Reader(text, values).whole();
    if (!Number.isFinite(value)) throw new Error("it is no finite number");
    return value;
  } catch (error) {
    throw new Error(`“${text.trim()}” cannot be read: ${(error as Error).message}.`);
  }
}

/** Reads a student's number, in which a comma is a decimal point. Throws a sentence if it cannot. */
export function readNumber(typed: string): number {
  const text = typed.trim();
  if (!text) throw new Error("Type a number first.");
  const grouped = /(?<![\d.,])([1-9]\d{0,2}),(\d{3})(?![\d.,])/.exec(text);
  if (grouped)
    throw new Error(
      `“${grouped[0]}” has two meanings. Write ${grouped[1]}.${grouped[2]} or ${grouped[1]}${grouped[2]}.`,
    );
  try {
    return compute(text.replaceAll(",", "."));
  } catch {
    throw new Error(`“${text}” is not a number. Write it like 0.5, 1/3 or 2e-3, without a unit.`);
  }
}
