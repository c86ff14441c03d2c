// The gallery and the page of each paper, as static HTML.
import { pageOf } from "../src/papers/figures";
import { cardList, figureCards, modelCard, typeset } from "./cards";
import { brand, siteLinks, wholePage } from "./frame";
import { type Html, html } from "./html";
import type { Paper, Shelf } from "./shelf";

function page(title: string, description: string, body: Html, script?: string): string {
  const allowed = "script-src 'self' 'wasm-unsafe-eval'; worker-src 'self' blob:";
  return wholePage(
    { title: `${title} · Saltus`, description, allowed, styles: ["page.css", "papers.css"], script },
    html`<body class="reading">
<header>
${brand}
${siteLinks}
</header>
<main>${body}</main>
</body>`,
  );
}

function tourLink({ name, toured }: Paper): Html | false {
  return toured && html`<a href="./#tour=${name}:1">Take the tour</a>`;
}

function paperSection(paper: Paper): Html {
  return html`<section id="${paper.name}">
<div class="heading">
<h2><a href="${pageOf(paper.name)}"><b>${paper.authors}</b> ${paper.title}</a></h2>
<p class="ways">${tourLink(paper)}<a href="${pageOf(paper.name)}">Captions</a><a href="${pageOf(paper.name)}#claims">Claims</a></p>
</div>
<p class="about">${typeset(paper.about)}</p>
${cardList(figureCards(paper), "brief")}
</section>`;
}

export function galleryPage({ papers, classics }: Shelf): string {
  const about =
    "The figures of the papers, computed afresh from their equations. Open one, and move its sliders to see what the printed page cannot show.";
  const shelf = html`<section id="classics">
<div class="heading"><h2>Classics and variants</h2></div>
<p class="about">Well-known systems, with jumps and without, and the papers’ other models.</p>
${cardList(classics.map(modelCard), "captioned")}
</section>`;
  return page(
    "Gallery",
    about,
    html`<h1>Gallery</h1>
<p class="about">${about}</p>
<nav class="ways" aria-label="Contents">${papers.map(({ name, authors }) => html`<a href="#${name}">${authors}</a>`)}${classics.length > 0 && html`<a href="#classics">Classics</a>`}</nav>
${papers.map(paperSection)}
${classics.length > 0 && shelf}`,
  );
}

export function paperPage(paper: Paper): string {
  const { name, authors, title, citation, about, note } = paper;
  const body = html`<h1>${title}</h1>
<p class="citation">${citation}</p>
<p class="about">${typeset(about)}</p>
<nav class="ways" aria-label="Contents">${tourLink(paper)}<a href="./#model=${name}">Open the model</a><a href="#figures">Figures</a><a href="#claims">Claims</a></nav>
<section id="figures">
<div class="heading"><h2>Figures</h2></div>
${cardList(figureCards(paper), "captioned")}
</section>
<section id="claims" data-model="${name}">
<div class="heading"><h2>Claims</h2></div>
<p id="tally" role="status"></p>
<p class="about">Your browser recomputes what the paper prints, and checks each result against an independent computation. A cause marked as likely is only our best guess. ${note && typeset(note)}</p>
<noscript>Recomputing the claims needs JavaScript.</noscript>
<table>
<thead><tr><th scope="col">Place</th><th scope="col">Claim</th><th scope="col">Printed</th><th scope="col">Ours</th><th scope="col" colspan="2">Outcome</th></tr></thead>
<tbody id="claim-rows"></tbody>
</table>
</section>`;
  return page(authors, about, body, "claims.js");
}
