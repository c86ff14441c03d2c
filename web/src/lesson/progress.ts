// What a student has done in a lesson, as one short string. Its form is a promise: add to it, change nothing.
import { hashOf } from "../hash";
import { isSeed } from "../state";
import type { Answer, Question } from "./lesson";

/** Keeps one string of at most 4096 ASCII characters. `save` throws if it cannot. */
export interface ProgressStore {
  load(): string | null | undefined;
  save(text: string): void;
}

export const mostCharacters = 4096;
const version = 1;

const standings = ["open", "right", "wrong", "undecided"] as const;

/** The work on one question. */
export interface Work {
  /** "wrong" is final, after the last attempt or on giving up. "undecided" is final too, and counts neither way. */
  standing: (typeof standings)[number];
  attempts: number;
  hints: number;
  /** Whether the worked answer was opened while the question was open. */
  gaveUp: boolean;
  /** The last one given. */
  answer?: Answer;
}

export interface Score {
  score: number;
  /** The marks of all questions but those that the solver could not decide. */
  most: number;
  /** Whether no question is still open. */
  finished: boolean;
}

type Packed = [standing: number, attempts: number, hints: number, gaveUp: number, answer?: Answer];

interface Stored {
  v: number;
  seed: number;
  name?: string;
  /** For the contents, which do not read the lessons: the score, the most, and 1 if it is finished. */
  score?: number[];
  work: Record<string, Packed>;
}

/** Changes with what decides the marking, and so with the values, but not with the wording. */
function keyOf(question: Question): string {
  const { link = "", source = "" } = question.setting ?? {};
  const deciding = link.split("&").filter((pair) => !/^(view|controls|hide|show|log|zoom|axes|curves|vs)=/.test(pair));
  const rule =
    question.kind === "predict"
      ? question.choices.map(({ ticked, when }) => when ?? ticked)
      : question.kind === "goal"
        ? [...question.controls.toSorted(), ...question.conditions.map(({ condition }) => condition)]
        : [...Object.values(question.target), question.within.amount, question.within.relative];
  return `${question.id}.${hashOf([question.kind, source, deciding.sort(), rule].join(" ")).toString(36)}`;
}

function isPacked(value: unknown): value is Packed {
  return Array.isArray(value) && value.length >= 4 && value.slice(0, 4).every(Number.isSafeInteger);
}

function read(text: string | null | undefined): Stored | "later" | undefined {
  try {
    const { v, seed, name, score, work } = JSON.parse(text ?? "");
    if (v > version) return "later";
    if (v !== version || !isSeed(seed)) return undefined;
    const sound = Object.entries(work).filter((entry): entry is [string, Packed] => isPacked(entry[1]));
    return { v, seed, name: typeof name === "string" ? name : undefined, score, work: Object.fromEntries(sound) };
  } catch {
    return undefined;
  }
}

/** A platform may count bytes. */
function ascii(stored: Stored): string {
  return JSON.stringify(stored).replace(/[^ -~]/g, (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

function scoreOf(questions: Question[], work: Stored["work"]): Score {
  const worth = { open: 0, right: 0, wrong: 0, undecided: 0 };
  for (const question of questions) worth[standings[work[keyOf(question)]?.[0] ?? 0] ?? "open"] += question.marks;
  return { score: worth.right, most: worth.open + worth.right + worth.wrong, finished: worth.open === 0 };
}

/** The score as it was last saved. */
export function storedScore(store: ProgressStore): Score | undefined {
  const stored = read(store.load());
  if (typeof stored !== "object" || !Array.isArray(stored.score) || Object.keys(stored.work).length === 0)
    return undefined;
  const [score = 0, most = 0, finished] = stored.score.map(Number);
  return { score, most, finished: finished === 1 };
}

export function freshSeed(): number {
  return 1 + Math.floor(Math.random() * 999_999);
}

export class Progress {
  private stored: Stored;
  /** What has been done since the last saving. Another tab may have answered other questions meanwhile. */
  private unsaved: Stored["work"] | "all" = "all";
  /** The questions that count. Work on any others is kept while there is room. */
  questions: Question[] = [];

  constructor(
    private readonly store: ProgressStore,
    seed?: number,
  ) {
    const found = read(store.load());
    const stored = typeof found === "object" ? found : { v: version, seed: freshSeed(), work: {} };
    this.stored = { ...stored, seed: seed ?? stored.seed };
  }

  get seed(): number {
    return this.stored.seed;
  }

  set seed(seed: number) {
    this.stored.seed = seed;
  }

  get name(): string {
    return this.stored.name ?? "";
  }

  set name(name: string) {
    this.stored.name = name.slice(0, 80);
  }

  of(question: Question): Work {
    const [standing, attempts, hints, gaveUp, answer] = this.stored.work[keyOf(question)] ?? [0, 0, 0, 0];
    return {
      standing: standings[standing] ?? "open",
      attempts,
      hints,
      gaveUp: gaveUp === 1,
      answer: answer ?? undefined,
    };
  }

  record(question: Question, change: Partial<Work>): void {
    const { standing, attempts, hints, gaveUp, answer } = { ...this.of(question), ...change };
    const packed: Packed = [standings.indexOf(standing), attempts, hints, Number(gaveUp)];
    if (answer !== undefined) packed.push(answer);
    this.stored.work[keyOf(question)] = packed;
    if (this.unsaved !== "all") this.unsaved[keyOf(question)] = packed;
  }

  get score(): Score {
    return scoreOf(this.questions, this.stored.work);
  }

  /** Forgets all work. */
  restart(seed: number): void {
    this.stored = { v: version, seed, name: this.stored.name, work: {} };
    this.unsaved = "all";
  }

  /** Throws if the store does. */
  save(): void {
    const found = read(this.store.load());
    if (found === "later") throw new Error("It was stored by a newer Saltus, and is left as it is.");
    const { seed, unsaved } = this;
    const work = found?.seed === seed && unsaved !== "all" ? { ...found.work, ...unsaved } : this.stored.work;
    const { score, most, finished } = scoreOf(this.questions, work);
    const stored = structuredClone({ ...this.stored, work, score: [score, most, Number(finished)] });
    const present = this.questions.map(keyOf);
    const tooLong = (): boolean => ascii(stored).length > mostCharacters;
    for (const key of Object.keys(stored.work)) if (!present.includes(key) && tooLong()) delete stored.work[key];
    for (const packed of Object.values(stored.work)) if (tooLong()) packed.length = 4;
    this.store.save(ascii(stored));
    this.unsaved = {};
  }
}

/** A store that lasts as long as the page, as for a preview. */
export function memoryStore(text?: string): ProgressStore {
  return {
    load: () => text,
    save(saved) {
      text = saved;
    },
  };
}

export function browserStore(name: string): ProgressStore {
  const key = `saltus.lesson.${name}`;
  return {
    load() {
      try {
        return localStorage.getItem(key);
      } catch {
        return undefined;
      }
    },
    save: (text) => localStorage.setItem(key, text),
  };
}
