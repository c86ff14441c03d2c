import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { setDiagnostics } from "@codemirror/lint";
import { EditorState, type Line } from "@codemirror/state";
import { EditorView, highlightActiveLineGutter, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { removesMost } from "../../editor/view";
import type { Fault } from "../lesson";
import { language } from "./language";

interface Listeners {
  /** `replaced` says that most of the text went at one stroke. */
  edited(replaced: boolean): void;
  /** The cursor has come to another line. */
  moved(line: number): void;
}

/** The field in which a lesson is written. Tab is left unbound, so that it moves the focus on. */
export class Sheet {
  private readonly view = new EditorView();
  readonly element = this.view.dom;

  constructor(private readonly listeners: Listeners) {}

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** The cursor's line, counted from 1. */
  get line(): number {
    return lineOfCursor(this.view.state);
  }

  /** Starts on another text, with a history of its own. */
  open(doc: string): void {
    const extensions = [
      lineNumbers(),
      highlightActiveLineGutter(),
      highlightSpecialChars(),
      history(),
      language,
      keymap.of([...defaultKeymap, ...historyKeymap]),
      EditorView.lineWrapping,
      // On a phone the bars and the faults lie over the ends of the text.
      EditorView.scrollMargins.of(() => ({ top: 96, bottom: 72 })),
      EditorView.contentAttributes.of({
        "aria-label": "Lesson text",
        "aria-describedby": "desk-faults",
        tabindex: "0",
      }),
      // The desk opens a dropped file, which CodeMirror would insert.
      EditorView.domEventHandlers({ drop: (event) => event.dataTransfer?.types.includes("Files") }),
      EditorView.updateListener.of(({ docChanged, transactions, state, startState }) => {
        if (docChanged) this.listeners.edited(transactions.some(removesMost));
        else if (lineOfCursor(state) !== lineOfCursor(startState)) this.listeners.moved(this.line);
      }),
    ];
    this.view.setState(EditorState.create({ doc, extensions }));
    this.view.scrollDOM.scrollTop = 0;
  }

  /** Puts a block after a line, between blank lines, and selects its first `selected` to be typed over. */
  insert(after: number, block: string, selected: string): void {
    const line = this.lineAt(after);
    const lead = line.text.trim() ? "\n\n" : "\n";
    const followed = line.number === this.view.state.doc.lines || this.lineAt(after + 1).text.trim();
    const anchor = line.to + lead.length + block.lastIndexOf(selected);
    this.view.dispatch({
      changes: { from: line.to, insert: lead + block + (followed ? "\n" : "") },
      selection: { anchor, head: anchor + selected.length },
      effects: EditorView.scrollIntoView(anchor, { y: "center" }),
      annotations: isolateHistory.of("full"),
    });
    this.view.focus();
  }

  visit(number: number): void {
    const { to } = this.lineAt(number);
    this.view.dispatch({ selection: { anchor: to }, effects: EditorView.scrollIntoView(to, { y: "center" }) });
    this.view.focus();
  }

  showCursor(): void {
    this.view.dispatch({ effects: EditorView.scrollIntoView(this.view.state.selection.main.head, { y: "center" }) });
  }

  close(): void {
    this.view.destroy();
  }

  underline(faults: Fault[]): void {
    const diagnostics = faults.map(({ line, message }) => {
      const { from, to } = this.lineAt(line);
      return { from, to, message, severity: "error" as const };
    });
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  private lineAt(number: number): Line {
    const { doc } = this.view.state;
    return doc.line(Math.min(Math.max(number, 1), doc.lines));
  }
}

function lineOfCursor({ doc, selection }: EditorState): number {
  return doc.lineAt(selection.main.head).number;
}
