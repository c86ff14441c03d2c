import { copyRow, openDialog } from "../dialog";
import { button, make } from "../dom";
import type { Spec } from "../solver/protocol";
import { messageOf } from "../text";
import { dataUrl, type Format, fileOf, save } from "./files";
import { finished, outdated, recipeOf, type Source } from "./source";

const formats: [Format, string][] = [
  ["png", "for slides"],
  ["svg", "for a paper"],
  ["csv", "the numbers"],
];

/** Offers a plot as files, with its equations and the commands that reproduce it. */
export async function exportDialog(source: Source): Promise<void> {
  const outcome = make("p", { class: "export-outcome", "aria-live": "polite" }, "Waiting for the plot to be complete…");
  const dialog = openDialog(`Export the ${source.figure.view.title.toLowerCase()}`, outcome);
  dialog.classList.add("wide");
  const offer = (spec: Spec, [format, use]: [Format, string]): HTMLElement => {
    const act = async (): Promise<void> => {
      try {
        outcome.textContent = `Saved as ${save(source, format, await fileOf(source, spec, format))}.`;
      } catch (error) {
        outcome.textContent = messageOf(error);
      }
    };
    const element = button(`${format.toUpperCase()} `, act, { class: "outlined" });
    element.append(make("small", {}, use));
    return element;
  };
  try {
    const spec = await finished(source, dialog);
    const [svg, recipe] = await Promise.all([fileOf(source, spec, "svg"), recipeOf(source, spec)]);
    const files = make(
      "div",
      { class: "export-files" },
      make("img", { src: await dataUrl(svg), alt: `Preview. ${source.figure.picture?.title}` }),
      make("div", { class: "formats" }, ...formats.map((format) => offer(spec, format))),
    );
    const texts = make(
      "div",
      { class: "export-texts" },
      copyRow("Equations as LaTeX, with amsmath", recipe.latex, 7).element,
      copyRow("Command for the numbers", recipe.numbers, 3).element,
      copyRow("Command for the figure", recipe.figure, 3).element,
      ...recipe.notes.map((note) => make("p", { class: "note" }, note)),
    );
    outcome.replaceWith(...outdated(source), make("div", { class: "export-parts" }, files, texts));
    outcome.textContent = "";
    files.append(outcome);
  } catch (error) {
    outcome.textContent = messageOf(error);
  }
}
