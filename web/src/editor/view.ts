import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { EditorState, type Transaction } from "@codemirror/state";
import { EditorView, highlightActiveLineGutter, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { language } from "./language";

/** CodeMirror's state for a text. Tab is left unbound, so that it moves the focus on. */
export function stateFor(doc: string, edited: (replaced: boolean) => void): EditorState {
  return EditorState.create({
    doc,
    extensions: [
      lineNumbers(),
      highlightActiveLineGutter(),
      highlightSpecialChars(),
      history(),
      bracketMatching(),
      language,
      keymap.of([...defaultKeymap, ...historyKeymap]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Model text", "aria-describedby": "problems", tabindex: "0" }),
      // The page opens a dropped file, which CodeMirror would insert.
      EditorView.domEventHandlers({ drop: (event) => event.dataTransfer?.types.includes("Files") }),
      EditorView.updateListener.of(({ docChanged, transactions }) => docChanged && edited(transactions.some(replaces))),
    ],
  });
}

/** Whether a change does away with most of a model at one stroke. A fix leaves it the same model. */
function replaces(transaction: Transaction): boolean {
  const wasModel = (): boolean => transaction.startState.doc.toString().includes("=");
  return removesMost(transaction) && wasModel() && !transaction.isUserEvent("fix");
}

export function removesMost(transaction: Transaction): boolean {
  let removed = 0;
  transaction.changes.iterChangedRanges((from, to) => {
    removed += to - from;
  });
  return removed > transaction.startState.doc.length / 2;
}
