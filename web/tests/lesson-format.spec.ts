// Reading, marking and progress, without a browser.
import { readFileSync } from "node:fs";
import { expect, test } from "@playwright/test";
import { compute, readNumber } from "../src/lesson/arithmetic";
import { auditLesson } from "../src/lesson/audit";
import type { Lesson, Question } from "../src/lesson/lesson";
import { expected, mark, type Solver } from "../src/lesson/marking";
import { parseLesson } from "../src/lesson/parse";
import { memoryStore, Progress, type ProgressStore } from "../src/lesson/progress";
import { nodeSolver } from "./node-solver";

const sample = readFileSync("web/tests/samples/lesson-1.md", "utf8");

let solver: Solver;
test.beforeAll(async () => {
  solver = await nodeSolver();
});

/** The body begins on line 5. */
function lessonOf(body: string, seed = 1): Lesson {
  return parseLesson(`---\nlesson: 1\ntitle: A test\n---\n${body}`, seed);
}

function named({ questions }: Lesson, id: string): Question {
  const found = questions.find((question) => question.id === id);
  if (!found) throw new Error(`there is no question ${id}`);
  return found;
}

function progressOf(store: ProgressStore, { questions, seed }: Lesson): Progress {
  return Object.assign(new Progress(store, seed), { questions });
}

test("a student's number may be written in many ways, and one with two meanings is refused", () => {
  const forms = {
    "0,5": 0.5,
    "1/3": 1 / 3,
    "2e-3": 0.002,
    " −,25 ": -0.25,
    "0,125": 0.125,
    "3 × 10^-2": 0.03,
    "pi/2": Math.PI / 2,
  };
  for (const [text, value] of Object.entries(forms)) expect(readNumber(text), text).toBeCloseTo(value, 14);
  expect(() => readNumber("1,500")).toThrow("Write 1.500 or 1500");
  for (const text of ["", "1 000", "1 1/2", "1.2.3", "5 days", "2e", "1/0", "50%", "constructor"])
    expect(() => readNumber(text), text).toThrow();
  expect([compute("-2^2"), compute("2^3^2"), compute("8/4/2 - 1 - 1"), compute("round(1.005, 2)")]).toEqual([
    -4, 512, -1, 1.01,
  ]);
});

test("values cover their ranges evenly, and neither another name nor a later version changes a draw", () => {
  const counts = new Map<string, number>();
  for (let seed = 0; seed < 800; seed++) {
    const { a, b } = lessonOf("```values\na: -0.3 to 0 by 0.1\nb: 1, 2\n```", seed).values;
    counts.set(`${a} ${b}`, (counts.get(`${a} ${b}`) ?? 0) + 1);
    if (seed < 20) expect(lessonOf("```values\nc: 1, 2\nb: 1, 2\n```", seed).values.b).toBe(b);
  }
  expect([...counts.keys()].sort()).toEqual(["-0.1", "-0.2", "-0.3", "0"].flatMap((a) => [`${a} 1`, `${a} 2`]));
  for (const count of counts.values()) expect(Math.abs(count - 100)).toBeLessThan(35);
  expect(parseLesson(sample, 7).values).toEqual({ r: 0.55, K: 120, best: 16.5, a: 3.2 });
  expect(parseLesson(`\ufeff${sample.replaceAll("\n", "\r\n")}`, 7)).toEqual(parseLesson(sample, 7));
});

test("a value keeps its meaning in text, in a formula and in a model", () => {
  const body = "{{a}}, {{0.1 + 0.2}}, {{1234567.8}}, $\\frac{{b}}{{{b}}} + {{a}}^2$\n```model m\nx' = {{a}}^2\n```";
  const { blocks } = lessonOf(`\`\`\`values\na: -2\nb: 15\n\`\`\`\n${body}\n\`\`\`plot\nmodel: m\n\`\`\``);
  expect(blocks).toMatchObject([
    { markdown: "−2, 0.3, 1234568, $\\frac{15}{{15}} + {(-2)}^2$" },
    { setting: { source: "x' = (-2)^2" } },
  ]);
});

test("choices survive the indenting of a Markdown formatter", () => {
  const lesson = lessonOf("::: predict a\n\n- [x] one\n      Yes.\n\n      Because.\n- [ ] two\n      :::");
  expect(lesson).toMatchObject({
    faults: [],
    questions: [{ choices: [{ reply: "Yes.\n\nBecause." }, { reply: "" }] }],
  });
});

