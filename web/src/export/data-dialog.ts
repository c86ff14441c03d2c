import { openDialog } from "../dialog";
import { button, make } from "../dom";
import type { Excerpt } from "../solver/protocol";
import { messageOf } from "../text";
import { finished, outdated, type Source } from "./source";

const pageLength = 50;

/** Shows a plot in words, and its numbers a page at a time. */
export async function dataDialog(source: Source): Promise<void> {
  const { figure, drawer } = source;
  const place = make("p", { "aria-live": "polite" }, "Waiting for the plot to be complete…");
  const scroller = make("div", {
    class: "scroller",
    tabindex: "0",
    role: "group",
    "aria-label": "Data table",
    hidden: "",
  });
  const note = make("p", { class: "note" });
  const words = make("div", { class: "description" });
  const pager = make("div", { class: "pager" }, place);
  const dialog = openDialog(figure.view.title, words, scroller, pager, note);
  dialog.classList.add("data");

  let [page, last]: [number, number] = [0, 0];
  const turns = Object.entries({
    First: (): number => 0,
    Previous: () => page - 1,
    Next: () => page + 1,
    Last: () => last,
  }).map(([name, wanted]) => {
    const target = (): number => Math.min(Math.max(wanted(), 0), last);
    const turn = (): void => void show(target()).catch(fail);
    return { target, element: button(name, turn, { class: "outlined", "aria-label": `${name} page` }) };
  });
  const fail = (error: unknown): void => place.replaceChildren(messageOf(error));
  const show = async (wanted: number): Promise<void> => {
    const first = wanted * pageLength;
    const { value } = await drawer.ask("excerpt", { view: figure.name, first, count: pageLength });
    [page, last] = [wanted, Math.max(Math.ceil(value.total / pageLength) - 1, 0)];
    scroller.replaceChildren(tableOf(value, `Data of the ${figure.view.title.toLowerCase()}`));
    scroller.hidden = value.total === 0;
    scroller.scrollTop = 0;
    const [from, to, total] = [first + 1, first + value.rows.length, value.total].map((n) => n.toLocaleString("en"));
    place.textContent = value.total === 0 ? "There are no numbers to list." : `Rows ${from} to ${to} of ${total}`;
    note.textContent =
      value.total === 0 ? "" : `${value.note} Numbers are rounded to six digits; the exported CSV has them in full.`;
    // A disabled button would drop the focus.
    for (const { element, target } of turns) element.ariaDisabled = String(target() === page);
  };
  try {
    await finished(source, dialog);
    words.before(...outdated(source));
    words.append(...figure.caption.paragraphs.map((text) => make("p", {}, text)));
    await show(0);
    if (last > 0) pager.append(make("div", {}, ...turns.map(({ element }) => element)));
  } catch (error) {
    fail(error);
  }
}

function tableOf({ head, rows }: Excerpt, name: string): HTMLElement {
  const cell = (text: string): HTMLElement => make("td", {}, text.replace(/^-|(?<=\de)-/g, "−"));
  return make(
    "table",
    { "aria-label": name },
    make("thead", {}, make("tr", {}, ...head.map((text) => make("th", { scope: "col" }, text)))),
    make("tbody", {}, ...rows.map((cells) => make("tr", {}, ...cells.map(cell)))),
  );
}
