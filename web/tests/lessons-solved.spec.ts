// Solves every question of the shipped lessons with the page's solver and marking, and compares with the answer key.
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "@playwright/test";
import { auditLesson } from "../src/lesson/audit";
import type { Answer, Question } from "../src/lesson/lesson";
import { expected, mark, type Solver } from "../src/lesson/marking";
import { parseLesson } from "../src/lesson/parse";
import { answerKey, type Entry, type Fact } from "./answer-key";
import { nodeSolver } from "./node-solver";

/** After editing a lesson, try some hundreds. */
const seeds = Number(process.env.LESSON_SEEDS ?? 6);

const lessons = readdirSync("web/lessons").map((file) => ({
  name: file.replace(/^\d+-|\.md$/g, ""),
  text: readFileSync(`web/lessons/${file}`, "utf8"),
}));

let solver: Solver;
test.beforeAll(async () => {
  const real = await nodeSolver();
  // Many questions are the same for several seeds.
  const results = new Map<string, Promise<unknown>>();
  solver = {
    solve: <Result>(request: Parameters<Solver["solve"]>[0]) => {
      const key = JSON.stringify(request);
      if (!results.has(key)) results.set(key, real.solve(request));
      return results.get(key) as Promise<Result>;
    },
  };
});

/** Whether the text has this number, rounded to two significant digits or more. */
function states(text: string, value: number): boolean {
  return [...text.matchAll(/\d+(?:\.(\d+))?/g)].some(([digits, decimals = ""]) => {
    const error = Math.abs(Number(digits) - value);
    return error <= 0.5001 * 10 ** -decimals.length && error <= 0.05 * value;
  });
}

function answersIn(entry: Entry, question: Question): { right: Answer[]; wrong: Answer[] } {
  if ("meets" in entry) return { right: entry.meets, wrong: [{}, ...entry.misses] };
  if ("number" in entry)
    return { right: [entry.number.toPrecision(3)], wrong: [0.85 * entry.number, 1.15 * entry.number] };
  const choices = question.kind === "predict" ? question.choices : [];
  const indices = (right: boolean): number[] =>
    choices.flatMap(({ text }, index) => (entry.choice.test(text) === right ? [index] : []));
  expect(indices(true)).toHaveLength(1);
  return { right: indices(true), wrong: indices(false) };
}

async function measured(question: Question, [measure, , , changes = {}]: Fact): Promise<number> {
  const link = new URLSearchParams(question.setting?.link);
  const pairs = [link.get("set"), ...Object.entries(changes).map((pair) => pair.join(":"))].filter(Boolean);
  if (pairs.length > 0) link.set("set", pairs.join(","));
  const { answer, gap } = await expected(
    {
      ...question,
      kind: "number",
      setting: { title: "", ...question.setting, link: decodeURIComponent(String(link)) },
      target: { kind: "measure", measure },
      within: { amount: 0, relative: false },
      unit: "",
      plotted: false,
    },
    solver,
  );
  expect(gap).toBeUndefined();
  return Number(answer);
}

async function checkQuestion(question: Question, entry: Entry, where: string): Promise<void> {
  const { right, wrong } = answersIn(entry, question);
  for (const [outcome, answers] of Object.entries({ right, wrong }))
    for (const answer of answers)
      expect
        .soft(await mark(question, answer, solver), `${where}: ${JSON.stringify(answer)}`)
        .toMatchObject({ outcome });
  if ("number" in entry) {
    expect.soft(Number((await expected(question, solver)).answer) / entry.number, where).toBeCloseTo(1, 4);
    const [, bold = ""] = /\*\*([\d.]+)\*\*/.exec(question.solution) ?? [];
    expect.soft(states(bold, entry.number), `${where}: ${bold} for ${entry.number}`).toBe(true);
    expect.soft(await mark(question, bold, solver), `${where}: the worked answer`).toEqual({ outcome: "right" });
  }
  for (const value of entry.says ?? []) expect.soft(states(question.solution, value), `${where}: ${value}`).toBe(true);
  for (const fact of entry.facts ?? []) {
    const [measure, value, within] = fact;
    expect.soft(Math.abs((await measured(question, fact)) - value), `${where}: ${measure}`).toBeLessThanOrEqual(within);
  }
}

test("the key has every lesson", () => {
  expect(lessons.map(({ name }) => name)).toEqual(Object.keys(answerKey));
});

for (const { name, text } of lessons) {
  test(`the lesson on ${name} passes right answers and fails wrong ones`, async () => {
    const drawn = new Set<string>();
    for (let seed = 1; seed <= seeds; seed++) {
      const lesson = parseLesson(text, seed);
      if (drawn.has(JSON.stringify(lesson.values))) continue;
      drawn.add(JSON.stringify(lesson.values));
      const where = `seed ${seed}, ${JSON.stringify(lesson.values)}`;
      expect(await auditLesson(lesson, solver), where).toEqual([]);
      const key = answerKey[name]?.((value) => lesson.values[value] ?? Number.NaN) ?? {};
      expect(lesson.questions.map(({ id }) => id)).toEqual(Object.keys(key));
      expect(new Set(lesson.questions.map(({ kind }) => kind)).size, "kinds of question").toBe(3);
      for (const question of lesson.questions) {
        expect(question.hints, question.id).not.toEqual([]);
        await checkQuestion(question, key[question.id] as Entry, `${question.id}, ${where}`);
      }
    }
    expect(drawn.size, "the values vary by seed").toBeGreaterThan(2);
  });
}
