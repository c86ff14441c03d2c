// The report that a student hands in: one page, which needs no other file.
import { make } from "../dom";
import { saveFile } from "../save-file";
import { counted } from "./card";
import type { Lesson, Question } from "./lesson";
import { listed } from "./plot";
import type { Progress, Work } from "./progress";
import { phrase, prose } from "./prose";

const style = `
.report { max-width: 44rem; margin: 2rem auto; padding: 0 1rem; font: 11pt/1.4 "STIX Two Text", Georgia, serif }
.report h1 { margin: 0 0 0.6em; font-size: 1.8em; font-weight: 400 }
.report h2 { margin: 0; font-size: 1em }
.report p, .report dl { margin: 0.4em 0 }
.report dl { display: grid; grid-template-columns: 6em 1fr; gap: 0.1em 1em }
.report dt { font-style: italic }
.report dd { margin: 0 }
.report img { max-width: 100% }
.report section, .report footer { margin-top: 1em; padding-top: 0.8em; border-top: 1px solid #999; break-inside: avoid }
.report footer { font-size: 0.85em }`;

export function standingInWords({ standing, attempts, gaveUp }: Work): string {
  const open = attempts > 0 ? "not right yet" : "not answered";
  return { open, right: "right", wrong: gaveUp ? "answer shown" : "wrong", undecided: "not counted" }[standing];
}

function answerOf(question: Question, { answer }: Work): Node | string {
  if (answer === undefined) return "";
  if (typeof answer === "object") return listed(answer);
  if (question.kind === "predict") return phrase(question.choices[Number(answer)]?.text ?? "");
  return make("span", {}, `${answer} `, question.kind === "number" ? phrase(question.unit) : "");
}

function facts(rows: Record<string, Node | string>): HTMLElement {
  const given = Object.entries(rows).filter(([, value]) => value);
  return make("dl", {}, ...given.flatMap(([name, value]) => [make("dt", {}, name), make("dd", {}, value)]));
}

function reportOf(lesson: Lesson, progress: Progress): HTMLElement {
  const { score, most, finished } = progress.score;
  const sections = lesson.questions.map((question, index) => {
    const work = progress.of(question);
    const marks = `${work.standing === "right" ? question.marks : 0} of ${question.marks}`;
    return make(
      "section",
      {},
      make("h2", {}, `Question ${index + 1}: ${standingInWords(work)}`),
      prose(question.prompt),
      facts({
        Answer: answerOf(question, work),
        Effort: `${counted(work.attempts, "attempt")}, ${counted(work.hints, "hint")}`,
        Marks: work.standing === "undecided" ? "" : marks,
      }),
    );
  });
  return make(
    "article",
    { class: "report" },
    make("style", {}, style),
    make("h1", {}, lesson.title),
    facts({
      Name: progress.name || "not given",
      Date: new Date().toLocaleString("en-GB", { dateStyle: "long", timeStyle: "short" }),
      Score: `${score} of ${most}`,
      Seed: String(lesson.seed),
      // Some of them may be answers.
      Values: finished ? listed(lesson.values) : "",
    }),
    ...sections,
    make(
      "footer",
      {},
      `Made by Saltus in the student's browser. With &seed=${lesson.seed} the lesson's link shows these values.`,
    ),
  );
}

export function saveReport(lesson: Lesson, progress: Progress): void {
  const policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";
  const head = make(
    "head",
    {},
    make("meta", { charset: "utf-8" }),
    make("meta", { "http-equiv": "Content-Security-Policy", content: policy }),
    make("meta", { name: "viewport", content: "width=device-width, initial-scale=1" }),
    make("title", {}, `Report: ${lesson.title}`),
  );
  const page = make("html", { lang: "en" }, head, make("body", {}, make("main", {}, reportOf(lesson, progress))));
  const words = `${lesson.title} ${progress.name}`.toLowerCase().match(/[\p{L}\d]+/gu) ?? [];
  const name = `${["report", ...words].join("-").slice(0, 100)}.html`;
  saveFile(new Blob([`<!doctype html>\n${page.outerHTML}`], { type: "text/html" }), name);
}

/** While the report is in the page, nothing else of that is printed. */
export function printReport(lesson: Lesson, progress: Progress): void {
  const report = reportOf(lesson, progress);
  document.querySelector("body > .report")?.remove();
  document.body.append(report);
  addEventListener("afterprint", () => report.remove(), { once: true });
  print();
}
