// The manual's front page and its other pages, as static HTML.
import { brand, siteLinks, wholePage } from "../gallery/frame";
import { type Html, html } from "../gallery/html";
import type { Entry, Group } from "./contents";
import { addressOf, type Document, plainText } from "./document";
import { render } from "./render";

/** With more headings, an outline leaves out the subsections. */
const longestOutline = 45;

const search = html`<form id="manual-search" role="search" action="manual.html">
<input type="search" name="q" aria-label="Search the manual" placeholder="Search the manual" autocomplete="off" autocapitalize="none" spellcheck="false">
</form>`;

const found = html`<section id="manual-found" class="prose" aria-label="Search results"></section>`;

function frame({ tokens }: Document, title: string, body: Html): string {
  const opening = tokens[tokens.findIndex(({ type }) => type === "paragraph_open") + 1];
  const description = plainText(opening).replace(/(?<=\.) .*/, "");
  return wholePage(
    { title, description, allowed: "style-src 'self' 'unsafe-inline'", styles: ["manual.css"], script: "manual.js" },
    html`<body>
<header class="masthead">
${brand}
<a class="skip" href="#manual-main">Skip to the text</a>
${siteLinks}
</header>
${body}
</body>`,
  );
}

export function frontPage(contents: Document, groups: Group[]): string {
  const firstGroup = contents.tokens.findIndex(({ tag }) => tag === "h2");
  const item = ({ page, title, about }: Entry): Html =>
    html`<li><a href="${addressOf(page)}"><span class="title">${title}</span> <span class="about">${about}</span></a></li>\n`;
  const body = html`<main id="manual-main" class="front prose">
${render(contents.tokens.slice(0, firstGroup))}${search}
${found}
<div class="contents">${groups.map(({ title, entries }) => html`<section><h2>${title}</h2><ul>${entries.map(item)}</ul></section>\n`)}</div>
</main>`;
  return frame(contents, `${contents.title} · Saltus`, body);
}

function pageList(current: Document, groups: Group[]): Html {
  const item = ({ page, title }: Entry): Html =>
    html`<li><a href="${addressOf(page)}"${page === current && html` aria-current="page"`}>${title}</a></li>`;
  const group = ({ title, entries }: Group): Html =>
    html`<details${entries.some(({ page }) => page === current) && " open"}><summary>${title}</summary><ul>${entries.map(item)}</ul></details>\n`;
  return html`<nav class="pages" aria-label="Pages">${groups.map(group)}</nav>`;
}

function outline({ headings }: Document): Html | false {
  const deepest = headings.length > longestOutline ? 2 : 3;
  const items = headings
    .filter(({ level }) => level > 1 && level <= deepest)
    .map(({ id, text, level }) => html`<li class="level-${level}"><a href="#${id}">${text}</a></li>`);
  return (
    items.length > 1 &&
    html`<nav class="outline" aria-label="On this page"><details><summary>On this page</summary><ul>${items}</ul></details></nav>`
  );
}

function onward(current: Document, groups: Group[]): Html {
  const entries = groups.flatMap(({ entries }) => entries);
  const place = entries.findIndex(({ page }) => page === current);
  const link = (entry: Entry | undefined, rel: string, label: string): Html | undefined =>
    entry && html`<a href="${addressOf(entry.page)}" rel="${rel}"><span>${label}</span> ${entry.title}</a>`;
  return html`<nav class="onward" aria-label="Onward">${link(entries[place - 1], "prev", "Previous")}${link(entries[place + 1], "next", "Next")}</nav>`;
}

export function textPage(page: Document, groups: Group[]): string {
  const body = html`<div class="sheet">
<div class="side">${search}
${pageList(page, groups)}</div>
${outline(page)}
<main id="manual-main">
${found}
<article class="prose">
${render(page.tokens)}</article>
${onward(page, groups)}
</main>
</div>`;
  return frame(page, `${page.title} · Saltus manual`, body);
}
