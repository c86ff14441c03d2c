import { setDiagnostics } from "@codemirror/lint";
import { EditorView } from "@codemirror/view";
import { focusAction } from "../controls/actions";
import type { Context } from "../controls/fields";
import { hasData, tableOf } from "../data/table";
import { byId, make } from "../dom";
import { studies } from "../generated";
import { Cancelled, type Program, SolverWorker } from "../solver/client";
import type { Description, Failure } from "../solver/protocol";
import type { State } from "../state";
import { messageOf } from "../text";
import { packSource } from "../unpack";
import { listDrafts } from "./draft-list";
import { Drafts, type KeptTable } from "./drafts";
import { explanationOf, explanationOfCause } from "./explain";
import { readModel } from "./files";
import { errorIn, type Problem, problemRow, warningIn } from "./problems";
import { saveAsOde, saveModel } from "./save";
import { hold, recall, subjectOf } from "./tab";
import { template } from "./template";
import { toolbar } from "./toolbar";
import { stateFor } from "./view";

/** The pause in typing, in milliseconds, after which the text is read. */
const pause = 250;

const unstored =
  "This browser cannot store drafts: its storage is blocked or full. Your text is still here; press Save to keep it as a file.";

/** The model's text. The page follows it while it has no error, and it follows the page to another model. */
export class Editor {
  private readonly panel = byId("editor");
  private readonly problems = make("div", { id: "problems", "aria-live": "polite" });
  private readonly view = new EditorView();
  private readonly drafts: Drafts;
  /** A worker of its own, so that a long run does not hold up the reading of the text. */
  private readonly reader: SolverWorker;
  /** The page's model, when the editor last looked. */
  private subject = "";
  /** The built-in model that the text began as, and is again if every edit is undone. */
  private origin?: { model: string; text: string };
  /** What the text starts from once it has no error, if it is no edit of the page's model. */
  private fresh?: State;
  private fileName?: string;
  private savedText?: string;
  private turn = 0;
  private caughtUp?: () => void;
  private timer?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly context: Context,
    program: Program,
  ) {
    const { store, notices } = context;
    this.reader = new SolverWorker(program);
    this.drafts = new Drafts((taken) => notices.show("storage", taken ? [] : [unstored]));
    const tools = toolbar({
      create: () => this.begin(template),
      open: (files) => void this.openFiles(files),
      save: () => void this.save(saveModel),
      saveAsOde: () => void this.save(saveAsOde),
      drafts: () => listDrafts(this.drafts, ({ text, id, table }) => this.begin(text, id, table)),
      close: () => this.toggle(),
    });
    this.panel.append(tools, this.view.dom, this.problems);
    this.panel.addEventListener("keydown", (event) => {
      if (!(event.ctrlKey || event.metaKey) || event.key !== "s") return;
      event.preventDefault();
      void this.save(saveModel);
    });
    addEventListener("beforeunload", (event) => {
      if (this.drafts.anyUnstored && store.unfinished && this.text !== this.savedText) event.preventDefault();
    });

    const held = recall(store);
    this.follow();
    if (held) this.load(held.text, held.fresh ? (this.fresh ?? {}) : undefined, held.draft);
    // Another tab may have carried the draft on in the meantime.
    if (held?.draft && !this.drafts.currentId && this.drafts.list().some(({ id }) => id === held.draft)) {
      this.drafts.save(held.text, this.table);
    }
    store.subscribe(() => {
      if (store.state.embed) this.show(false);
      else if (subjectOf(store) !== this.subject) this.follow();
    });
  }

  show(open: boolean): void {
    if (this.panel.hidden === !open) return;
    this.panel.hidden = !open;
    byId("edit-open").ariaExpanded = String(open);
    document.body.classList.toggle("editing", open);
    // The equations have a new width to fit.
    dispatchEvent(new Event("resize"));
    this.hold();
  }

  toggle(): void {
    const open = Boolean(this.panel.hidden);
    this.show(open);
    if (open) this.view.focus();
    else focusAction("edit-open");
  }

  async openFiles([file, ...others]: File[]): Promise<void> {
    if (!file) return;
    const { notices } = this.context;
    notices.show("file", []);
    try {
      const { text, warnings } = await readModel(file, this.reader);
      this.begin(text);
      this.fileName = file.name;
      const explanation = warnings.length > 0 ? explanationOf("warning-xppaut") : [];
      if (others.length > 0) warnings.unshift(`The page holds one model, so only “${file.name}” was opened.`);
      notices.show("file", warnings, ...explanation);
    } catch (error) {
      notices.show("file", [messageOf(error)], ...explanationOfCause(error));
    }
  }

  /** Keeps the page's data, or their removal, with the draft. */
  keepTable(): void {
    if (!this.fresh) this.drafts.setTable(this.table);
  }

  /** The data that go with the text. */
  private get table(): KeptTable | undefined {
    const state = this.fresh ?? this.context.store.state;
    return hasData(state) ? { ...tableOf(state), until: state.until } : undefined;
  }

  private get text(): string {
    return this.view.state.doc.toString();
  }

  /** Takes the text of the page's model, or that of a link whose model has a fault. */
  private follow(): void {
    const { store } = this.context;
    const { state, model, faulty } = store;
    this.subject = subjectOf(store);
    this.origin = state.model && !faulty ? { model: state.model, text: model.source } : undefined;
    this.load(faulty?.text ?? model.source, faulty?.state);
  }

  /** Starts on another model. What was typed before stays among the drafts. */
  begin(text: string, draft?: string, table: KeptTable = {}): void {
    this.context.notices.show("file", []);
    this.origin = undefined;
    this.show(true);
    this.load(text, table, draft);
    this.view.focus();
  }

  private load(text: string, fresh: State | undefined, draft?: string): void {
    this.fresh = fresh;
    this.fileName = undefined;
    this.view.setState(stateFor(text, (replaced) => this.edited(replaced)));
    this.problems.replaceChildren();
    this.drafts.turnTo(this.text, draft);
    this.readIn(0);
  }

  private edited(replaced: boolean): void {
    if (replaced) {
      // The earlier text keeps its draft, and its file's name.
      this.drafts.turnTo(this.text);
      this.fileName = undefined;
      this.context.notices.show("file", []);
    }
    this.drafts.save(this.text, this.table);
    this.context.store.unfinished = true;
    this.readIn(pause);
  }

  private readIn(delay: number): void {
    const turn = ++this.turn;
    this.hold();
    this.panel.ariaBusy = "true";
    if (!this.caughtUp) {
      this.context.store.typed = new Promise((resolve) => {
        this.caughtUp = resolve;
      });
    }
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.read(turn), delay);
  }

  private async read(turn: number): Promise<void> {
    const { doc } = this.view.state;
    const source = this.text;
    this.reader.abandon();
    const outcome = await Promise.all([
      this.reader.solve<Description>({ study: studies.describe.name, source }),
      packSource(source),
    ]).catch((error: Error & Failure) => error);
    const placed = outcome instanceof Error && outcome.line && turn === this.turn;
    const rewriting = placed ? await this.reader.ask("rewrite", source).catch(() => undefined) : undefined;
    if (turn !== this.turn) return;
    if (outcome instanceof Cancelled) return this.read(turn);
    const failed = outcome instanceof Error;
    if (!failed) this.apply(...outcome);
    this.context.store.unfinished = failed;
    if (failed) this.report([errorIn(doc, outcome, rewriting?.value ?? "")]);
    else this.report(outcome[0].warnings.map((warning) => warningIn(doc, warning)));
    this.panel.ariaBusy = "false";
    this.caughtUp?.();
    this.caughtUp = undefined;
  }

  private apply(description: Description, src: string): void {
    const { store } = this.context;
    const { fresh, origin } = this;
    if (!fresh && this.view.state.toText(store.model.source).eq(this.view.state.doc)) return;
    const unchanged = origin?.text === description.source;
    this.subject = unchanged ? origin.model : src;
    this.fresh = undefined;
    store.edit(unchanged ? { model: origin.model } : { src }, description, fresh);
    this.hold();
  }

  private report(problems: Problem[]): void {
    const placed = problems.filter(({ line }) => line);
    this.view.dispatch(setDiagnostics(this.view.state, placed));
    const rows = problems.map((problem) => problemRow(this.view, problem));
    const state = this.context.store.unfinished ? "The plots show the last model without an error." : "No errors.";
    const note = make("p", { class: "meaning" }, state);
    // A live region would read out even an unchanged sentence.
    if (rows.length > 0 || this.problems.textContent !== state) this.problems.replaceChildren(...rows, note);
    // The message takes room from the text, and must not hide the line being typed.
    const { head } = this.view.state.selection.main;
    if (rows.length > 0 && this.view.hasFocus) this.view.dispatch({ effects: EditorView.scrollIntoView(head) });
  }

  private async save(as: typeof saveModel): Promise<void> {
    const { store, notices } = this.context;
    await store.typed;
    const { text, fileName: opened } = this;
    if (as === saveModel) this.savedText = text;
    notices.show("file", []);
    await as({ text, opened, shown: store.unfinished ? undefined : store.state }, this.reader).then(
      (account) => notices.show("file", account),
      (error) => notices.show("file", [messageOf(error)], ...explanationOfCause(error)),
    );
  }

  private hold(): void {
    const { store } = this.context;
    if (store.state.embed) return;
    hold(store, {
      text: this.text,
      open: !this.panel.hidden,
      draft: this.drafts.currentId,
      fresh: Boolean(this.fresh),
    });
  }
}
