import { openDialog } from "../../dialog";
import { button, make } from "../../dom";
import { laboratoryPage } from "../../packaged";
import { messageOf } from "../../text";
import { plotCaption, plotFromLink } from "./plot-text";
import type { Skeleton } from "./skeletons";

/** Asks for a link to the laboratory, and gives the plot that it shows, or else `plain`. */
export function askForPlot(lesson: string, plain: Skeleton, insert: (skeleton: Skeleton) => void): void {
  const field = make("textarea", { rows: "3", spellcheck: "false", "aria-describedby": "plot-link-fault" });
  const fault = make("p", { id: "plot-link-fault", class: "desk-fault", role: "alert" });
  const take = async (): Promise<void> => {
    try {
      const link = field.value.trim();
      const skeleton = link ? { block: await plotFromLink(link, lesson), selected: plotCaption } : plain;
      if (!dialog.open) return;
      dialog.addEventListener("close", () => insert(skeleton));
      dialog.close();
    } catch (error) {
      fault.textContent = messageOf(error);
    }
  };
  const laboratory = make("a", { href: laboratoryPage(), target: "_blank" }, "the laboratory");
  const dialog = openDialog(
    "Insert a plot",
    make(
      "p",
      {},
      "Set up a picture in ",
      laboratory,
      ", press Share, and paste its link. Without a link you get a time series to edit.",
    ),
    make("div", { class: "copy-row" }, make("label", {}, "Link (optional)", field)),
    fault,
    make("div", {}, button("Insert", take, { class: "action primary" })),
  );
  field.focus();
}
