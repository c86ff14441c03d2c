// Setting the plain text of captions and claims.
import { make } from "../dom";
import { scriptSpans, styles } from "../text";

export interface Span {
  text: string;
  tag?: (typeof styles)[number]["tag"];
}

/** Lowers the digit of "h₂", and keeps "q = 3" and "Figure 2" on one line. */
export function plainSpans(plain: string): Span[] {
  const joined = plain
    .replace(/ ([=≈]) /g, "\u00a0$1\u00a0")
    .replace(/\b(Figure|Section|Theorem|Example|Remark) (?=\d)/g, "$1\u00a0");
  return scriptSpans(joined).map(({ text, style }) => ({ text, tag: style === 0 ? undefined : styles[style]?.tag }));
}

/** A caption also has *symbols* in italics. */
export function captionSpans(text: string): Span[] {
  return text
    .split(/\*([^*\s]+)\*/)
    .flatMap((part, index): Span[] => (index % 2 === 1 ? [{ text: part, tag: "i" }] : plainSpans(part)));
}

export function nodesOf(spans: Span[]): (Node | string)[] {
  return spans.map(({ text, tag }) => (tag ? make(tag, {}, text) : text));
}
