import { openDialog } from "../../dialog";
import { button, make } from "../../dom";
import { download } from "../../download";
import { messageOf } from "../../text";
import { course } from "../contents";
import { template } from "./template";

/** Offers the texts that a new lesson can start from. */
export function askForStart(open: (text: string) => void): void {
  const fault = make("p", { class: "desk-fault", role: "alert" });
  const start = (text: string): void => {
    if (!dialog.open) return;
    dialog.close();
    open(text);
  };
  const copy = async (name: string): Promise<void> => {
    try {
      start(await (await download(`lessons/${name}.md`)).text());
    } catch (error) {
      fault.textContent = messageOf(error);
    }
  };
  const copies = course.map(({ name, title }) =>
    make(
      "li",
      {},
      button(title, () => void copy(name)),
    ),
  );
  const dialog = openDialog(
    "New lesson",
    make(
      "div",
      {},
      button("Start from a short example", () => start(template), { class: "action primary" }),
    ),
    make("p", {}, "Or start from a copy of a lesson of the course:"),
    make("ol", { class: "desk-starts" }, ...copies),
    fault,
    make("p", { class: "meaning" }, "What you have typed so far stays under Drafts."),
  );
}
