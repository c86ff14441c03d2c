// Fences that hold a whole model or a link. They can be plotted and opened.
import { deflateRawSync } from "node:zlib";
import type Token from "markdown-it/lib/token.mjs";
import { type Html, html } from "../gallery/html";
import { linkCode, modelCode } from "./code";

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

/** The link that a piece of code within a line holds, if it is a whole one and no pattern such as #model=NAME. */
export function fragmentIn({ type, content }: Token): string | undefined {
  return type === "code_inline" && /^#(model|set|tour|figure)=[a-z][^\s…]*$/.test(content) ? content : undefined;
}

/** The example of a fence. One that directly follows a wrong one is its mended form. */
export function exampleFigure(tokens: Token[], index: number): Html | undefined {
  const [before, example, after] = [-1, 0, 1].map((step) => tokens[index + step]).map((it) => it && exampleIn(it));
  if (!example) return undefined;
  const { kind, text, link } = example;
  const wrong = before?.kind === "wrong" ? before : undefined;
  const caption = kind === "wrong" ? "Wrong" : wrong && "Mended";
  const code = kind === "link" ? linkCode(text) : modelCode(text, (kind === "wrong" ? after : wrong)?.text);
  const actions = html`<div class="actions"><a class="action" href="./${link}">Open in Saltus</a></div>`;
  return html`<figure class="example ${kind}">${caption && html`<figcaption>${caption}</figcaption>`}${code}${kind !== "wrong" && actions}</figure>\n`;
}
