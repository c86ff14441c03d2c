// The card that explains a term, beside the word that was pressed.
import { button, make } from "../dom";
import { download } from "../download";

/** An entry of docs/glossary.md, as web/build/terms.mjs packs it. */
interface Entry {
  title: string;
  text: string;
  alt: string;
  svg: string;
}

/** Marks the terms within an element, but for some. */
type Marker = (root: HTMLElement, except: string[]) => void;

type Glossary = Record<string, Entry>;

/** Between the card and the word or the window's edge, in pixels. */
const gap = 8;

let glossary: Promise<Glossary | undefined> | undefined;
let card: Card | undefined;

async function load(): Promise<Glossary | undefined> {
  try {
    return JSON.parse(await (await download("terms.json")).text());
  } catch {
    // The next press tries again.
    glossary = undefined;
    return undefined;
  }
}

export async function openCard(anchor: HTMLElement, terms: string[], mark: Marker): Promise<void> {
  glossary ??= load();
  // A term within the card takes the place of the one that is shown.
  if (!card?.dialog.contains(anchor)) {
    card?.dialog.close();
    card = new Card(anchor, mark);
  }
  const own = card;
  own.fill(await glossary, terms);
}

/** It is modal, so that the tap that dismisses it does not also act on a plot. */
class Card {
  readonly dialog = make("dialog", { class: "term-card", "aria-labelledby": "term-title" });
  private readonly title = make("h2", { id: "term-title" }, "Glossary");
  private readonly others = make("div", { class: "others", role: "group", "aria-label": "Terms in this plot" });
  private readonly words = make("div", { class: "entry", "aria-live": "polite" }, make("p", {}, "Loading…"));
  private readonly link = make("a", { href: "manual-glossary.html", target: "_blank", rel: "noopener" }, "Glossary");
  private readonly word: DOMRect;

  constructor(
    anchor: HTMLElement,
    private readonly mark: Marker,
  ) {
    const { dialog } = this;
    const close = button("×", () => dialog.close(), { class: "close", "aria-label": "Close" });
    const head = make("div", { class: "head" }, this.title, this.link, close);
    const body = make("div", { class: "body", tabindex: "-1", autofocus: "" }, this.others, head, this.words);
    const home = anchor.closest("[id], figure");
    this.word = anchor.getBoundingClientRect();
    dialog.append(body);
    dialog.addEventListener("click", (event) => event.target === dialog && this.dismissAt(event));
    dialog.addEventListener("close", () => {
      dialog.remove();
      // A verdict may have been written anew meanwhile.
      const twin = home?.querySelector<HTMLElement>(`[data-term="${anchor.dataset.term}"]`);
      if (document.activeElement === document.body)
        (anchor.isConnected ? anchor : twin)?.focus({ preventScroll: true });
    });
    document.body.append(dialog);
    const scrolled = { left: scrollX, top: scrollY };
    // Until it is placed, focusing it must not move the page.
    dialog.style.top = `${scrollY}px`;
    dialog.showModal();
    scrollTo(scrolled);
    this.place();
  }

  fill(entries: Glossary | undefined, terms: string[]): void {
    const [first] = terms;
    if (!entries || !first) {
      const excuse = entries
        ? "This plot shows no special terms at present."
        : "The explanation could not be loaded. Check the connection, and try again.";
      this.words.replaceChildren(make("p", {}, excuse));
    } else {
      const chip = (term: string): HTMLElement =>
        button(entries[term]?.title ?? term, () => this.show(entries, term), { class: "chip", "data-term": term });
      if (terms.length > 1) this.others.replaceChildren(...terms.map(chip));
      this.show(entries, first);
    }
    this.place();
  }

  private show(entries: Glossary, term: string): void {
    const entry = entries[term];
    if (!entry) return;
    const src = `data:image/svg+xml,${encodeURIComponent(entry.svg)}`;
    const focused = this.words.contains(document.activeElement);
    this.title.textContent = entry.title;
    this.link.hash = term;
    this.words.replaceChildren(
      make("p", {}, entry.text),
      make("img", { src, alt: entry.alt, width: "260", height: "130" }),
    );
    this.mark(this.words, [term]);
    for (const chip of this.others.querySelectorAll("button")) chip.ariaPressed = String(chip.dataset.term === term);
    if (focused) this.words.parentElement?.focus({ preventScroll: true });
    this.keepInSight(this.dialog.getBoundingClientRect().top);
  }

  /** Under the word if there is room, and else over it. */
  private place(): void {
    const { width, height } = this.dialog.getBoundingClientRect();
    const { left, top, bottom } = this.word;
    const room = document.documentElement.clientWidth - width - gap;
    this.dialog.style.left = `${scrollX + Math.max(Math.min(left - 2 * gap, room), gap)}px`;
    const over = bottom + height + 2 * gap > innerHeight && top > innerHeight - bottom;
    this.keepInSight(over ? top - gap - height : bottom + gap);
  }

  private keepInSight(top: number): void {
    const room = innerHeight - this.dialog.offsetHeight - gap;
    this.dialog.style.top = `${scrollY + Math.max(Math.min(top, room), gap)}px`;
  }

  /** A press on another term opens that at once. */
  private dismissAt({ clientX, clientY }: MouseEvent): void {
    this.dialog.close();
    document.elementFromPoint(clientX, clientY)?.closest<HTMLElement>(".term")?.click();
  }
}
