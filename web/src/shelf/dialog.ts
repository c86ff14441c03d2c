import { openDialog } from "../dialog";
import { make } from "../dom";
import { download } from "../download";
import type { Draft } from "../editor/drafts";
import type { UseEditor } from "../editor/offer";
import { template } from "../editor/template";
import type { Store } from "../store";
import { followArrows } from "./arrows";
import { type Card, modelCards, ownCards, ownTopic } from "./cards";
import { type Contents, contentsFile } from "./contents";
import { search } from "./search";

const everything = "All models";

function hasMouse(): boolean {
  return matchMedia("(pointer: fine)").matches;
}

function grid(cards: Card[]): HTMLElement {
  return make("ul", {}, ...cards.map(({ element }) => make("li", {}, element)));
}

/** Among all models, each stands only under its first topic. */
function sections(cards: Card[], topics: string[], chosen: string): HTMLElement[] {
  const all = chosen === everything;
  return (all ? topics : [chosen]).flatMap((topic) => {
    const members = cards.filter((card) => (all ? card.topics[0] === topic : card.topics.includes(topic)));
    return members.length > 0 ? [make("h3", {}, topic), grid(members)] : [];
  });
}

function topicChoice(topics: string[]): HTMLFieldSetElement {
  const labels = topics.map((value) =>
    make("label", {}, make("input", { type: "radio", name: "topic", value }), value),
  );
  return make("fieldset", { class: "topics", "aria-label": "Topic" }, ...labels);
}

/** Opens the shelf of models, by topic and with a search. */
export async function openShelf(store: Store, useEditor: UseEditor): Promise<void> {
  const contents: Contents = JSON.parse(await (await download(contentsFile)).text());
  const choose = (name: string): void => {
    dialog.close();
    // To open the present model again would reset its sliders.
    if (name !== store.state.model) void store.openModel(name);
  };
  const begin = (draft?: Draft): void => {
    const edit = (): unknown => useEditor((editor) => editor.begin(draft?.text ?? template, draft?.id, draft?.table));
    // Closing returns the focus to the opener, so the editor may take it only after that.
    dialog.addEventListener("close", edit);
    dialog.close();
  };
  const own = ownCards(begin);
  const cards = [...modelCards(contents, store.state, choose), ...own];
  const topics = [...contents.topics, ownTopic];

  const field = make("input", {
    type: "search",
    "aria-label": "Search the models",
    placeholder: "Search: fish, chaos, Lorenz…",
    autocomplete: "off",
    spellcheck: "false",
  });
  const choice = topicChoice([everything, ownTopic, ...contents.topics]);
  const [outcome, list] = [make("p", { role: "status" }), make("div")];
  const scroller = make("div", { class: "shelves" }, outcome, list);
  const show = (topic: string, content = sections(cards, topics, topic), said = ""): void => {
    for (const radio of choice.querySelectorAll("input")) radio.checked = radio.value === topic;
    list.replaceChildren(...content);
    outcome.textContent = said;
    scroller.scrollTop = 0;
  };
  field.addEventListener("input", () => {
    const query = field.value.trim();
    if (!query) return show(everything);
    const found = search(cards, query);
    if (found.length > 0) show(everything, [grid(found)], found.length === 1 ? "1 model" : `${found.length} models`);
    else show(everything, [grid(own.slice(0, 1))], `No model matches “${query}”. Try fewer words, or write your own.`);
  });
  field.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing) return;
    event.preventDefault();
    // On a phone the key only puts away the keyboard, which hid the results.
    if (!hasMouse()) field.blur();
    else if (field.value.trim()) search(cards, field.value)[0]?.element.click();
  });
  choice.addEventListener("click", ({ target }) => {
    if (!(target instanceof HTMLInputElement)) return;
    field.value = "";
    show(target.value);
  });
  followArrows(field, list);
  show(everything);

  const dialog = openDialog("Choose a model", field, choice, scroller);
  dialog.classList.add("shelf");
  if (hasMouse()) field.focus();
}
