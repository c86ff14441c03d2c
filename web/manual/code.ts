// Code as lines that can wrap, with a model's text coloured as in the editor.
import { highlightCode } from "@lezer/highlight";
import { type Html, html } from "../gallery/html";
import { colours, tokens } from "../src/editor/language";

function line(content: Html[], changed = false): Html {
  return html`<span class="line${changed && " changed"}">${content}\n</span>`;
}

function coloured(text: string): Html[] {
  const parts: Html[] = [];
  const put = (code: string, classes: string): void => {
    parts.push(classes ? html`<span class="${classes}">${code}</span>` : html`${code}`);
  };
  highlightCode(text, tokens.parser.parse(text), colours, put, () => {});
  return parts;
}

/** The lines that `other` lacks are marked. */
export function modelCode(text: string, other = text): Html {
  const shared = other.split("\n");
  return html`<pre><code>${text.split("\n").map((row) => line(coloured(row), !shared.includes(row)))}</code></pre>`;
}

export function linkCode(link: string): Html {
  return html`<pre><code>${line(link.split(/(?=&)/).map((part) => html`${part}<wbr>`))}</code></pre>`;
}

/** A browser would break a line after any hyphen. */
function withWholeFlags(command: string): Html[] {
  return command
    .split(/(--[\w-]+)/)
    .map((part, index) => (index % 2 ? html`<span class="flag">${part}</span>` : html`${part}`));
}

/** Commands wrap. Other code keeps its columns and scrolls, which the keyboard must be able to do. */
export function plainCode(text: string): Html {
  const rows = text.trimEnd().split("\n");
  const isCommands = rows.every((row) => /^[a-z.]/.test(row)) && rows.some((row) => row.startsWith("saltus "));
  return isCommands
    ? html`<pre><code>${rows.map((row) => line(withWholeFlags(row)))}</code></pre>\n`
    : html`<pre tabindex="0"><code>${text}</code></pre>\n`;
}
