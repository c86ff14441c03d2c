// The name and caption of the paper's figure that a link began as.
import { byId, make } from "../dom";
import { download } from "../download";
import { writeLink } from "../link";
import type { Store } from "../store";
import { markTerms } from "../terms/mark";
import { departure } from "./departure";
import { authorsOf, type Figures, nameOf, type PaperFigure, pageOf, stateOf } from "./figures";
import { captionSpans, nodesOf } from "./spans";

/** Shows the caption of the state's figure, now and whenever the state changes. */
export function caption(store: Store): void {
  const element = make("section", { id: "caption", class: "caption", "aria-label": "The paper’s figure", hidden: "" });
  byId("about").after(element);
  const papers = new Map<string, Promise<Figures | undefined>>();
  let shown: { key?: string; update?: () => void } = {};

  const follow = async (): Promise<void> => {
    const { figure: place, hide } = store.state;
    const key = JSON.stringify([place, hide]);
    if (key === shown.key) return shown.update?.();
    const turn: typeof shown = { key };
    shown = turn;
    element.hidden ||= !place;
    if (!place) return;
    const [paper = "", id] = place.split(":");
    if (!papers.has(paper)) papers.set(paper, load(paper));
    const figures = (await papers.get(paper))?.figures;
    if (!figures) papers.delete(paper);
    if (shown !== turn) return;
    const index = figures?.findIndex((figure) => figure.id === id) ?? -1;
    const figure = figures?.[index];
    element.hidden = false;
    if (!figure) {
      const gallery = make("a", { href: "gallery.html" }, "gallery");
      element.replaceChildren(make("p", {}, `The figure “${place}” was not found in the `, gallery, "."));
      return;
    }
    const focused = element.querySelector("a[rel]:focus")?.getAttribute("rel");
    const theirs = !figure.ours && stateOf(paper, figure).model === store.state.model;
    const authors = theirs && authorsOf(store.model.citation);
    element.ariaLabel = figure.ours ? "Our picture of the paper’s model" : "The paper’s figure";
    element.replaceChildren(
      make("h2", {}, make("b", {}, authors ? `${authors}, ` : "", nameOf(figure)), " ", ...typeset(figure.title)),
      make(
        "nav",
        { "aria-label": "Figures" },
        neighbour("prev", "‹ Previous", paper, figures[index - 1], hide),
        make("a", { href: `${pageOf(paper)}#figure-${figure.id}` }, "All figures"),
        neighbour("next", "Next ›", paper, figures[index + 1], hide),
      ),
      make("p", { class: "words" }, ...typeset(figure.caption)),
    );
    markTerms(element);
    if (focused) element.querySelector<HTMLElement>(`a[rel="${focused}"]`)?.focus();
    turn.update = departure(element, store, "figure", stateOf(paper, figure));
    turn.update();
  };
  store.subscribe(() => void follow());
  void follow();
}

async function load(paper: string): Promise<Figures | undefined> {
  try {
    return JSON.parse(await (await download(`papers/${paper}/figures.json`)).text());
  } catch {
    return undefined;
  }
}

function typeset(text: string): (Node | string)[] {
  return nodesOf(captionSpans(text));
}

function neighbour(rel: string, text: string, paper: string, figure?: PaperFigure, hide?: string[]): HTMLElement {
  if (!figure) return make("span", {}, text);
  return make("a", { rel, href: writeLink({ ...stateOf(paper, figure), hide }), title: nameOf(figure) }, text);
}
