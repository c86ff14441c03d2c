import { make } from "./dom";
import { scripts, type Text } from "./generated";

export type { Text };

/** A span's style indexes these. */
export const styles = [
  { tag: "span", slant: "normal", scale: 1, drop: 0 },
  { tag: "i", slant: "italic", scale: 1, drop: 0 },
  { tag: "sub", slant: "normal", scale: 0.72, drop: 0.2 },
  { tag: "sup", slant: "normal", scale: 0.72, drop: -0.4 },
] as const;

export function typeset(text: Text): HTMLElement[] {
  return text.map((span) => make(styles[span.style]?.tag ?? "span", {}, span.text));
}

/**
 * Parts a text at Unicode's raised and lowered signs, which the page's fonts lack. It is for texts
 * that Go must keep plain or never sees, and follows the table of Go's typesetter.
 */
export function scriptSpans(plain: string): Text {
  const spans: Text = [];
  for (const sign of plain) {
    const { text, style } = scripts[sign] ?? { text: sign, style: 0 };
    const last = spans.at(-1);
    if (last?.style === style) last.text += text;
    else spans.push({ text, style });
  }
  return spans;
}

export function scripted(plain: string): HTMLElement[] {
  return typeset(scriptSpans(plain));
}

/** Gives a message from the solver a capital and a full stop, unless it begins with a symbol. */
export function sentence(message: string): string {
  const capitalized = message.replace(
    /^(?:[a-z]{2,}|a(?= [a-z]{3}))\b/,
    (word) => word.charAt(0).toUpperCase() + word.slice(1),
  );
  return /[.?!]$/.test(capitalized) ? capitalized : `${capitalized}.`;
}

export function messageOf(error: unknown): string {
  return sentence(error instanceof Error ? error.message : String(error));
}

/** Reads a decimal number, and nothing else that JavaScript would take for one. */
export function parseNumber(text: string): number | undefined {
  const plain = text.trim().replaceAll("−", "-");
  const value = Number(plain);
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain) && Number.isFinite(value) ? value : undefined;
}
