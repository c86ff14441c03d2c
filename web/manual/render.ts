// A page's tokens as HTML.
import type Token from "markdown-it/lib/token.mjs";
import { Html, html } from "../gallery/html";
import { markdown } from "../src/markdown";
import { exampleFigure, exampleIn } from "./examples";
import { prepareTables } from "./tables";

const { renderer, options } = markdown();

renderer.rules.fence = renderer.rules.code_block = (tokens, index) => {
  const token = tokens[index];
  const example = token && exampleIn(token);
  // It may scroll sideways, which the keyboard must be able to do.
  return (example ? exampleFigure(example) : html`<pre tabindex="0"><code>${token?.content}</code></pre>\n`).markup;
};

// A heading is a link to itself, for passing on.
renderer.rules.heading_open = (tokens, index) => {
  const anchor = html`<a class="anchor" href="#${tokens[index]?.attrGet("id") ?? ""}">`;
  return renderer.renderToken(tokens, index, options) + (tokens[index]?.tag === "h1" ? "" : anchor.markup);
};
renderer.rules.heading_close = (tokens, index) =>
  (tokens[index]?.tag === "h1" ? "" : "</a>") + renderer.renderToken(tokens, index, options);

export function render(tokens: Token[]): Html {
  prepareTables(tokens);
  return new Html(renderer.render(tokens, options, {}));
}
