export interface Draft {
  id: string;
  text: string;
  /** In milliseconds since 1970. */
  saved: number;
}

/** Each draft has an entry of its own, so that tabs never write over a shared list. The format is a promise. */
const prefix = "saltus.draft.";
const version = 1;

/** The texts that were typed in this browser, one of which this tab is working on. */
export class Drafts {
  /** The draft being worked on, as this tab last saw it. */
  private current?: Pick<Draft, "id" | "text">;
  /** Those that the browser refused to store. They last as long as the page. */
  private readonly unstored = new Map<string, Draft>();

  /** `stored` hears after each write whether the browser took it. */
  constructor(private readonly stored: (taken: boolean) => void) {
    addEventListener("storage", ({ key, newValue }) => {
      const { current } = this;
      if (!current || key !== prefix + current.id || newValue === null) return;
      // Another tab has carried this draft on, so this tab's text becomes a draft of its own.
      if (this.read(current.id)?.text !== current.text) this.save(current.text);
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
    const ids = new Set([...this.unstored.keys(), ...storedIds()]);
    return [...ids].flatMap((id) => this.read(id) ?? []).sort((a, b) => b.saved - a.saved);
  }

  /** Turns to another text. If a draft has just that text, edits go on in it. */
  turnTo(text: string, preferred?: string): void {
    const same = this.list().filter((draft) => draft.text === text);
    this.current = same.find(({ id }) => id === preferred) ?? same[0];
  }

  /** Writes over the current draft only if it still has the text that this tab last saw there. */
  save(text: string): void {
    if (text.trim() === "") return;
    const { current } = this;
    const id = current && this.read(current.id)?.text === current.text ? current.id : newId();
    this.current = { id, text };
    this.put({ id, text, saved: Date.now() });
  }

  put(draft: Draft): void {
    const { id, text, saved } = draft;
    try {
      localStorage.setItem(prefix + id, JSON.stringify({ version, text, saved }));
      this.unstored.delete(id);
    } catch {
      this.unstored.set(id, draft);
    }
    this.stored(!this.unstored.has(id));
  }

  remove(id: string): void {
    this.unstored.delete(id);
    if (storedIds().includes(id)) localStorage.removeItem(prefix + id);
  }

  private read(id: string): Draft | undefined {
    try {
      const { text, saved } = this.unstored.get(id) ?? JSON.parse(localStorage.getItem(prefix + id) ?? "{}");
      return typeof text === "string" ? { id, text, saved: new Date(saved).getTime() || 0 } : undefined;
    } catch {
      return undefined;
    }
  }
}

function storedIds(): string[] {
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
