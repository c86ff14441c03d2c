// A page's tokens as HTML.
import Token from "markdown-it/lib/token.mjs";
import { Html, html } from "../gallery/html";
import { markdown } from "../src/markdown";
import { plainCode } from "./code";
import { exampleFigure } from "./examples";
import { prepareTables } from "./tables";

const { renderer, options } = markdown();

renderer.rules.fence = (tokens, index) =>
  (exampleFigure(tokens, index) ?? plainCode(tokens[index]?.content ?? "")).markup;

// A heading is a link to itself, for passing on.
renderer.rules.heading_open = (tokens, index) => {
  const anchor = html`<a class="anchor" href="#${tokens[index]?.attrGet("id") ?? ""}">`;
  return renderer.renderToken(tokens, index, options) + (tokens[index]?.tag === "h1" ? "" : anchor.markup);
};
renderer.rules.heading_close = (tokens, index) =>
  (tokens[index]?.tag === "h1" ? "" : "</a>") + renderer.renderToken(tokens, index, options);

/** In pixels. */
const smallPicture = 300;

/** Marks each paragraph that is followed by a small picture, so that the two can stand side by side. */
function pairPictures(tokens: Token[]): Token[] {
  const isSmallPicture = (inline?: Token): boolean =>
    inline?.children?.length === 1 && Number(inline.children[0]?.attrGet("width") ?? Infinity) <= smallPicture;
  // A paragraph is three tokens.
  const startsPair = (index: number): boolean =>
    tokens[index]?.type === "paragraph_open" && isSmallPicture(tokens[index + 4]);
  const opening = Object.assign(new Token("pair_open", "div", 1), { attrs: [["class", "illustrated"]] });
  const closing = new Token("pair_close", "div", -1);
  return tokens.flatMap((token, index) => {
    if (startsPair(index)) return [opening, token];
    return startsPair(index - 5) ? [token, closing] : [token];
  });
}

export function render(tokens: Token[]): Html {
  prepareTables(tokens);
  return new Html(renderer.render(pairPictures(tokens), options, {}));
}
