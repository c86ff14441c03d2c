import { fitsInLink } from "../data/table";
import { copyRow, openDialog } from "../dialog";
import { make } from "../dom";
import { views } from "../generated";
import { writeLink } from "../link";
import { offersView } from "../plots/suits";
import { shownViews } from "../plots/views";
import type { State } from "../state";
import type { Store } from "../store";
import { isSealed, type Report, version } from "./messages";
import { elementLines, embedAddress, iframeLine } from "./snippets";

const answers: [string, string][] = [
  ["verdict", "The verdict and its numbers"],
  ["marks", "The marks on the sliders"],
  ["theorems", "The theorems and their curves"],
  ["reveal", "The buttons that reveal them"],
];

interface Checklist {
  element: HTMLElement;
  chosen(): string[];
}

const tooLarge =
  'The data are too large for these lines, so other browsers will not show them. Put the table beside your page, and in the element replace data="…" by table="its address".';

/** The Embed dialog. Its choices are its own, and leave the page as it is. */
export function openEmbedDialog({ state, model }: Store): void {
  const plots = checklist(
    "Plots",
    views.filter((view) => offersView(view, model, state)).map(({ name, title }) => [name, title]),
    shownViews(state, model).map(({ name }) => name),
  );
  const leading = state.controls ?? model.defaults.controls;
  const names = [...new Set([...leading, ...model.parameters.map(({ name }) => name)])];
  const shownAs = (name: string): string => model.parameters.find((other) => other.name === name)?.display ?? name;
  const sliders = checklist(
    "Sliders",
    names.map((name) => [name, shownAs(name)]),
    leading.length > 0 ? leading : names,
  );
  sliders.element.classList.add("symbols");
  sliders.element.hidden = names.length === 0;
  const hidden = checklist("Hide for homework", answers, state.hide ?? []);
  hidden.element.append(
    make("p", {}, "The link to the full page hides them too. A student who edits that address can still see them."),
  );
  const title = make("input", { type: "text", value: model.title || "Interactive plot" });
  const choices = make(
    "div",
    { class: "embed-choices" },
    plots.element,
    sliders.element,
    hidden.element,
    make("label", { class: "embed-title" }, "Title, for screen readers", title),
  );

  const chosen = (): State => ({
    ...state,
    tour: undefined,
    figure: undefined,
    claim: undefined,
    views: plots.chosen(),
    controls: sliders.chosen(),
    hide: hidden.chosen(),
  });
  let height = 520;
  const preview = make("iframe", { title: "Preview", src: embedAddress(chosen()), height: String(height) });
  const frameRow = copyRow("As an iframe", "", 4);
  const elementRow = copyRow("As an element, which sets its own height", "", 4);
  const addressRow = copyRow("As an address, for Jupyter Book’s {iframe} or Moodle’s URL resource", "", 2);
  const writeLines = (): void => {
    const name = title.value.trim() || title.defaultValue;
    frameRow.set(iframeLine(chosen(), name, height));
    elementRow.set(elementLines(chosen(), name));
    addressRow.set(embedAddress(chosen()));
  };
  // A new address would be a step in this page's history.
  const showPreview = (): void =>
    preview.contentWindow?.postMessage({ saltus: version, type: "open", link: writeLink(chosen()) }, "*");
  const hear = ({ source, data }: MessageEvent): void => {
    if (source !== preview.contentWindow || !isSealed<Report>(data)) return;
    if (data.type === "ready") showPreview();
    if (data.type !== "size") return;
    height = data.height;
    preview.height = String(height);
    writeLines();
  };
  choices.addEventListener("input", ({ target }) => {
    // An embed needs a plot.
    if (plots.chosen().length === 0) (target as HTMLInputElement).checked = true;
    if (target !== title) showPreview();
    writeLines();
  });
  writeLines();

  const lines = make("div", { class: "embed-lines" }, frameRow.element, elementRow.element, addressRow.element);
  if (!fitsInLink(state.data)) lines.prepend(make("p", { class: "notice" }, tooLarge));
  const dialog = openDialog("Embed", make("div", { class: "embed-dialog" }, choices, preview, lines));
  dialog.classList.add("wide");
  addEventListener("message", hear);
  dialog.addEventListener("close", () => removeEventListener("message", hear));
}

function checklist(legend: string, options: [value: string, text: string][], checked: string[]): Checklist {
  const boxes = options.map(([value]) =>
    make("input", { type: "checkbox", value, ...(checked.includes(value) && { checked: "" }) }),
  );
  const labels = boxes.map((box, index) => make("label", {}, box, options[index]?.[1] ?? ""));
  return {
    element: make("fieldset", {}, make("legend", {}, legend), ...labels),
    chosen: () => boxes.filter((box) => box.checked).map(({ value }) => value),
  };
}