test("faults are told by line", () => {
  const cases: [body: string, line: number, message: string][] = [
    ["Text\n\n{{q}}", 7, "“q” has no value"],
    ["```values\na: 1 to 2\n```", 6, "needs a step"],
    ["```values\na: 1\na: 2\n```", 7, "given twice"],
    ["```plot\nmodel: lorenz", 5, "not closed"],
    ["```plot\nmodel: lorenz\nveiw: phase\n```", 7, "no key “veiw”"],
    ["```plot\nmodel: lorenz\nset: r=28\n```", 7, "pairs such as q:14"],
    ["```plot\nmodel: lorenz\nuntil: 1 5\n```", 7, "comma is missing"],
    ["```plot\nview: phase\n```", 5, "model: NAME"],
    ["::: number a\nanswer: 1\n\nWell?", 5, "not closed"],
    ["::: number a\nanswer: 1\nWell?\n:::", 7, "key: value"],
    ["::: number a\nanswer: 1\nwithin: close\n:::", 7, "tolerance"],
    ["::: number a\nmodel: lorenz\nanswer: bend r\n:::", 7, "no bifurcation “bend”"],
    ["::: number a\nanswer: 1\n:::\n::: number a\nanswer: 2\n:::", 8, "already a question"],
    ["::: predict a\n\n- [ ] one\n- [ ] two\n:::", 5, "No choice is right"],
    ["::: goal a\nmodel: lorenz\ngoal: peak.x < 1\n:::", 5, "controls"],
    ["::: quiz a\n:::", 5, "no block “quiz”"],
    ["::: hint\n:::", 5, "inside a question"],
  ];
  for (const [body, line, message] of cases)
    expect(lessonOf(body).faults, body).toEqual([{ line, message: expect.stringContaining(message) }]);
  expect(parseLesson("# Notes", 1).faults[0]?.message).toContain("not a lesson");
  expect(lessonOf("````md\n::: number a\n```plot\n```\n````")).toMatchObject({ faults: [], questions: [] });
});

test("the sample's answers are its closed forms, for a flow, a map, a delay and jumps", async () => {
  for (const seed of [1, 7]) {
    const lesson = parseLesson(sample, seed);
    const { r = 0, K = 0, a = 0 } = lesson.values;
    expect(await auditLesson(lesson, solver)).toEqual([]);
    const numbers = {
      largest: (r * K) / 4,
      "second-flip": 1 + Math.sqrt(6),
      hopf: Math.PI / (4 * r),
      peak: 1 / (1 - Math.exp(-2)),
    };
    for (const [id, value] of Object.entries(numbers)) {
      expect((await expected(named(lesson, id), solver)).answer, id).toBeCloseTo(value, 6);
      expect((await mark(named(lesson, id), value * 1.001, solver)).outcome).toBe("right");
      expect((await mark(named(lesson, id), value * 1.021, solver)).outcome).toBe("wrong");
    }
    expect((await expected(named(lesson, "long-run"), solver)).choices).toEqual([a < 3 ? 0 : 1]);
  }
});

test("a goal counts only its own sliders, within their ranges", async () => {
  const goal = named(parseLesson(sample, 1), "window");
  expect(await mark(goal, { T: 1, D: 1 }, solver)).toEqual({ outcome: "right" });
  expect(await mark(goal, { T: 4, D: 1, k: 0.125 }, solver)).toEqual({ outcome: "wrong" });
  expect(await mark(goal, { T: 0.1, D: 0.1 }, solver)).toEqual({
    outcome: "wrong",
    reason: "Keep T between 0.5 and 8.",
  });
});

test("a bound that is met exactly is not decided by rounding", async () => {
  const model = "```model m\nx' = x*(1 - x); x(0) = 0.5; T = 1; every T: x -> 0.95*x\n```\n";
  const outcomes = { "rate < 10": "wrong", "rate >= 10": "right", "period <= 0.1": "right", "period > 0.1": "wrong" };
  for (const [condition, outcome] of Object.entries(outcomes)) {
    const goal = named(lessonOf(`${model}::: goal a\nmodel: m\ncontrols: T\ngoal: ${condition}\n:::`), "a");
    expect(await mark(goal, { T: 0.1 }, solver), condition).toEqual({ outcome });
  }
});

