import { fromLink, toLink } from "./data/kept";
import { linkKeys, type Option, type PageKey } from "./generated";
import { mend } from "./share/mend";
import { type Compared, optionIn, type Range, type State, type Values } from "./state";
import { parseNumber } from "./text";

/** How one kind of value is written. Reading throws what was wanted instead. */
interface Format<T> {
  read(text: string): T;
  write(value: T): string;
}

function wanted(what: string): never {
  throw new Error(what);
}

function numberThat(what: string, holds: (value: number) => boolean): Format<number> {
  return {
    read(text) {
      const value = parseNumber(text);
      return value !== undefined && holds(value) ? value : wanted(what);
    },
    write: (value) => String(value).replace("e+", "e"),
  };
}

const number = numberThat("a number", () => true);
const positive = numberThat("a positive number", (value) => value > 0);
const count = numberThat("a whole number", (value) => Number.isSafeInteger(value) && value >= 0);
const whole = numberThat("a whole number", Number.isSafeInteger);
const word: Format<string> = {
  read: (text) => text || wanted("a name"),
  // The signs of a list of ranges stay legible.
  write: (text) => encodeURIComponent(text).replaceAll("%3A", ":").replaceAll("%2C", ","),
};
const flag: Format<boolean> = {
  read: (text) => (/^[01]$/.test(text) ? text === "1" : wanted("0 or 1")),
  write: () => "1",
};

const range: Format<Range> = {
  read(text) {
    const [low, high, ...rest] = text.split("..").map(parseNumber);
    return low !== undefined && high !== undefined && low < high && rest.length === 0
      ? [low, high]
      : wanted("a range such as 0..2");
  },
  write: (ends) => ends.map(number.write).join(".."),
};

/** Parts a list at the commas that are not inside a formula's brackets. */
export function itemsOf(list: string): string[] {
  const items: string[] = [];
  let depth = 0;
  for (const piece of list ? list.split(",") : []) {
    items.push(depth > 0 ? `${items.pop()},${piece}` : piece);
    depth += piece.split("(").length - piece.split(")").length;
  }
  return items;
}

function listOf<T>(item: Format<T>): Format<T[]> {
  return {
    read: (text) => itemsOf(text).map(item.read),
    write: (list) => list.map(item.write).join(","),
  };
}

function recordOf<T>(item: Format<T>): Format<Record<string, T>> {
  const pairs = listOf<[string, T]>({
    read(text) {
      const [name, value, ...rest] = text.split(":");
      return name && value !== undefined && rest.length === 0 ? [name, item.read(value)] : wanted("pairs such as q:14");
    },
    write: ([name, value]) => `${word.write(name)}:${item.write(value)}`,
  });
  return {
    read: (text) => Object.fromEntries(pairs.read(text)),
    write: (record) => pairs.write(Object.entries(record)),
  };
}

/** One key of a link: how it changes a state, and the texts that it has for a state. */
interface Key {
  read(state: State, text: string): void;
  write(state: State): string[];
}

function field<Name extends keyof State>(name: Name, format: Format<NonNullable<State[Name]>>, keepEmpty = false): Key {
  return {
    read(state, text) {
      state[name] = format.read(text);
    },
    write(state) {
      const value = state[name];
      return value === undefined || value === false ? [] : [format.write(value)].filter((text) => text || keepEmpty);
    },
  };
}

const words = listOf(word);
const values: Format<Values> = recordOf(number);

const compared: Format<Compared> = {
  read(text) {
    const [first = "", ...rest] = text.split(",");
    if (!first || first.includes(":")) return { set: values.read(text) };
    return rest[0] === "shared"
      ? { model: first, shared: true, set: values.read(rest.slice(1).join(",")) }
      : { model: first, set: values.read(rest.join(",")) };
  },
  write: ({ model, shared, set }) =>
    [model && word.write(model), shared && "shared", values.write(set)].filter(Boolean).join(","),
};

const place: Format<string> = {
  read: (text) => (/^[\w-]+:\w+$/.test(text) ? text : wanted("a paper and a number, such as baek2012:3")),
  write: (text) => text,
};

