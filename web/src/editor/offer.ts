import type { Context } from "../controls/fields";
import { byId } from "../dom";
import type { Program } from "../solver/client";
import type { Editor } from "./editor";
import { recall } from "./tab";

/** Acts on the editor once that is loaded. */
export type UseEditor = (act: (editor: Editor) => unknown) => Promise<unknown>;

/** The ways into the editor, whose code is fetched only when one is taken. An embed has none. */
export function offerEditor(context: Context, program: Program): UseEditor {
  const { store, notices } = context;
  let loading: Promise<Editor> | undefined;
  const use: UseEditor = async (act) => {
    if (store.state.embed) return;
    loading ??= import("./editor").then(({ Editor }) => new Editor(context, program));
    await loading.then(act, () => {
      loading = undefined;
      notices.show("input", ["The editor could not be loaded. Check the connection, and reload the page."]);
    });
  };

  byId("edit-open").addEventListener("click", () => use((editor) => editor.toggle()));

  let met: unknown;
  const meetFault = (): void => {
    if (store.faulty && store.faulty !== met) void use((editor) => editor.show(true));
    met = store.faulty;
  };
  store.subscribe(meetFault);
  meetFault();
  if (!store.state.embed && recall(store)?.open) void use((editor) => editor.show(true));
  return use;
}
