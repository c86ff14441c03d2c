import { type Table, tableKeys } from "../data/table";

export type KeptTable = Table & { until?: number };

export interface Draft {
  id: string;
  text: string;
  /** In milliseconds since 1970. */
  saved: number;
  /** Its data, with the end of the run that covers them. */
  table?: KeptTable;
}

/** Version 2 adds `table`, and is written only where there is one. */
const versions = { plain: 1, withTable: 2 };

/**
 * The texts that were typed in this browser, one of which this tab is working on. Each has an entry of its own,
 * so that tabs never write over a shared list. The format is a promise.
 */
export class Drafts {
  /** The draft being worked on, as this tab last saw it. */
  private current?: Draft;
  /** Those that the browser refused to store. They last as long as the page. */
  private readonly unstored = new Map<string, Draft>();

  /** `stored` hears after each write whether the browser took it. `prefix` begins the names of the entries. */
  constructor(
    private readonly stored: (taken: boolean) => void,
    private readonly prefix = "saltus.draft.",
  ) {
    addEventListener("storage", ({ key, newValue }) => {
      const { current } = this;
      if (!current || key !== prefix + current.id || newValue === null) return;
      // Another tab has carried this draft on, so this tab's text becomes a draft of its own.
      if (this.read(current.id)?.text !== current.text) this.save(current.text, current.table);
    });
  }

  get currentId(): string | undefined {
    return this.current?.id;
  }

  get anyUnstored(): boolean {
    return this.unstored.size > 0;
  }

  /** The newest first. */
  list(): Draft[] {
    const ids = new Set([...this.unstored.keys(), ...storedIds(this.prefix)]);
    return [...ids].flatMap((id) => this.read(id) ?? []).sort((a, b) => b.saved - a.saved);
  }

  /** Turns to another text. If a draft has just that text, edits go on in it. */
  turnTo(text: string, preferred?: string): void {
    const same = this.list().filter((draft) => draft.text === text);
    this.current = same.find(({ id }) => id === preferred) ?? same[0];
  }

  /**
   * Writes over the current draft only if it still has the text that this tab last saw there. It keeps its
   * table unless it is given another, since its text may have been opened by a link without the data.
   */
  save(text: string, table = this.current?.table): void {
    if (text.trim() === "") return;
    const { current } = this;
    const id = current && this.read(current.id)?.text === current.text ? current.id : newId();
    this.current = { id, text, saved: Date.now(), table };
    this.put(this.current);
  }

  /** Gives the current draft, if there is one, another table or none. */
  setTable(table: KeptTable | undefined): void {
    if (!this.current) return;
    this.current = { ...this.current, table };
    this.save(this.current.text);
  }

  put(draft: Draft): void {
    const { id, text, saved, table } = draft;
    const plain = { version: versions.plain, text, saved };
    if (write(this.prefix + id, table ? { ...plain, version: versions.withTable, table } : plain)) {
      this.unstored.delete(id);
    } else {
      // The text may fit without its data.
      if (table) write(this.prefix + id, plain);
      this.unstored.set(id, draft);
    }
    this.stored(!this.unstored.has(id));
  }

  remove(id: string): void {
    this.unstored.delete(id);
    if (storedIds(this.prefix).includes(id)) localStorage.removeItem(this.prefix + id);
  }

  private read(id: string): Draft | undefined {
    try {
      const { text, saved, table } =
        this.unstored.get(id) ?? JSON.parse(localStorage.getItem(this.prefix + id) ?? "{}");
      return typeof text === "string"
        ? { id, text, saved: new Date(saved).getTime() || 0, table: tableIn(table) }
        : undefined;
    } catch {
      return undefined;
    }
  }
}

function write(key: string, entry: object): boolean {
  try {
    localStorage.setItem(key, JSON.stringify(entry));
    return true;
  } catch {
    return false;
  }
}

/** Takes from a stored entry only what a table can have. */
function tableIn(entry: Record<string, unknown> | undefined): KeptTable | undefined {
  if (typeof entry?.data !== "string") return undefined;
  const words = tableKeys.filter((key) => typeof entry[key] === "string").map((key) => [key, entry[key]]);
  return { ...Object.fromEntries(words), ...(typeof entry.until === "number" && { until: entry.until }) };
}

function storedIds(prefix: string): string[] {
  try {
    return Object.keys(localStorage).flatMap((key) => (key.startsWith(prefix) ? [key.slice(prefix.length)] : []));
  } catch {
    return [];
  }
}

/** `randomUUID` is missing on a site without HTTPS. */
function newId(): string {
  return Array.from(crypto.getRandomValues(new Uint32Array(2)), (part) => part.toString(36)).join("");
}
