import type { Context } from "../controls/fields";
import { byId } from "../dom";
import { studies } from "../generated";
import { isRandom } from "../kinds";
import { readLink, writeLink } from "../link";
import { laboratoryPage } from "../packaged";
import type { Board } from "../plots/board";
import { type Program, SolverWorker } from "../solver/client";
import { firstModel, parameterValue, type State, seedOf, startsOf } from "../state";
import { messageOf } from "../text";
import { packSource, unpackSource } from "../unpack";
import { bottomBar } from "./bar";
import { type Received, takeCommands, tell } from "./host";
import { nameLandmarks } from "./landmarks";
import { type Fault, type Snapshot, version } from "./messages";
import { plotTabs } from "./tabs";
import { readValues } from "./values";

/** The embed's side of the postMessage interface, and its link to the full page. */
export class Frame {
  /** The last state, result and height that the host has heard of. */
  private readonly told = { link: "", result: "", height: 0 };
  /** The command whose change is being made. */
  private obeying?: Received;
  private queue: Promise<void>;
  private readonly checker: SolverWorker;

  constructor(
    private readonly context: Context,
    private readonly board: Board,
    program: Program,
  ) {
    this.checker = new SolverWorker(program);
    bottomBar();
    plotTabs(context.store);
    new ResizeObserver(() => this.reportSize()).observe(document.body);
    byId("full-page").addEventListener("click", (event) => this.openFullPage(event));
    this.queue = this.begin();
    takeCommands((command) => {
      this.queue = this.queue.then(() => this.obey(command)).catch((error) => tell(faultOf(error), command.id));
    });
  }

  private async begin(): Promise<void> {
    const { store, notices } = this.context;
    try {
      await this.open(location.hash);
    } catch (error) {
      notices.show("link", [faultOf(error).message]);
      tell(faultOf(error));
    }
    this.showLink();
    this.told.link = this.link;
    tell({ type: "ready", ...this.snapshot });
    store.subscribe(() => this.reportChange());
    const results = new MutationObserver(() => this.reportResult());
    results.observe(byId("plots"), { attributeFilter: ["aria-busy"] });
    results.observe(byId("status"), { attributeFilter: ["hidden"], childList: true });
    this.reportResult();
  }

  private async obey(command: Received): Promise<void> {
    const { store } = this.context;
    const { saltus, type, id, link = "", source } = command;
    if (saltus !== version) throw new Error(`This embed knows version ${version} of the messages, not ${saltus}.`);
    if (type === "get") {
      tell({ type: "state", ...this.snapshot }, id);
      this.told.result = "";
      this.told.height = 0;
    } else if (type === "set") {
      if (this.unopened) throw new Error("No model is open.");
      const change = readValues(command, store.state, store.model);
      this.obeying = command;
      store.commit(change);
    } else if (type === "open") {
      if (typeof link !== "string") throw new Error("“link” must be a text.");
      if (source !== undefined && typeof source !== "string") throw new Error("“source” must be a model's text.");
      await this.open(link, source, command);
    } else {
      throw new Error(`There is no command “${type}”. The choices are: get, set, open.`);
    }
    this.reportResult();
  }

  /** Throws, and changes nothing, if the model cannot be loaded. */
  private async open(link: string, source?: string, command?: Received): Promise<void> {
    const { store } = this.context;
    const complaints: string[] = [];
    const state: State = readLink(link.slice(link.indexOf("#") + 1), (message) => complaints.push(message));
    if (source !== undefined) state.src = await packSource(source);
    const model = state.src ? undefined : (state.model ?? firstModel);
    if (model !== store.state.model || state.src !== store.state.src) {
      // The store has fallen back on its first model, which would mislead under the author's caption.
      if (!command) document.body.classList.add("unopened");
      const request = state.src ? { source: await unpackSource(state.src) } : { model };
      await this.checker.solve({ study: studies.describe.name, ...request });
    }
    document.body.classList.remove("unopened");
    this.obeying = command;
    for (const message of await store.openQuietly({ ...state, embed: true }, complaints))
      tell({ type: "error", message }, command?.id);
    nameLandmarks(store);
  }

  private get unopened(): boolean {
    return document.body.classList.contains("unopened");
  }

  /** It keeps `hide`, so that the full page gives no answer away. */
  private get link(): string {
    const fragment = this.unopened
      ? location.hash.replace(/&?\bembed=1/, "")
      : writeLink({ ...this.context.store.state, embed: undefined });
    return new URL(laboratoryPage() + fragment, location.href).href;
  }

  private get snapshot(): Snapshot {
    const { state, model } = this.context.store;
    if (this.unopened) return { link: this.link, parameters: {}, starts: [] };
    const values = model.parameters.map(({ name }) => [name, parameterValue(state, model, name)]);
    const seed = isRandom(model) && { seed: seedOf(state) };
    return { link: this.link, parameters: Object.fromEntries(values), starts: startsOf(state), ...seed };
  }

  private showLink(): void {
    byId("full-page").setAttribute("href", this.link);
  }

  private reportChange(): void {
    const command = this.obeying;
    this.obeying = undefined;
    this.showLink();
    if (command) this.told.result = "";
    else if (this.link === this.told.link) return;
    this.told.link = this.link;
    tell({ type: "change", by: command ? "host" : "reader", ...this.snapshot }, command?.id);
  }

  private reportResult(): void {
    // An orbit diagram may go on filling in long after the verdict.
    if (document.querySelector(".judging, #plots.solving")) return;
    // A frame that is off the screen is not told of its own resizing.
    this.reportSize();
    if (this.unopened) return;
    const [line, { problem }] = [byId("status"), this.board];
    const result = {
      ...this.snapshot,
      verdict: line.hidden ? null : (line.querySelector(".technical") ?? line).textContent,
    };
    const key = JSON.stringify(result);
    if (key === this.told.result) return;
    this.told.result = key;
    tell(problem ? { type: "error", message: problem } : { type: "result", ...result });
  }

  private reportSize(): void {
    const height = Math.ceil(document.body.getBoundingClientRect().height);
    if (height === 0 || height === this.told.height) return;
    this.told.height = height;
    tell({ type: "size", height });
  }

  /** A sandbox without `allow-popups` would swallow the click in silence. */
  private openFullPage(event: MouseEvent): void {
    if (origin !== "null") return;
    event.preventDefault();
    if (!window.open(this.link))
      this.context.notices.show("input", [`This frame may not open a tab. The full page is at ${this.link}`]);
  }
}

function faultOf(error: unknown): { type: "error" } & Fault {
  const { line, column } = error as Partial<Fault>;
  return { type: "error", message: messageOf(error), ...(line && { line, column }) };
}
