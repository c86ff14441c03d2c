// The name and caption of the paper's figure that a link began as.
import { byId, make } from "../dom";
import { download } from "../download";
import { writeLink } from "../link";
import { type Model, parameterValue, type State, startsOf, valueIn } from "../state";
import type { Store } from "../store";
import { authorsOf, type Figures, linkTo, nameOf, type PaperFigure, pageOf, stateOf } from "./figures";
import { captionSpans, nodesOf } from "./spans";

const inWords = new Intl.ListFormat("en-GB");

/** Shows the caption of the state's figure, now and whenever the state changes. */
export function caption(store: Store): void {
  const element = make("section", { id: "caption", "aria-label": "The paper’s figure", hidden: "" });
  byId("about").after(element);
  const papers = new Map<string, Promise<Figures | undefined>>();
  let shown: { place?: string; update?: () => void } = {};

  const follow = async (): Promise<void> => {
    const place = store.state.figure;
    if (place === shown.place) return shown.update?.();
    const turn: typeof shown = { place };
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
    const departure = make("p", { class: "departure", "aria-live": "polite" });
    const focused = element.querySelector("a[rel]:focus")?.getAttribute("rel");
    const authors = stateOf(paper, figure).model === store.state.model && authorsOf(store.model.citation);
    element.replaceChildren(
      make("h2", {}, make("b", {}, authors ? `${authors}, ` : "", nameOf(figure)), " ", ...typeset(figure.title)),
      make(
        "nav",
        { "aria-label": "Figures" },
        neighbour("prev", "‹ Previous", paper, figures[index - 1]),
        make("a", { href: `${pageOf(paper)}#figure-${figure.id}` }, "All figures"),
        neighbour("next", "Next ›", paper, figures[index + 1]),
      ),
      make("p", { class: "words" }, ...typeset(figure.caption)),
      departure,
    );
    if (focused) element.querySelector<HTMLElement>(`a[rel="${focused}"]`)?.focus();
    turn.update = (): void => {
      const changed = changes(stateOf(paper, figure), store.state, store.model);
      const moved = changed.length > 0;
      const text = moved ? `You have changed ${inWords.format(changed)}. ` : "These are the figure’s values.";
      element.classList.toggle("moved", moved);
      if (departure.firstChild?.textContent === text) return;
      const back = make("a", { href: linkTo(paper, figure) }, "Restore the figure");
      departure.replaceChildren(text, moved ? back : "");
    };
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

function neighbour(rel: string, text: string, paper: string, figure?: PaperFigure): HTMLElement {
  return figure ? make("a", { rel, href: linkTo(paper, figure), title: nameOf(figure) }, text) : make("span", {}, text);
}

/** Names what makes the motion differ from the figure's. Another view of the same motion is no change. */
function changes(figure: State, state: State, model: Model): string[] {
  if (figure.model !== state.model) return ["the model"];
  const parameters = model.parameters.filter(
    ({ name }) => parameterValue(figure, model, name) !== parameterValue(state, model, name),
  );
  const starts = (of: State): string =>
    JSON.stringify(startsOf(of).map((start) => model.variables.map((name) => valueIn(start, name))));
  const comparison = ({ compared }: State): string => writeLink({ compared });
  return [
    ...parameters.map(({ display }) => display),
    ...(starts(figure) === starts(state) ? [] : ["the start"]),
    ...(comparison(figure) === comparison(state) ? [] : ["the comparison"]),
  ];
}
