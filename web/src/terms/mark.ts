// Marks terms of art in the page. What explains them is fetched when one is pressed.
import { make } from "../dom";
import { openCard } from "./card";
import { type Mention, mentions, type OwnWords, symbol } from "./vocabulary";

/** Nothing in these is a term, or could be pressed as one. */
const symbols =
  "i, sub, sup, math, code, pre, svg, a, label, select, textarea, summary, h1, h2, .term, [data-no-terms]";
const blocks = "p, li, th, td, h3, h4, dt, dd, div, figcaption";

/** What the page's model and its data are called. */
let ownWords: () => OwnWords | undefined = () => undefined;

export function spareOwnWords(source: () => OwnWords): void {
  ownWords = source;
}

/** The terms that some texts mention, each once. */
export function termsIn(texts: string[]): string[] {
  const own = ownWords();
  return [...new Set(texts.flatMap((text) => mentions(text, own).map(({ term }) => term)))];
}

/** Explains the first of some terms beside an element, and offers the others. */
export function explain(anchor: HTMLElement, terms: string[]): void {
  void openCard(anchor, terms, markTerms);
}

/**
 * Marks the first mention of each term within an element, except in formulas, code, links, headings, form
 * controls and whatever has `data-no-terms`. The page needs style/terms.css.
 */
export function markTerms(root: HTMLElement, except: string[] = []): void {
  const marked = [...root.querySelectorAll<HTMLElement>(".term")].map(({ dataset }) => dataset.term);
  const [seen, own] = [new Set([...except, ...marked]), ownWords()];
  for (const nodes of passages(root)) {
    const text = nodes.map((node) => (isSymbol(node, root) ? symbol.repeat(node.length) : node.data)).join("");
    const fresh = mentions(text, own).filter(({ term }) => !seen.has(term) && seen.add(term));
    // From the end, so that the places of the earlier ones hold.
    for (const mention of fresh.reverse()) mark(nodes, mention);
  }
}

function isSymbol(node: Text, root: HTMLElement): boolean {
  const holder = node.parentElement?.closest(symbols);
  return Boolean(holder && root.contains(holder));
}

/** The text nodes of each paragraph or cell. A term may run over several. */
function passages(root: HTMLElement): Iterable<Text[]> {
  const found = new Map<unknown, Text[]>();
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const node = walker.currentNode as Text;
    const block = node.parentElement?.closest(blocks);
    found.set(block, [...(found.get(block) ?? []), node]);
  }
  return found.values();
}

function mark(nodes: Text[], { term, from, to }: Mention): void {
  const range = new Range();
  let start = 0;
  for (const node of nodes) {
    const end = start + node.length;
    if (start <= from && from < end) range.setStart(node, from - start);
    if (start < to && to <= end) range.setEnd(node, to - start);
    start = end;
  }
  const element = pressable(term);
  const control = range.startContainer.parentElement?.closest("button");
  if (control) {
    // A button cannot hold another, so a question mark follows it.
    element.classList.add("beside");
    element.ariaLabel = `Explain “${range}”`;
    control.after(element);
    return;
  }
  element.append(range.extractContents());
  range.insertNode(element);
}

/** A real button could not break across lines. */
function pressable(term: string): HTMLElement {
  const element = make("span", {
    class: "term",
    role: "button",
    tabindex: "0",
    "aria-haspopup": "dialog",
    "data-term": term,
  });
  const press = (event: Event): void => {
    // The row of a table has a meaning of its own for a click.
    event.stopPropagation();
    event.preventDefault();
    explain(element, [term]);
  };
  element.addEventListener("click", press);
  element.addEventListener("keydown", (event) => ["Enter", " "].includes(event.key) && press(event));
  return element;
}