test("a comma within a number does not pass for a list", () => {
  const faultsOf = (rule: string): unknown[] => parseLesson(sample.replace("80, 100, 120", rule), 1).faults;
  for (const rule of ["1,000", "1,500, 2,500", "0,5, 0,6"])
    expect(faultsOf(rule), rule).toContainEqual(
      expect.objectContaining({ message: expect.stringContaining("A comma") }),
    );
  for (const rule of ["80,100,120", "max(80,90), 100"]) expect(faultsOf(rule), rule).toEqual([]);
});

test("a tiny answer with a tolerance to match is not zero", async () => {
  const question = named(lessonOf("::: number a\nanswer: 1.6e-19\nwithin: 1e-21\n:::"), "a");
  expect((await mark(question, "0", solver)).outcome).toBe("wrong");
  expect((await mark(question, "1.602e-19", solver)).outcome).toBe("right");
});

test("a gap is not wrong, unless another choice is right", async () => {
  const outcomeWith = async (second: string): Promise<string> => {
    const lesson = lessonOf(
      `::: predict a\nmodel: logistic-map\nset: r:4\n\n- [ ] one {when order == 2}\n- [ ] two ${second}\n:::`,
    );
    return (await mark(named(lesson, "a"), 0, solver)).outcome;
  };
  expect(await outcomeWith("{otherwise}")).toBe("undecided");
  expect(await outcomeWith("{when lyapunov > 0}")).toBe("wrong");
});

test("the author's check finds what only the solver can", async () => {
  for (const [kind, rest, message] of [
    ["number", "answer: flip r\nfrom: 2.5\nto: 3.5", "flip points at r = 3, 3.449"],
    ["number", "answer: hopf r", "no such point"],
    ["number", "answer: mean.x\nset: s:1", "no parameter “s”"],
    ["number", "answer: mean.x\nset: r:0.5", "absolute tolerance"],
    ["number", "answer: mean.x\nset: r:4\nwithin: 0.01%", "too rough"],
    ["predict", "set: r:2\n\n- [x] one {when order == 2}\n- [ ] two {otherwise}", "ticked, but"],
    ["goal", "set: r:2\ncontrols: r\ngoal: mean.x > 0.4", "met before"],
    ["goal", "set: r:2\ncontrols: r\ngoal: mean.x > 0.65\nsolved-by: r:2.6", "do not meet"],
  ] as const) {
    const faults = await auditLesson(lessonOf(`::: ${kind} a\nmodel: logistic-map\n${rest}\n:::`), solver);
    expect(faults, rest).toEqual([{ line: 5, message: expect.stringContaining(message) }]);
  }
});

test("progress outlasts a change of wording and another tab, but not a change of the answer", () => {
  const [store, lesson] = [memoryStore(), parseLesson(sample, 7)];
  const tabs = { largest: progressOf(store, lesson), third: progressOf(store, lesson) };
  for (const progress of Object.values(tabs)) progress.save();
  for (const [id, progress] of Object.entries(tabs)) {
    progress.record(named(lesson, id), { standing: "right" });
    progress.save();
  }
  const scoreWith = (old: string, fresh: string): number =>
    progressOf(store, parseLesson(sample.replace(old, fresh), 7)).score.score;
  expect(scoreWith("largest quota", "greatest catch")).toBe(3);
  expect(scoreWith("answer: r/3", "answer: r/4")).toBe(2);
});

test("the longest progress fits a course platform, and that of a later version is left alone", () => {
  const asking = (index: number): string => `::: number ${String(index).padEnd(24, "x")}\nanswer: 1\n:::\n`;
  const [store, lesson] = [memoryStore(), lessonOf(Array.from({ length: 50 }, (_, index) => asking(index)).join(""))];
  const progress = Object.assign(progressOf(store, lesson), { name: "ë".repeat(200) });
  for (const question of lesson.questions)
    progress.record(question, { standing: "right", attempts: 999, answer: "−".repeat(40) });
  progress.save();
  expect(Buffer.byteLength(store.load() ?? "")).toBeLessThanOrEqual(4096);
  expect(progressOf(store, lesson).score).toEqual({ score: 50, most: 50, finished: true });

  const later = memoryStore('{"v":2}');
  expect(() => progressOf(later, lesson).save()).toThrow("newer Saltus");
  expect(later.load()).toBe('{"v":2}');
  expect(progressOf(memoryStore("{broken"), lesson).score.score).toBe(0);
});
