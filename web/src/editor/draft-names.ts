// What tells a draft from the others in their list.
import { name, titleOf } from "./words";

export interface DraftName {
  title: string;
  /** A line of its text. */
  line: string;
  lineCount: number;
}

const rate = new RegExp(`(?:^|;)\\s*(?:d(${name.source})/dt|(${name.source})['′])(?:\\(t\\))?\\s*=`, "gmu");

function headingOf(text: string): string {
  const variables = new Set([...text.matchAll(rate)].map(([, leibniz, primed]) => leibniz ?? primed));
  return titleOf(text) || (variables.size > 0 ? `Model of ${[...variables].slice(0, 6).join(", ")}` : "Untitled model");
}

/** Each text is shown by the line that the fewest of its namesakes have, and of those by a formula. */
export function namesOf(texts: string[], heading = headingOf): DraftName[] {
  const drafts = texts.map((text) => ({
    title: heading(text),
    lines: text.split("\n").flatMap((line) => line.trim().replace(/\s+/g, " ") || []),
  }));
  const holders = new Map<string, number>();
  for (const { title, lines } of drafts) {
    for (const line of new Set(lines)) holders.set(title + line, (holders.get(title + line) ?? 0) + 1);
  }
  return drafts.map(({ title, lines }) => {
    const rank = (line: string): number => (holders.get(title + line) ?? 0) + (/^[^#"]*=/.test(line) ? 0 : 0.5);
    const line = lines.reduce((best, next) => (rank(next) < rank(best) ? next : best), lines[0] ?? "");
    return { title, line, lineCount: lines.length };
  });
}
