import { make } from "./dom";

/** One line of type from the solver. A style indexes `styles`, as in internal/scene/text.go. */
export type Text = { text: string; style: number }[];

export const styles = [
  { tag: "span", slant: "normal", scale: 1, drop: 0 },
  { tag: "i", slant: "italic", scale: 1, drop: 0 },
  { tag: "sub", slant: "normal", scale: 0.72, drop: 0.2 },
  { tag: "sup", slant: "normal", scale: 0.72, drop: -0.4 },
] as const;

export function typeset(text: Text): HTMLElement[] {
  return text.map((span) => make(styles[span.style]?.tag ?? "span", {}, span.text));
}

/** Sets Unicode's raised and lowered digits as scripts, since the page's fonts lack them. */
export function scripted(plain: string): HTMLElement[] {
  const parts = plain.split(/([₀-₉₊₋]+|[⁰¹²³⁴-⁹⁺⁻]+)/);
  return typeset(
    parts.map((text, index) =>
      index % 2 === 0 ? { text, style: 0 } : { text: text.normalize("NFKC"), style: /[₀-₋]/.test(text) ? 2 : 3 },
    ),
  );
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
