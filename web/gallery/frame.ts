// What the static pages of the gallery and the manual have in common.
import { type Html, html } from "./html";

interface Head {
  title: string;
  description: string;
  /** What the page may do besides loading the site's own files. */
  allowed: string;
  styles: string[];
  script?: string;
}

export const brand = html`<a class="brand" href="./"><img src="icon.svg" alt="" width="26" height="26">Saltus</a>`;

export const siteLinks = html`<nav aria-label="Site"><a href="lesson.html">Lessons</a><a href="manual.html">Manual</a><a href="gallery.html">Gallery</a><a href="./">Laboratory</a></nav>`;

export function wholePage({ title, description, allowed, styles, script }: Head, body: Html): string {
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'self'; ${allowed}; object-src 'none'; base-uri 'none'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<meta name="description" content="${description}">
<title>${title}</title>
<link rel="icon" href="icon.svg">
${styles.map((style) => html`<link rel="stylesheet" href="${style}">\n`)}${script && html`<script type="module" src="${script}"></script>`}
</head>
${body}
</html>
`.markup;
}
