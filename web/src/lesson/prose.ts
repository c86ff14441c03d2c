// A lesson's Markdown as elements. It runs nothing and fetches nothing.
import { make } from "../dom";
import { markdown } from "../markdown";
import { markTerms } from "../terms/mark";

// The other replacements would turn (c) and (r) into signs.
const parser = markdown().set({ typographer: true }).disable("replacements");
const { escapeHtml } = parser.utils;

// Any other picture would tell its host who reads the lesson.
parser.renderer.rules.image = (tokens, index) => {
  const [address, words] = [tokens[index]?.attrGet("src") ?? "", tokens[index]?.content ?? ""].map(escapeHtml);
  return address?.startsWith("data:")
    ? `<img src="${address}" alt="${words}">`
    : `<a href="${address}">${words || address}</a>`;
};

/** A line may break after any formula, which would leave its full stop alone on the next. */
function keepPunctuation(formula: Element): void {
  const next = formula.nextSibling;
  const marks = next instanceof Text ? /^[.,;:?!)]+/.exec(next.data)?.[0] : undefined;
  if (!marks) return;
  const together = make("span", { style: "white-space: nowrap" }, marks);
  (next as Text).deleteData(0, marks.length);
  formula.replaceWith(together);
  together.prepend(formula);
}

function filled(element: HTMLElement, markup: string): HTMLElement {
  element.innerHTML = markup;
  for (const formula of element.querySelectorAll('math:not([display="block"])')) keepPunctuation(formula);
  // A course platform's frame must stay on the lesson.
  for (const link of element.querySelectorAll("a"))
    if (!/^(lesson\.html)?(#|$)/.test(link.getAttribute("href") ?? ""))
      Object.assign(link, { target: "_blank", rel: "noreferrer" });
  return element;
}

export function prose(text: string, className = "text"): HTMLElement {
  const element = filled(make("div", { class: className }), parser.render(text));
  for (const table of element.querySelectorAll("table")) {
    const scroller = make("div", { class: "scroller" });
    table.replaceWith(scroller);
    scroller.append(table);
  }
  return element;
}

export function phrase(text: string): HTMLElement {
  return filled(make("span"), parser.renderInline(text));
}

/** Lets the first mention of each term of art in some texts open its explanation. */
export function explainTerms(root: HTMLElement): void {
  const seen: string[] = [];
  for (const text of root.querySelectorAll<HTMLElement>(".text")) {
    markTerms(text, seen);
    seen.push(...[...text.querySelectorAll<HTMLElement>(".term")].map(({ dataset }) => dataset.term ?? ""));
  }
}

/** A link to a heading must not change the address, which names the lesson. */
export function followHeadingLinks(root: HTMLElement): void {
  const slug = (text: string): string => text.toLowerCase().replace(/[^\p{L}\d]/gu, "");
  root.addEventListener("click", (event) => {
    const anchor = /^#([^=]+)$/.exec((event.target as Element).closest("a")?.getAttribute("href") ?? "")?.[1];
    if (!anchor) return;
    event.preventDefault();
    const wanted = slug(parser.normalizeLinkText(anchor));
    [...root.querySelectorAll("h1, h2, h3, h4")]
      .find(({ textContent }) => slug(textContent) === wanted)
      ?.scrollIntoView();
  });
}

/** Lets whatever is too wide for the page, such as a line with a long formula, be scrolled, by the keyboard too. */
export function reachWideParts(root: HTMLElement): void {
  const parts = [...root.querySelectorAll('.text > *, .choice label, pre, .scroller, math[display="block"]')];
  const wide = new Set(parts.filter((part) => part.scrollWidth > part.clientWidth + 1));
  for (const part of parts) {
    part.classList.toggle("too-wide", wide.has(part));
    if (wide.has(part)) part.setAttribute("tabindex", "0");
    else part.removeAttribute("tabindex");
  }
}