/** The keys that are more than an option of a study or a view. */
const pageKeys: Record<PageKey, Key> = {
  model: field("model", word),
  set: field("set", values),
  init: {
    read(state, text) {
      state.starts = [...(state.starts ?? []), values.read(text)];
    },
    write: (state) => state.starts?.map(values.write) ?? [],
  },
  vs: {
    read(state, text) {
      state.compared = [...(state.compared ?? []), compared.read(text)];
    },
    write: (state) => state.compared?.map(compared.write) ?? [],
  },
  view: field("views", words),
  plane: field("plane", words),
  cells: field("cells", count),
  show: field("show", words, true),
  log: field("log", words),
  zoom: field("zoom", recordOf(range)),
  tour: field("tour", place),
  figure: field("figure", place),
  claim: field("claim", word),
  embed: field("embed", flag),
  controls: field("controls", words, true),
  hide: {
    // Neither a stray comma nor a second `hide` may uncover an answer.
    read(state, text) {
      state.hide = [...new Set([...(state.hide ?? []), ...text.split(",").filter(Boolean)])];
    },
    write: field("hide", words).write,
  },
  src: field("src", word),
};

/** How the values of an option are written. */
export function formatOf({ kind, min = 0, positive: aboveZero }: Option): Format<unknown> {
  const formats: Record<Option["kind"], Format<unknown>> = {
    count: min < 0 ? whole : count,
    number: aboveZero ? positive : number,
    flag,
    word,
    words,
    numbers: listOf(number),
    values,
  };
  return formats[kind];
}

const table: Format<string> = {
  read: (text) =>
    fromLink(word.read(text)) ??
    wanted(
      "a table that was too large for the link, and stayed in the browser that made it. Drop its file on the page",
    ),
  write: toLink,
};

function optionKey(option: Option): Key {
  if (option.name === "data") return field("data", table);
  const { name, default: usual } = option;
  const key = field(name as keyof State, formatOf(option) as Format<never>);
  // Only a flag that is on by default needs to be written when it is off.
  return usual === true ? { ...key, write: (state) => (optionIn(state, name) === false ? ["0"] : []) } : key;
}

/** The keys, in the order written. They are promises: add to them, rename none. */
const keys: Record<string, Key> = Object.fromEntries(
  linkKeys.map((key) => (typeof key === "string" ? [key, pageKeys[key]] : [key.link, optionKey(key)])),
);

export function writeLink(state: State): string {
  const parts = Object.entries(keys).flatMap(([name, key]) => key.write(state).map((text) => `${name}=${text}`));
  return ["#v=1", ...parts].join("&");
}

/** How a link for other people starts. It promises the key `end`, whose absence shows a cut. */
const opening = "v=1&begin";

/** A link that can tell if it was cut short. Unlike a length or a checksum, two marks let people edit it. */
export function writeMarkedLink(state: State): string {
  return `${writeLink(state).replace("v=1", opening)}&end`;
}

/** Reads what it can of a link's fragment, and complains of the rest. */
export function readLink(fragment: string, complain: (message: string) => void): State {
  const { text: mended, elided } = mend(fragment);
  const parts = mended.split("&").map((part) => {
    const [name = "", ...rest] = part.split("=");
    return { name, text: rest.join("=") };
  });
  const has = (key: string): boolean => parts.some(({ name }) => name === key);
  const stump = mended !== "" && mended !== "v=1" && opening.startsWith(mended);
  const cut = stump || (!has("end") && (elided || has("begin")));
  if (cut) {
    // What is left of the last part may well read as something else: q:14 as q:1.
    parts.pop();
    complain("This link was cut short, so the page may not show what was meant. Ask for the whole link.");
  }
  const state: State = {};
  for (const [index, { name, text }] of parts.entries()) {
    const key = Object.hasOwn(keys, name) ? keys[name] : undefined;
    const doubt = index === parts.length - 1 && !cut ? " The link may have been cut short." : "";
    if (name === "v") {
      if (text !== "1")
        complain(`This link is of version ${brief(text)} and this page knows version 1, so the picture may differ.`);
    } else if (key) {
      try {
        key.read(state, text);
      } catch (error) {
        complain(`In the link, “${name}=${brief(text)}” is left out: it needs ${(error as Error).message}.${doubt}`);
      }
    } else if (name + text !== "" && name !== "begin" && name !== "end") {
      complain(`The link has an unknown key “${brief(name)}”, which is left out.${text ? "" : doubt}`);
    }
  }
  // The values were meant for a model that has been cut off.
  if (cut && !state.model && !state.src) return state.embed ? { embed: true } : {};
  return state;
}

function brief(text: string): string {
  return text.length > 40 ? `${text.slice(0, 40)}…` : text;
}
