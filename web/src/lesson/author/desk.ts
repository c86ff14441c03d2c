// The writing desk: a lesson's text beside its preview.
import { make } from "../../dom";
import { addressOf } from "../../fetch-file";
import { messageOf } from "../../text";
import type { Fault, Question } from "../lesson";
import type { Solver } from "../marking";
import { deskBar, insertBar, type Pane, PaneSwitch } from "./bars";
import { checkAnswers } from "./check-dialog";
import { faultList } from "./fault-list";
import { readLesson, saveLesson } from "./files";
import { Keeping } from "./keeping";
import { askForPlot } from "./plot-dialog";
import { Preview } from "./preview";
import { shareLesson } from "./share-dialog";
import { Sheet } from "./sheet";
import { insertionLine, plotSkeleton, questionSkeleton } from "./skeletons";
import { askForStart } from "./start-dialog";
import { template } from "./template";

/** How long the preview waits for the next key, in milliseconds. */
const lull = 400;

/** It outlasts the desk, and so do the drafts that the browser refused to store. */
const keeping = new Keeping();
let styles: Promise<unknown> | undefined;

export class Desk {
  private readonly element: HTMLElement;
  private readonly sheet = new Sheet({
    edited: (replaced) => this.edited(replaced),
    moved: (line) => this.preview.follow(line),
  });
  private readonly preview: Preview;
  private readonly panes = new PaneSwitch((pane) => this.turnTo(pane));
  private readonly faults = make("div", { id: "desk-faults", "aria-live": "polite" });
  private readonly notice = make("p", { class: "desk-fault", role: "alert" });
  private readonly unkept = make("p", { class: "desk-fault", role: "alert" });
  private readonly waitNote = make("span", { class: "desk-wait" });
  private readonly listening = new AbortController();
  /** What the last check found, for as long as the text is the one that it checked. */
  private checked?: { text: string; faults: Fault[]; complete: boolean };
  private waiting?: ReturnType<typeof setTimeout>;

  /** Resolves once the desk's style sheet has come. */
  static styled(): Promise<unknown> {
    styles ??= new Promise((resolve) => {
      const link = make("link", { rel: "stylesheet", href: addressOf("desk.css").href });
      link.onload = link.onerror = resolve;
      document.head.append(link);
    });
    return styles;
  }

  /** Without a text, it goes on with the last one. */
  constructor(
    stage: HTMLElement,
    private readonly solver: Solver,
    text = keeping.last ?? template,
  ) {
    this.preview = new Preview(solver, () => this.listFaults());
    const bar = deskBar({
      create: () => askForStart((text) => this.open(text)),
      open: (file) => void this.openFile(file),
      save: () => this.save(),
      drafts: () => keeping.offerDrafts((text, draft) => this.open(text, draft)),
      check: () => this.check(),
      share: () => this.share(),
    });
    const inserts = insertBar(
      () => this.insertPlot(),
      (kind) => void this.insertQuestion(kind),
    );
    inserts.append(this.waitNote);
    const foot = make("div", { class: "desk-foot" }, this.unkept, this.notice, this.faults);
    const writing = make("section", { id: "desk-text", "aria-label": "Text" }, inserts, this.sheet.element, foot);
    this.element = make("div", { id: "desk" }, bar, this.panes.element, writing, this.preview.element);
    stage.replaceChildren(this.element);
    this.listen();
    this.open(text);
  }

  close(): void {
    clearTimeout(this.waiting);
    this.listening.abort();
    for (const dialog of document.querySelectorAll("dialog")) dialog.close();
    this.preview.close();
    this.sheet.close();
    this.element.remove();
  }

  private listen(): void {
    const { signal } = this.listening;
    const onFiles = (act: (file: File | undefined) => void) => (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      act(event.dataTransfer.files[0]);
    };
    addEventListener(
      "dragover",
      onFiles(() => {}),
      { signal },
    );
    addEventListener(
      "drop",
      onFiles((file) => void this.openFile(file)),
      { signal },
    );
    const saveByKey = (event: KeyboardEvent): void => {
      if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      this.save();
    };
    addEventListener("keydown", saveByKey, { signal });
    keeping.onStored = (taken) => {
      const warning = taken ? "" : "This browser does not keep your draft. Save a file before you leave.";
      if (this.unkept.textContent !== warning) this.unkept.textContent = warning;
    };
  }

