import { check } from "./check";
import { mostCompared } from "./compared";
import { readLink, writeLink } from "./link";
import type { Notices } from "./notices";
import { Cancelled, type SolverWorker } from "./solver/client";
import type { Description } from "./solver/protocol";
import { firstModel, type Model, type State, withoutDefaults } from "./state";
import { messageOf } from "./text";
import { mark } from "./timing";
import { unpackSource } from "./unpack";

/** Changes of one kind that come closer together than this, in milliseconds, are undone as one. */
const oneStep = 700;

/** The page's one state, its model, and their place in the address bar and the history. */
export class Store {
  state: State = {};
  /** Set by the time that any listener is called. */
  model!: Model;
  private readonly listeners: (() => void)[] = [];
  private opening = 0;
  private last = { kind: "", time: 0 };
  private unwritten?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly solver: SolverWorker,
    private readonly notices: Notices,
  ) {
    addEventListener("popstate", () => void this.followLink());
  }

  subscribe(listener: () => void): void {
    this.listeners.push(listener);
  }

  get link(): string {
    return new URL(writeLink(this.state), location.href).href;
  }

  /** Shows a change that is still being made, such as a drag. `commit` ends it. */
  preview(change: State): void {
    mark("change");
    this.state = withoutDefaults({ ...this.state, ...change }, this.model);
    for (const listener of this.listeners) listener();
  }

  /** Makes a change and a step in the history. Quick changes of the same kind share a step. */
  commit(change: State = {}, kind = ""): void {
    this.notices.show("input", []);
    this.preview(change);
    const time = performance.now();
    const continued = kind !== "" && kind === this.last.kind && time - this.last.time < oneStep;
    this.last = { kind, time };
    clearTimeout(this.unwritten);
    if (this.state.embed || this.link === location.href) return;
    // Browsers limit how often the address may change.
    if (continued) this.unwritten = setTimeout(() => history.replaceState(history.state, "", this.link), 150);
    else history.pushState({ undoable: true }, "", this.link);
  }

  /** Returns to the model's own values, and keeps the choice of what is on the page. */
  reset(): void {
    const { model, src, views, show, under, color, controls, hide } = this.state;
    this.state = { model, src, views, show, under, color, controls, hide };
    this.commit();
  }

  /** Goes back, unless that would leave the page. */
  undo(): void {
    if (history.state?.undoable) history.back();
  }

  async openModel(model: string): Promise<void> {
    if (await this.open({ model }, [])) this.commit();
  }

  async followLink(): Promise<void> {
    clearTimeout(this.unwritten);
    this.last.kind = "";
    const complaints: string[] = [];
    const state = readLink(location.hash, (message) => complaints.push(message));
    await this.open(state, complaints);
  }

  /** Shows a state without touching the address, and returns what was wrong with it. */
  async openQuietly(state: State, complaints: string[]): Promise<string[]> {
    await this.open(state, complaints);
    return complaints;
  }

  /** Shows a state from scratch, and reports whether no later one overtook it. */
  private async open(wanted: State, complaints: string[]): Promise<boolean> {
    const turn = ++this.opening;
    let state: State = { ...wanted, model: wanted.src ? undefined : (wanted.model ?? firstModel) };
    let model = this.model;
    try {
      if (!model || state.model !== this.state.model || state.src !== this.state.src) model = await this.load(state);
    } catch (error) {
      complaints.push(`${messageOf(error)} The page shows its first model instead.`);
      state = { model: firstModel, embed: wanted.embed };
      model = await this.load(state);
    }
    for (const { model: name } of state.compared?.slice(0, mostCompared) ?? []) {
      if (name !== undefined) await this.loadOther(model, name).catch((error) => complaints.push(messageOf(error)));
    }
    if (turn !== this.opening) return false;
    this.model = model;
    this.state = check(state, model, (message) => complaints.push(message));
    this.notices.show("link", complaints);
    this.preview({});
    return true;
  }

  /** Makes a built-in model ready to be compared with the given one. */
  async loadOther({ others }: Model, name: string): Promise<void> {
    if (!others.has(name)) others.set(name, await this.load({ model: name }));
  }

  private async load({ model, src }: State): Promise<Model> {
    const request = src ? { source: await unpackSource(src) } : { model };
    // The worker may be stuck on the model that is being left.
    this.solver.abandon();
    for (;;) {
      try {
        const description = await this.solver.solve<Description>({ study: "describe", ...request });
        return { ...description, request, others: new Map() };
      } catch (error) {
        if (!(error instanceof Cancelled)) throw error;
      }
    }
  }
}
