// What the Insert buttons write, and where. A new block is about the model that the lesson last spoke of.
import type { Description } from "../../generated";
import { firstModel } from "../../state";
import { written } from "../arithmetic";
import type { Question } from "../lesson";
import { describe, type Solver } from "../marking";
import { outline, type Part, questionKinds } from "../outline";
import { parseLesson } from "../parse";
import { fence, freeName, plotCaption } from "./plot-text";

export interface Skeleton {
  block: string;
  /** The words that the writer will want to replace first. */
  selected: string;
}

function partsOf(text: string): Part[] {
  return outline(
    text.split("\n").map((text, index) => ({ text, number: index + 1 })),
    [],
  );
}

/** The line after which a block may go: the end of the paragraph or the block at the cursor. */
export function insertionLine(text: string, cursor: number): number {
  const lines = text.split("\n");
  const frontMatterEnd = lines.findIndex((line, index) => index > 0 && line.trim() === "---") + 1;
  // That is where the cursor stands before anything is typed.
  if (cursor <= frontMatterEnd) return lines.length;
  const parts = partsOf(text);
  const index = parts.findLastIndex(({ line }) => line <= cursor);
  const end = (parts[index + 1]?.line ?? lines.length + 1) - 1;
  const blank = parts[index]?.lines.find(({ text, number }) => number >= cursor && !text.trim());
  return parts[index]?.kind === "prose" && blank ? blank.number : end;
}

/** The lines that give the model and its values in the nearest block above, as they are written there. */
function settingAbove(text: string, line: number): string[] {
  for (const { kind, name, lines } of partsOf(text)
    .filter((part) => part.line <= line)
    .reverse()) {
    if (kind === "model") return [`model: ${name}`];
    const keys = lines.map(({ text }) => text.trim()).filter((text) => /^(model|set|init|until)\s*:/.test(text));
    if (["plot", ...questionKinds].includes(kind) && keys.some((key) => key.startsWith("model"))) return keys;
  }
  return [`model: ${firstModel}`];
}

export function plotSkeleton(text: string, line: number): Skeleton {
  const keys = [...settingAbove(text, line), "view: series", `title: ${plotCaption}`];
  return { block: fence("plot", keys.join("\n")), selected: plotCaption };
}

/** Nothing if the model has a fault. The skeleton then has names that must be replaced. */
async function described(text: string, keys: string[], solver: Solver): Promise<Description | undefined> {
  const last = parseLesson(`${text}\n\n${fence("plot", keys.join("\n"))}`, 1).blocks.at(-1);
  return last?.kind === "plot" ? describe(last.setting, solver).catch(() => undefined) : undefined;
}

const help = "::: hint\nA first step.\n:::\n\n::: solution\nThe reasoning.\n:::";

export async function questionSkeleton(
  kind: Question["kind"],
  text: string,
  line: number,
  solver: Solver,
): Promise<Skeleton> {
  const setting = settingAbove(text, line);
  const model = await described(text, setting, solver);
  const { name: x = "x", start = 1 } = model?.states[0] ?? {};
  const slider = model?.defaults.controls?.[0] ?? model?.parameters.at(-1)?.name ?? "a";
  const level = written(start || 1, 2);
  const { keys, prompt, more } = {
    predict: {
      keys: ["view: series"],
      prompt: `Where is $${x}$ at the end of the run?`,
      more: [`- [ ] Above ${level}. {when final.${x} > ${level}}\n- [ ] At or below ${level}. {otherwise}`],
    },
    number: {
      keys: ["view: series", `answer: highest.${x}`, "within: 2%"],
      prompt: `What is the highest value that $${x}$ reaches?`,
      more: [],
    },
    goal: {
      keys: ["view: series", `controls: ${slider}`, `goal: final.${x} < ${written((start || 1) / 2, 2)}`],
      prompt: "Move the slider until the goal is met.",
      more: [],
    },
  }[kind];
  const head = [`::: ${kind} ${freeName(text, ":::+\\s*\\w+", "question")}`, ...setting, ...keys].join("\n");
  return { block: `${[head, prompt, ...more, help].join("\n\n")}\n:::`, selected: prompt };
}
