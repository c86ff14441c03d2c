// saltus-plot.js: the <saltus-plot> element, which runs in other people's pages.
import { make } from "../dom";
import type { Values } from "../state";
import { Lender } from "./lender";
import { fragmentOf, isKey } from "./markup";
import { type Command, type Errand, elementFrame, isSealed, type Report, type Snapshot, version } from "./messages";

const page = new URL("embed.html", (document.currentScript as HTMLScriptElement).src);
const lender = new Lender();

export class SaltusPlot extends HTMLElement {
  readonly #root = this.attachShadow({ mode: "open" });
  readonly #problem = make("p", { role: "alert" });
  readonly #nearness = new IntersectionObserver((entries) => this.#approach(entries), { rootMargin: "200px" });
  readonly #edits = new MutationObserver((records) => this.#edited(records));
  #frame?: HTMLIFrameElement;
  /** The frame's window, which the element can no longer ask it for once it has left the page. */
  #window?: Window | null;
  #started = false;
  #fragment = "";
  #readings = 0;
  #state?: Snapshot;
  #verdict: string | null = null;
  /** Commands that wait for the frame, or for the markup to be read. Undefined when none need wait. */
  #waiting?: Command[] = [];

  constructor() {
    super();
    // Set by script, as a host's security policy may forbid style sheets.
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(`
      :host { display: block }
      :host([hidden]), p:empty { display: none }
      div:empty, iframe { display: block; width: 100%; height: 460px; border: 0 }
      p { padding: 0.5em 0.8em; border-left: 2px solid #c8601f }
      p:not(:empty) + div:empty { display: none }`);
    this.#root.adoptedStyleSheets = [sheet];
    this.#root.append(this.#problem, make("div"));
    // A script may have set these before the element was defined.
    for (const name of ["parameters", "starts", "seed", "link", "source"]) {
      if (!Object.hasOwn(this, name)) continue;
      const value = Reflect.get(this, name);
      Reflect.deleteProperty(this, name);
      queueMicrotask(() => Reflect.set(this, name, value));
    }
  }

  get parameters(): Values | undefined {
    return this.#state?.parameters;
  }

  set parameters(parameters: Values) {
    this.#send({ type: "set", parameters });
  }

  get starts(): Values[] | undefined {
    return this.#state?.starts;
  }

  set starts(starts: Values[]) {
    this.#send({ type: "set", starts });
  }

  get seed(): number | undefined {
    return this.#state?.seed;
  }

  set seed(seed: number) {
    this.#send({ type: "set", seed });
  }

  get link(): string | undefined {
    return this.#state?.link;
  }

  set link(link: string) {
    this.#send({ type: "open", link });
  }

  get source(): string | null {
    return this.getAttribute("source");
  }

  set source(text: string) {
    this.setAttribute("source", text);
  }

  get verdict(): string | null {
    return this.#verdict;
  }

  connectedCallback(): void {
    addEventListener("message", this.#hear);
    this.#nearness.observe(this);
    this.#edits.observe(this, { attributes: true, childList: true, characterData: true, subtree: true });
  }

  disconnectedCallback(): void {
    removeEventListener("message", this.#hear);
    this.#nearness.disconnect();
    this.#edits.disconnect();
    if (this.#window) lender.forget(this.#window);
    this.#frame?.remove();
    this.#frame = this.#window = this.#state = undefined;
    this.#verdict = null;
    this.#waiting ??= [];
    this.#started = false;
    this.#readings++;
  }

  #approach(entries: IntersectionObserverEntry[]): void {
    if (!entries.some(({ isIntersecting }) => isIntersecting)) return;
    this.#nearness.disconnect();
    this.#started = true;
    void this.#read();
  }

  #edited(records: MutationRecord[]): void {
    this.#frame?.setAttribute("title", this.#title);
    const matters = ({ attributeName: name }: MutationRecord): boolean =>
      name === null || isKey(name) || ["link", "source", "file", "table"].includes(name);
    if (this.#started && records.some(matters)) void this.#read();
  }

  get #title(): string {
    return this.title || this.ariaLabel || `Interactive plot of ${this.getAttribute("model") ?? "a model"}`;
  }

  async #read(): Promise<void> {
    const reading = ++this.#readings;
    this.#waiting ??= [];
    // The parser may be only half way through the model's text.
    if (document.readyState === "loading")
      await new Promise((resolve) => document.addEventListener("DOMContentLoaded", resolve));
    const fragment = await fragmentOf(this).catch((error: Error) => error);
    if (reading !== this.#readings) return;
    this.#problem.textContent = fragment instanceof Error ? fragment.message : "";
    if (fragment instanceof Error) {
      this.#announce({ type: "error", message: fragment.message });
    } else {
      if (!this.#frame) this.#load(fragment);
      else if (fragment !== this.#fragment) this.#reopen(fragment);
      this.#fragment = fragment;
    }
    if (this.#state) this.#flush();
  }

  /** The address is set only once, since a later one would be a step in the host's history. */
  #load(fragment: string): void {
    const frame = make("iframe", { name: elementFrame, title: this.#title, src: page.href + fragment });
    const sandbox = this.getAttribute("sandbox");
    if (sandbox !== null) frame.setAttribute("sandbox", `allow-scripts ${sandbox.replace("allow-scripts", "")}`.trim());
    this.#root.lastElementChild?.append(frame);
    this.#frame = frame;
    this.#window = frame.contentWindow;
  }

  /** The newest markup goes first, and replaces any that still waits. */
  #reopen(link: string): void {
    const others = this.#waiting?.filter((command) => !("link" in command) || command.link !== this.#fragment);
    this.#waiting = [{ type: "open", link }, ...(others ?? [])];
  }

  #send(command: Command): void {
    // A property that is set after an attribute must also take effect after it.
    this.#edited(this.#edits.takeRecords());
    if (this.#waiting) this.#waiting.push(command);
    else this.#window?.postMessage({ saltus: version, ...command }, "*");
  }

  #flush(): void {
    const commands = this.#waiting ?? [];
    this.#waiting = undefined;
    for (const command of commands) this.#send(command);
  }

  readonly #hear = ({ source, data }: MessageEvent): void => {
    if (!this.#window || source !== this.#window || !isSealed<Report | Errand>(data)) return;
    if ("url" in data) {
      lender.hear(this.#window, data);
      return;
    }
    if (data.type === "size") this.#frame?.style.setProperty("height", `${data.height}px`);
    if ("link" in data) this.#state = data;
    if (data.type === "change" || data.type === "result") this.#verdict = "verdict" in data ? data.verdict : null;
    if (data.type === "ready") this.#flush();
    this.#announce(data);
  };

  #announce(detail: Report): void {
    this.dispatchEvent(new CustomEvent(`saltus-${detail.type}`, { detail, bubbles: true, composed: true }));
  }
}

// Each cell of a notebook may bring the script again.
if (!customElements.get("saltus-plot")) customElements.define("saltus-plot", SaltusPlot);
