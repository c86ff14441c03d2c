// The cards on the shelf: built-in models, the reader's drafts, and a blank one.
import { button, make } from "../dom";
import { namesOf } from "../editor/draft-names";
import { type Draft, Drafts } from "../editor/drafts";
import { addressOf } from "../fetch-file";
import { writeLink } from "../link";
import type { State } from "../state";
import { type Contents, pictureOf, pictureSize } from "./contents";
import type { Searchable } from "./search";

export interface Card extends Searchable {
  topics: string[];
  element: HTMLElement;
}

interface Label {
  id: string;
  title: string;
  line: string;
  authors?: string;
}

export const ownTopic = "Your own";

/** It only reads. The editor has the one that writes. */
const drafts = new Drafts(() => undefined);
const day = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium" });

/** The title names the card, and the rest describes it. */
function fill(card: HTMLElement, face: Node | string, { id, title, line, authors }: Label): HTMLElement {
  card.classList.add("card");
  card.setAttribute("aria-labelledby", `${id}-title`);
  card.setAttribute("aria-describedby", `${id}-line`);
  const about = make("span", { id: `${id}-line` }, line, " ", authors ? make("small", {}, authors) : "");
  card.append(face, make("b", { id: `${id}-title` }, title), about);
  return card;
}

function picture(name: string): HTMLElement {
  const address = (theme: string): string => addressOf(`${pictureOf(name)}-${theme}.webp`).href;
  const [width, height] = [String(pictureSize.width), String(pictureSize.height)];
  const image = make("img", { alt: "", width, height, loading: "lazy" });
  const dark = make("source", { srcset: address("dark"), media: "(prefers-color-scheme: dark)" });
  const element = make("picture", { class: "face" }, dark, image);
  // Outside its picture, the image would fetch the light file in the dark too.
  image.src = address("light");
  return element;
}

/** They are links, so that one can be opened in a new tab. */
export function modelCards({ models, illustrated }: Contents, state: State, choose: (name: string) => void): Card[] {
  return models.map(({ name, title, authors, topics, line, words }) => {
    const link = make("a", { href: writeLink({ model: name, hide: state.hide }), "data-model": name });
    if (name === state.model) link.setAttribute("aria-current", "true");
    link.addEventListener("click", (event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      choose(name);
    });
    const element = fill(link, illustrated ? picture(name) : "", { id: `shelf-${name}`, title, line, authors });
    return { name: `${title} ${authors ?? ""}`, text: [name, line, words, ...topics].join(" "), topics, element };
  });
}

/** The first is blank, and begins with no draft. */
export function ownCards(begin: (draft?: Draft) => void): Card[] {
  const card = (label: Label, formula: string, draft?: Draft): Card => {
    const face = make("code", { class: draft ? "face" : "face blank", "aria-hidden": "true" }, formula);
    const opener = button("", () => begin(draft));
    const text = [ownTopic, label.line, draft?.text ?? "new model editor"].join(" ");
    return { name: label.title, text, topics: [ownTopic], element: fill(opener, face, label) };
  };
  const blank = { id: "shelf-blank", title: "Write your own", line: "Type equations, or paste them from a paper." };
  const all = drafts.list();
  const names = namesOf(all.map(({ text }) => text));
  const kept = all.map((draft, index) => {
    const { title = "", line: formula = "" } = names[index] ?? {};
    const line = `Draft of ${day.format(draft.saved)}, kept in this browser.`;
    return card({ id: `shelf-draft-${index}`, title, line }, formula.slice(0, 60), draft);
  });
  return [card(blank, "x' = …"), ...kept];
}
