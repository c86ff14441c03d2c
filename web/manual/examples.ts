// Fences that hold a whole model or a link. They are coloured as in the editor, and can be plotted and opened.
import { deflateRawSync } from "node:zlib";
import { highlightCode } from "@lezer/highlight";
import type Token from "markdown-it/lib/token.mjs";
import { type Html, html } from "../gallery/html";
import { colours, tokens } from "../src/editor/language";

export interface Example {
  /** `wrong` is a model with an error or a warning, which is shown but not offered. */
  kind: "model" | "wrong" | "link";
  text: string;
  /** The fragment that opens it. */
  link: string;
}

/** Reads a fence that opens with `saltus`, `saltus KEYS-OF-A-LINK`, `saltus wrong` or `saltus-link`. */
export function exampleIn({ type, info, content }: Token): Example | undefined {
  const [language, keys] = info.trim().split(/\s+/);
  const text = content.trimEnd();
  if (type !== "fence") return undefined;
  if (language === "saltus-link") return { kind: "link", text, link: text };
  if (language !== "saltus") return undefined;
  const link = `#v=1&src=${deflateRawSync(content).toString("base64url")}`;
  return keys === "wrong"
    ? { kind: "wrong", text, link }
    : { kind: "model", text, link: keys ? `${link}&${keys}` : link };
}

function coloured(text: string): Html[] {
  const parts: Html[] = [];
  const put = (code: string, classes: string): void => {
    parts.push(classes ? html`<span class="${classes}">${code}</span>` : html`${code}`);
  };
  highlightCode(text, tokens.parser.parse(text), colours, put, () => put("\n", ""));
  return parts;
}

/** `before` is the example just above it, if there is one. */
export function exampleFigure({ kind, text, link }: Example, before?: Example): Html {
  const actions = html`<div class="actions"><a class="action" href="./${link}">Open in Saltus</a></div>`;
  const code = kind === "link" ? text : coloured(text);
  const caption = kind === "wrong" ? "Wrong" : before?.kind === "wrong" && "Mended";
  return html`<figure class="example ${kind}">${caption && html`<figcaption>${caption}</figcaption>`}<pre><code>${code}</code></pre>${kind !== "wrong" && actions}</figure>\n`;
}