  private open(text: string, draft?: string): void {
    clearTimeout(this.waiting);
    this.notice.textContent = "";
    this.sheet.open(text);
    keeping.opened(this.sheet.text, draft);
    this.preview.open(this.sheet.text);
    this.turnTo("text");
    scrollTo(0, 0);
  }

  private async openFile(file: File | undefined): Promise<void> {
    try {
      if (file) this.open(await readLesson(file));
    } catch (error) {
      this.notice.textContent = messageOf(error);
      this.turnTo("text");
    }
  }

  private edited(replaced: boolean): void {
    keeping.edited(this.sheet.text, replaced);
    this.notice.textContent = "";
    clearTimeout(this.waiting);
    this.waiting = setTimeout(() => {
      this.catchUp();
      this.preview.follow(this.sheet.line);
    }, lull);
  }

  private catchUp(): void {
    clearTimeout(this.waiting);
    this.preview.show(this.sheet.text);
  }

  private turnTo(pane: Pane): void {
    if (this.element.dataset.pane === pane) return;
    this.element.dataset.pane = pane;
    this.panes.mark(pane);
    if (pane === "text") this.sheet.showCursor();
    else this.preview.follow(this.sheet.line);
  }

  private visit(line: number): void {
    this.turnTo("text");
    this.sheet.visit(line);
  }

  private get knownFaults(): Fault[] {
    const { checked } = this;
    const found = checked?.text === this.sheet.text ? checked.faults : [];
    const read = this.preview.lesson.faults.filter(({ line }) => !found.some((fault) => fault.line === line));
    return [...found, ...read].sort((a, b) => a.line - b.line);
  }

  private listFaults(): void {
    const faults = this.knownFaults;
    const rows = faultList(faults, (line) => this.visit(line));
    this.sheet.underline(faults);
    // A screen reader would read the same faults again after every pause.
    if (rows.map((row) => row.textContent).join("") !== this.faults.textContent) this.faults.replaceChildren(...rows);
  }

  private insertPlot(): void {
    const { text } = this.sheet;
    const line = insertionLine(text, this.sheet.line);
    askForPlot(text, plotSkeleton(text, line), ({ block, selected }) => this.sheet.insert(line, block, selected));
  }

  /** The solver names the model's variables, and may have to be downloaded first. */
  private async insertQuestion(kind: Question["kind"]): Promise<void> {
    if (this.waitNote.textContent) return;
    const { text } = this.sheet;
    const line = insertionLine(text, this.sheet.line);
    this.waitNote.textContent = "Reading the model…";
    const { block, selected } = await questionSkeleton(kind, text, line, this.solver);
    this.waitNote.textContent = "";
    if (this.listening.signal.aborted) return;
    if (this.sheet.text === text) this.sheet.insert(line, block, selected);
    else await this.insertQuestion(kind);
  }

  private save(): void {
    this.catchUp();
    saveLesson(this.preview.lesson.title, this.sheet.text);
  }

  private check(): void {
    const { text } = this.sheet;
    this.catchUp();
    void checkAnswers({
      text,
      seed: this.preview.lesson.seed,
      solver: this.solver,
      found: (faults, complete) => {
        this.checked = { text, faults, complete };
        this.listFaults();
      },
      visit: (line) => this.visit(line),
      preview: (seed) => {
        this.preview.show(text, seed);
        this.turnTo("preview");
      },
    });
  }

  private share(): void {
    this.catchUp();
    const { text } = this.sheet;
    const checked = this.checked?.text === text && this.checked.complete;
    void shareLesson(this.preview.lesson.title, text, { faults: this.knownFaults.length, checked });
  }
}
