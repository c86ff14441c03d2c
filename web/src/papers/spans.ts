// Setting the plain text of captions and claims.
import { make } from "../dom";

export interface Span {
  text: string;
  tag?: "i" | "sub";
}

/** Lowers the digits of "h₂", which the page's typeface lacks, and keeps "q = 3" and "Figure 2" on one line. */
export function plainSpans(text: string): Span[] {
  return text
    .replace(/ ([=≈]) /g, "\u00a0$1\u00a0")
    .replace(/\b(Figure|Section|Theorem|Example|Remark) (?=\d)/g, "$1\u00a0")
    .split(/([₀-₉]+)/)
    .map((part, index) => (index % 2 === 1 ? { text: part.normalize("NFKC"), tag: "sub" } : { text: part }));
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
