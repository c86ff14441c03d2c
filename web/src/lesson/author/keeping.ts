// Keeps what is typed at the desk. The names and the form of the entries are a promise.
import { listDrafts } from "../../editor/draft-list";
import { namesOf } from "../../editor/draft-names";
import { Drafts } from "../../editor/drafts";
import { parseLesson } from "../parse";

/** This tab's text, which may be a copy or a file that has not been edited, and so is no draft. */
const tabEntry = "saltus.desk";

function recalled(): { text?: unknown; draft?: string } {
  try {
    return JSON.parse(sessionStorage.getItem(tabEntry) ?? "") ?? {};
  } catch {
    return {};
  }
}

export class Keeping {
  /** Hears after each edit whether the browser took it. */
  onStored?: (taken: boolean) => void;
  private readonly drafts = new Drafts((taken) => this.onStored?.(taken), "saltus.lesson-draft.");

  constructor() {
    addEventListener("beforeunload", (event) => this.drafts.anyUnstored && event.preventDefault());
  }

  /** What this tab last had, or else the newest draft. */
  get last(): string | undefined {
    const { text } = recalled();
    return typeof text === "string" ? text : this.drafts.list()[0]?.text;
  }

  opened(text: string, draft = recalled().draft): void {
    this.drafts.turnTo(text, draft);
    this.hold(text);
  }

  /** A text that has `replaced` another leaves that as a draft. */
  edited(text: string, replaced: boolean): void {
    if (replaced || !this.drafts.currentId) this.drafts.turnTo(text);
    this.drafts.save(text);
    this.hold(text);
  }

  offerDrafts(open: (text: string, draft: string) => void): void {
    listDrafts(
      this.drafts,
      ({ text, id }) => open(text, id),
      (texts) => namesOf(texts, (text) => parseLesson(text, 1).title),
    );
  }

  private hold(text: string): void {
    try {
      // If the new text does not fit, a reload must not bring back an older one.
      sessionStorage.removeItem(tabEntry);
      sessionStorage.setItem(tabEntry, JSON.stringify({ version: 1, text, draft: this.drafts.currentId }));
    } catch {
      // The drafts meet the same refusal, and tell the writer.
    }
  }
}
