import { writeLink } from "../link";
import type { State } from "../state";

function quoted(text: string): string {
  const entities: Record<string, string> = { "&": "&amp;", '"': "&quot;", "<": "&lt;", ">": "&gt;" };
  return `"${text.replace(/[&"<>]/g, (char) => entities[char] ?? char).replace(/\s+/g, " ")}"`;
}

export function embedAddress(state: State): string {
  return new URL(`embed.html${writeLink({ ...state, embed: true })}`, location.href).href;
}

export function iframeLine(state: State, title: string, height: number): string {
  const attributes = `title=${quoted(title)} loading="lazy" width="100%" height="${height}" style="border: 0"`;
  return `<iframe src=${quoted(embedAddress(state))} ${attributes}></iframe>`;
}

/** A model's text stays packed, which no Markdown can mangle. */
export function elementLines(state: State, title: string): string {
  const keys = new Map<string, string[]>();
  for (const [name, value] of new URLSearchParams(writeLink({ ...state, embed: undefined }).slice(1)))
    if (name !== "v") keys.set(name, [...(keys.get(name) ?? []), value]);
  const attributes = [...keys].map(([name, values]) => `${name}=${quoted(values.join(";"))}`);
  return [
    `<script src=${quoted(new URL("saltus-plot.js", location.href).href)} defer></script>`,
    `<saltus-plot title=${quoted(title)} ${attributes.join(" ")}></saltus-plot>`,
  ].join("\n");
}
