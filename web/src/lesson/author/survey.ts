// Solves a lesson for several students.
import { auditLesson } from "../audit";
import type { Fault, Lesson } from "../lesson";
import { type Expected, expected, type Solver } from "../marking";
import { parseLesson } from "../parse";

const mostStudents = 8;
/** How many seeds are read in search of values that differ. */
const mostSeeds = 60;

export interface Solved {
  lesson: Lesson;
  faults: Fault[];
  /** By the question's ID. One with a fault may have none. */
  answers: Map<string, Expected>;
}

/** The lesson for seeds from `first` on, no two with the same values. */
export function variantsOf(text: string, first: number, most = mostStudents): Lesson[] {
  const variants = new Map<string, Lesson>();
  for (let seed = first; seed < first + mostSeeds && variants.size < most; seed++) {
    const lesson = parseLesson(text, seed);
    const key = JSON.stringify(lesson.values);
    if (!variants.has(key)) variants.set(key, lesson);
  }
  return [...variants.values()];
}

export async function solveLesson(lesson: Lesson, solver: Solver): Promise<Solved> {
  const faults = await auditLesson(lesson, solver);
  const answers = new Map<string, Expected>();
  for (const question of lesson.questions) {
    // The audit has listed why it fails.
    const answer = await expected(question, solver).catch(() => undefined);
    if (answer) answers.set(question.id, answer);
  }
  return { lesson, faults, answers };
}

/** Each fault once. One that only some seeds have says which. */
export function faultsAcross(all: Solved[]): Fault[] {
  const found = new Map<string, Fault & { seeds: Set<number> }>();
  for (const { lesson, faults } of all) {
    for (const fault of faults) {
      const key = `${fault.line} ${fault.message}`;
      found.set(key, { ...fault, seeds: (found.get(key)?.seeds ?? new Set<number>()).add(lesson.seed) });
    }
  }
  const listed = [...found.values()].map(({ line, message, seeds }) => {
    const which = `With seed${seeds.size > 1 ? "s" : ""} ${[...seeds].join(", ")}: `;
    return { line, message: seeds.size === all.length ? message : which + message };
  });
  return listed.sort((a, b) => a.line - b.line);
}
