// A figure or a model as the gallery shows it.
import { writeLink } from "../src/link";
import { linkTo, nameOf } from "../src/papers/figures";
import { captionSpans } from "../src/papers/spans";
import { type Html, html } from "./html";
import type { Entry, Paper } from "./shelf";
import { size } from "./size";
import type { Thumbnail } from "./thumbnails";

export const illustrated = process.env.SALTUS_THUMBNAILS !== "0";

export interface Card extends Thumbnail {
  id?: string;
  label?: string;
  title: string;
  caption?: string;
}

export function figureCards({ name, figures }: Paper): Card[] {
  return figures.map((figure) => ({
    ...figure,
    id: `figure-${figure.id}`,
    label: nameOf(figure),
    link: linkTo(name, figure),
    path: `papers/${name}/${figure.id}`,
  }));
}

export function modelCard({ name, title, about }: Entry): Card {
  return { title, caption: about, link: writeLink({ model: name }), path: `classics/${name}` };
}

export function typeset(text: string): Html[] {
  return captionSpans(text).map(({ text, tag }) => (tag ? html`<${tag}>${text}</${tag}>` : html`${text}`));
}

function picture(path: string): Html {
  return html`<picture>
<source srcset="${path}-dark.webp" media="(prefers-color-scheme: dark)">
<img src="${path}-light.webp" alt="" width="${size.width}" height="${size.height}" loading="lazy">
</picture>`;
}

export function cardList(cards: Card[], kind: "brief" | "captioned"): Html {
  const items = cards.map(
    ({ id, label, title, caption, link, path }) => html`<li${kind === "captioned" && id && html` id="${id}"`}>
<a href="./${link}">${illustrated && picture(path)}<h3>${label && html`<b>${label}</b> `}${typeset(title)}</h3></a>
${kind === "captioned" && caption && html`<p>${typeset(caption)}</p>`}
</li>`,
  );
  return html`<ul class="cards ${kind}">${items}</ul>`;
}
