import type { Context } from "../controls/fields";
import { byId } from "../dom";
import type { UseEditor } from "../editor/offer";
import type { Program } from "../solver/client";
import type { Intake } from "./intake";
import { hasData } from "./table";

/** The ways in for tables and dropped files, whose code is fetched only when one is taken. An embed has none. */
export function offerData(context: Context, program: Program, useEditor: UseEditor): void {
  const { store, notices } = context;
  let loading: Promise<Intake> | undefined;
  const use = (act: (intake: Intake) => unknown): void => {
    if (store.state.embed) return;
    loading ??= import("./intake").then(({ Intake }) => new Intake(context, program, useEditor));
    loading.then(act, () => {
      loading = undefined;
      notices.show("input", ["The reader of files could not be loaded. Check the connection, and reload the page."]);
    });
  };

  byId("data-open").addEventListener("click", () => use((intake) => intake.ask()));

  const holdsFiles = (event: DragEvent): boolean =>
    !store.state.embed && event.dataTransfer?.types.includes("Files") === true;
  addEventListener("dragover", (event) => holdsFiles(event) && event.preventDefault());
  addEventListener("drop", (event) => {
    if (!holdsFiles(event)) return;
    event.preventDefault();
    const files = [...(event.dataTransfer?.files ?? [])];
    use((intake) => intake.openFiles(files));
  });
  addEventListener("paste", ({ target, clipboardData }) => {
    if (target instanceof Element && target.closest("input[type=text], textarea, #editor, dialog")) return;
    // A spreadsheet's cells come as text and as a picture.
    const [text = "", files] = [clipboardData?.getData("text/plain"), [...(clipboardData?.files ?? [])]];
    if (text.trim().includes("\n") || text.includes("\r")) use((intake) => intake.paste(text));
    else if (files.length > 0) use((intake) => intake.openFiles(files));
  });

  const meetData = (): void => {
    if (!loading && hasData(store.state)) use(() => undefined);
  };
  store.subscribe(meetData);
  meetData();
}
