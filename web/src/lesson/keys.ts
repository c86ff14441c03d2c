// The `key: value` lines of front matter, values, plots and questions.
import { linkKeys } from "../generated";
import { readLink } from "../link";
import { answers } from "../state";
import type { Setting } from "./lesson";
import type { Line } from "./outline";

/** A fault that leaves its block unusable. */
export class Faulty extends Error {
  constructor(
    readonly line: number,
    message: string,
  ) {
    super(message);
  }
}

export interface Entry {
  key: string;
  value: string;
  line: number;
}

export function entryOf({ text, number }: Line): Entry {
  const [, key, value = ""] = /^\s*([\p{L}_][\p{L}\d_-]*)\s*:(.*)$/u.exec(text) ?? [];
  if (!key)
    throw new Faulty(number, "This line should read “key: value”. A blank line parts a question's keys from its text.");
  return { key, value: value.trim(), line: number };
}

/** Runs a reading, and gives any error the line. */
export function at<T>(line: number, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof Faulty ? error : new Faulty(line, (error as Error).message);
  }
}

/** The lesson's own models and tables, by name. */
export interface Shelf {
  model: Map<string, string>;
  data: Map<string, string>;
}

const notInLessons = ["src", "embed", "tour", "claim"];
const plotKeys = linkKeys
  .map((key) => (typeof key === "string" ? key : key.link))
  .filter((key) => !notInLessons.includes(key));

/** A block's keys. Each is taken once, and those that are left describe its plot. */
export class Keys {
  private entries: Entry[];
  private readonly asked = new Set<string>();

  constructor(
    lines: Line[],
    private readonly line: number,
  ) {
    this.entries = lines.filter(({ text }) => text.trim()).map(entryOf);
  }

  has(key: string): boolean {
    return this.entries.some((entry) => entry.key === key);
  }

  takeAll(key: string): Entry[] {
    const taken = this.entries.filter((entry) => entry.key === key);
    this.entries = this.entries.filter((entry) => entry.key !== key);
    this.asked.add(key);
    return taken;
  }

  take<T>(key: string, read: (value: string) => T): T | undefined {
    const [entry, second] = this.takeAll(key);
    if (second) throw new Faulty(second.line, `“${key}” is given twice.`);
    return entry && at(entry.line, () => read(entry.value));
  }

  /** Adds a key unless it is given. */
  suggest(key: string, value: string): void {
    if (!this.has(key)) this.entries.push({ key, value, line: this.line });
  }

  /** Refuses whatever has not been taken. */
  finish(others = ""): void {
    const [entry] = this.entries;
    if (entry)
      throw new Faulty(
        entry.line,
        `There is no key “${entry.key}” here. The choices are: ${[...this.asked].join(", ")}${others}.`,
      );
  }

  /** Takes all that is left. There is no setting without a model. */
  setting(shelf: Shelf): Setting | undefined {
    const setting: Setting = { title: this.take("title", String) ?? "", link: "" };
    const hide = this.take("hide", (words) => words.replace(/\s/g, "")) ?? [...answers, "reveal"].join(",");
    const modelled = this.has("model");
    if (modelled) this.suggest("controls", "");
    const own = this.entries.filter(({ key }) => plotKeys.includes(key));
    this.entries = this.entries.filter((entry) => !own.includes(entry));
    this.finish(", and those of a link, such as model, set, view and controls");
    if (own.length > 0 && !modelled) throw new Faulty(this.line, "This needs a line “model: NAME”.");
    const pairs = hide === "none" ? [] : pairsOf({ key: "hide", value: hide, line: this.line });
    for (const entry of own) {
      const { key, value, line } = entry;
      if (key !== "init" && key !== "vs" && own.find((other) => other.key === key) !== entry)
        throw new Faulty(line, `“${key}” is given twice.`);
      const text = key === "model" || key === "data" ? shelf[key].get(value) : undefined;
      if (text !== undefined) setting[key === "model" ? "source" : "table"] = text;
      else pairs.push(...pairsOf(entry));
    }
    return modelled ? { ...setting, link: pairs.join("&") } : undefined;
  }
}

function pairsOf({ key, value, line }: Entry): string[] {
  if (/[&#%]/.test(value)) throw new Faulty(line, `The value of “${key}” cannot hold &, # or %.`);
  if (/\d\s+[\d\p{L}]/u.test(value)) throw new Faulty(line, `A comma is missing in “${value}”.`);
  const texts = value.replace(/\s/g, "").split(key === "init" || key === "vs" ? ";" : "&");
  const pairs = texts.map((text) => `${key}=${text}`);
  readLink(`${pairs.join("&")}&end`, (message) => {
    throw new Faulty(line, `“${key}: ${value}” cannot be read: ${message.replace(/^.*is left out: /, "")}`);
  });
  return pairs;
}
