// Reads a lesson's text for one seed. It needs no DOM and no solver, and never throws: what is wrong is in `faults`.
import { mostBytes, sizeLimit } from "../unpack";
import { at, entryOf, Faulty, Keys, type Shelf } from "./keys";
import { type Block, formatVersion, type Lesson, type Question } from "./lesson";
import { type Line, outline, type Part, questionKinds } from "./outline";
import { questionOf } from "./questions";
import { draw, substitute } from "./values";

/** So many fit into the progress that a course platform keeps. */
const mostQuestions = 50;

const joined = (lines: Line[]): string => lines.map(({ text }) => text).join("\n");

class Parser {
  readonly lesson: Lesson;
  private readonly shelf: Shelf = { model: new Map(), data: new Map() };

  constructor(seed: number) {
    const values = Object.create(null);
    this.lesson = { title: "Untitled lesson", about: "", seed, values, blocks: [], questions: [], faults: [] };
  }

  read(text: string): void {
    if (new Blob([text]).size > mostBytes) throw new Faulty(1, `This lesson is larger than ${sizeLimit}.`);
    const lines = text
      .replace(/^\ufeff/, "")
      .split(/\r\n?|\n/)
      .map((text, index) => ({ text, number: index + 1 }));
    const parts = outline(this.afterFrontMatter(lines), this.lesson.faults);
    const ofKind = (...kinds: string[]): Part[] => parts.filter(({ kind }) => kinds.includes(kind));
    for (const line of ofKind("values").flatMap(({ lines }) => lines))
      if (line.text.trim()) this.attempt(line.number, () => this.drawValue(line));
    for (const part of ofKind("model", "data")) this.attempt(part.line, () => this.shelve(part));
    for (const part of ofKind("prose", "plot", ...questionKinds))
      this.attempt(part.line, () => this.lesson.blocks.push(...this.blocksOf(part)));
  }

  attempt(line: number, read: () => void): void {
    try {
      at(line, read);
    } catch (error) {
      this.lesson.faults.push({ line: (error as Faulty).line, message: (error as Faulty).message });
    }
  }

  private afterFrontMatter(lines: Line[]): Line[] {
    const [first, ...rest] = lines.slice(lines.findIndex(({ text }) => text.trim()));
    const end = first?.text.trim() === "---" ? rest.findIndex(({ text }) => text.trim() === "---") : -1;
    const front = rest.slice(0, Math.max(end, 0));
    // A later version may have any other keys, so this one is read first and alone.
    const stated = front.find(({ text }) => /^lesson\s*:/.test(text));
    if (!stated)
      throw new Faulty(1, "This is not a lesson. One begins with the lines “---”, “lesson: 1”, “title: …” and “---”.");
    const version = entryOf(stated).value;
    if (version !== String(formatVersion)) {
      const advice =
        Number(version) > formatVersion ? "Open it in a newer Saltus." : `Write “lesson: ${formatVersion}”.`;
      const message = `This lesson is of version “${version}” of the format, and this Saltus knows version ${formatVersion}.`;
      throw new Faulty(stated.number, `${message} ${advice}`);
    }
    this.attempt(1, () => {
      const keys = new Keys(front, 1);
      const unquoted = (value: string): string => value.replace(/^"([^"]*)"$/, "$1");
      const title = keys.take("title", unquoted);
      this.lesson.title = title || this.lesson.title;
      this.lesson.about = keys.take("about", unquoted) ?? "";
      keys.takeAll("lesson");
      keys.finish();
      if (!title) throw new Error("The front matter needs a line “title: …”.");
    });
    return rest.slice(end + 1);
  }

  private drawValue(line: Line): void {
    const { key, value } = entryOf(line);
    const { values, seed } = this.lesson;
    if (key.includes("-")) throw new Error(`The name “${key}” would read as a subtraction.`);
    if (key in values) throw new Error(`“${key}” is given twice.`);
    values[key] = draw(key, value.replace(/\{\{([^{}]*)\}\}/g, "($1)"), seed, values);
  }

  private shelve({ kind, name, lines }: Part): void {
    const shelf = this.shelf[kind as keyof Shelf];
    if (!/^[\p{L}\d_-]+$/u.test(name)) throw new Error(`This fence needs a name of one word after “${kind}”.`);
    if (shelf.has(name)) throw new Error(`There is already a ${kind} fence “${name}”.`);
    shelf.set(name, joined(this.code(lines)));
  }

  private code(lines: Line[]): Line[] {
    return lines.map(({ text, number }) => ({
      number,
      text: substitute(text, this.lesson.values, "code", (message) => {
        throw new Faulty(number, message);
      }),
    }));
  }

  private prose(lines: Line[]): string {
    const filled = substitute(joined(lines), this.lesson.values, "prose", (message, linesBefore) => {
      this.lesson.faults.push({ line: lines[linesBefore]?.number ?? 1, message });
    });
    return filled.replace(/^\s*\n/, "").trimEnd();
  }

  private blocksOf(part: Part): Block[] {
    const { kind, line, lines } = part;
    if (kind === "prose") {
      const markdown = this.prose(lines);
      return markdown ? [{ kind, line, markdown }] : [];
    }
    if (kind !== "plot") return [this.question(part)];
    const setting = new Keys(this.code(lines), line).setting(this.shelf);
    if (!setting) throw new Error("A plot needs a line “model: NAME”.");
    return [{ kind, line, setting }];
  }

  private question({ kind, name: id, line, lines, inner }: Part): Question {
    const { questions, values } = this.lesson;
    if (questions.some((other) => other.id === id)) throw new Error(`There is already a question “${id}”.`);
    if (questions.length === mostQuestions) throw new Error(`A lesson may have at most ${mostQuestions} questions.`);
    const blank = lines.findIndex(({ text }) => !text.trim());
    const keyed = /^\s*[a-z][a-z\d-]*\s*:/.test(lines[0]?.text ?? "");
    const head = !keyed ? 0 : blank < 0 ? lines.length : blank;
    const texts = (wanted: string): string[] =>
      inner.filter(({ kind }) => kind === wanted).map(({ lines }) => this.prose(lines));
    const prompt = this.prose(lines.slice(head));
    const common = { id, line, prompt, hints: texts("hint"), solution: texts("solution").join("\n\n") };
    const question = questionOf(kind, common, new Keys(this.code(lines.slice(0, head)), line), this.shelf, values);
    questions.push(question);
    return question;
  }
}

export function parseLesson(text: string, seed: number): Lesson {
  const parser = new Parser(seed);
  parser.attempt(1, () => parser.read(text));
  const { lesson } = parser;
  return { ...lesson, values: { ...lesson.values }, faults: lesson.faults.toSorted((a, b) => a.line - b.line) };
}
