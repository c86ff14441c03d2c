import type { Context } from "../controls/fields";
import { byId } from "../dom";
import type { Program } from "../solver/client";
import type { Editor } from "./editor";
import { recall } from "./tab";

/** The ways into the editor, whose code is fetched only when one is taken. An embed has none. */
export function offerEditor(context: Context, program: Program): void {
  const { store, notices } = context;
  let loading: Promise<Editor> | undefined;
  const use = (act: (editor: Editor) => unknown): void => {
    if (store.state.embed) return;
    loading ??= import("./editor").then(({ Editor }) => new Editor(context, program));
    loading.then(act, () => {
      loading = undefined;
      notices.show("input", ["The editor could not be loaded. Check the connection, and reload the page."]);
    });
  };

  byId("edit-open").addEventListener("click", () => use((editor) => editor.toggle()));

  const holdsFiles = (event: DragEvent): boolean =>
    !store.state.embed && event.dataTransfer?.types.includes("Files") === true;
  addEventListener("dragover", (event) => holdsFiles(event) && event.preventDefault());
  addEventListener("drop", (event) => {
    if (!holdsFiles(event)) return;
    event.preventDefault();
    const files = [...(event.dataTransfer?.files ?? [])];
    use((editor) => editor.openFiles(files));
  });

  let met: unknown;
  const meetFault = (): void => {
    if (store.faulty && store.faulty !== met) use((editor) => editor.show(true));
    met = store.faulty;
  };
  store.subscribe(meetFault);
  meetFault();
  if (!store.state.embed && recall(store)?.open) use((editor) => editor.show(true));
}
