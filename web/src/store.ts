import { carry, sameControls } from "./carry";
import { check, checkMeasures } from "./check";
import { hasData, tableOf } from "./data/table";
import { limits, type MeasureGroup, type Operations, studies, type VetQuestion } from "./generated";
import { introduction, isBare } from "./introduction";
import { readLink, writeLink } from "./link";
import type { Notices } from "./notices";
import { lastingOptions } from "./plots/views";
import { Cancelled, type Need, Refused, type SolverWorker } from "./solver/client";
import type { Description } from "./solver/protocol";
import { firstModel, type Model, modelFrom, optionIn, optionsIn, type State, withoutDefaults } from "./state";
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
  /** What a link asked for whose model has a fault, with that model's text. */
  faulty?: { state: State; text: string };
  /** Whether the page was opened by the bare address, and still has that model. Steps in the history remember it. */
  introducing = false;
  /** Whether the editor holds text that the page does not show, since it has a fault. */
  unfinished = false;
  /** Resolves once the editor has read what was typed last. */
  typed: Promise<void> = Promise.resolve();
  private readonly listeners: (() => void)[] = [];
  private opening = 0;
  private vetted = Promise.resolve();
  private last = { kind: "", time: 0 };
  private unwritten?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly solver: SolverWorker,
    private readonly notices: Notices,
  ) {
    // After a query, a # that was percent-encoded has left the whole link there.
    const [, query, fragment] = /^(.*?)%(?:25)*23((?:v|model|src)(?:=|%).*)/.exec(location.search) ?? [];
    if (fragment && !location.hash) history.replaceState(history.state, "", `${query}#${fragment}`);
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
    else history.pushState({ undoable: true, introducing: this.introducing }, "", this.link);
  }

  /**
   * Shows a model from the editor, named as in a link. It starts from `fresh` if that is given, and
   * otherwise from what still makes sense of the present state. A run of edits is one step in the history.
   */
  edit(name: Pick<State, "model" | "src">, description: Description, fresh?: State): void {
    this.opening++;
    const request = name.src ? { source: description.source } : { model: name.model };
    const next = modelFrom(description, request, this.model.others);
    const kept = fresh ?? carry(this.state, this.model, next);
    // The plots are made anew for a new object, and stay in view for the same one.
    this.model = !fresh && sameControls(this.model, next) ? Object.assign(this.model, next) : next;
    // A fresh model may be a file, whose warnings are up already.
    if (!fresh && this.model === next) this.notices.leaveModel();
    const origins = { tour: undefined, figure: undefined, claim: undefined };
    const state = { hide: this.state.hide, ...kept, ...origins, model: name.model, src: name.src };
    this.state = check(state, this.model, () => undefined);
    this.faulty = undefined;
    this.introducing &&= name.model === introduction.model;
    this.notices.show("link", []);
    if (fresh || this.last.kind !== "edit") {
      this.commit({}, fresh ? "" : "edit");
    } else {
      this.preview({});
      history.replaceState(history.state, "", this.link);
    }
    void this.dropUnknownMeasures(state, []);
  }

  /** Returns to the model's own values, and keeps the choice of what is on the page, and any data with their span. */
  reset(): void {
    const { model, src, views, show, controls, hide } = this.state;
    const usualEnd = this.introducing ? introduction.until : undefined;
    this.state = {
      model,
      src,
      views,
      show,
      controls,
      hide,
      ...optionsIn(this.state, lastingOptions),
      ...tableOf(this.state),
      until: hasData(this.state) ? this.state.until : usualEnd,
    };
    this.commit();
  }

  /** Goes back, unless that would leave the page. */
  undo(): void {
    if (history.state?.undoable) history.back();
  }

  async openModel(model: string): Promise<void> {
    if (await this.open({ model, hide: this.state.hide }, [])) this.commit();
  }

  /** Reads a constant expression such as 1/3. A refusal is an Error with the solver's Failure. */
  readNumber(text: string): Promise<number> {
    return this.ask("number", text);
  }

  /** Rejects a typed text that will not do for the present model. */
  vet(typed: Omit<VetQuestion, "request">): Promise<unknown> {
    return this.ask("vet", { ...typed, request: { ...this.model.request, set: this.state.set } });
  }

  usualMeasures(): Promise<MeasureGroup[]> {
    // Filling a menu is no reason to start a download.
    return this.ask("measures", this.model.request, "patient");
  }

  private async ask<Name extends keyof Operations>(
    name: Name,
    question: Operations[Name][0],
    need?: Need,
  ): Promise<Operations[Name][1]> {
    try {
      return (await this.solver.ask(name, question, undefined, need)).value;
    } catch (error) {
      if (error instanceof Cancelled) return this.ask(name, question, need);
      throw error;
    }
  }

  async followLink(): Promise<void> {
    clearTimeout(this.unwritten);
    const complaints: string[] = [];
    const bare = isBare(location);
    const state = bare ? introduction : readLink(location.hash, (message) => complaints.push(message));
    await this.open(state, complaints, bare || history.state?.introducing === true);
  }

  /** Shows a state without touching the address, and returns what was wrong with it. */
  async openQuietly(state: State, complaints: string[]): Promise<string[]> {
    await this.open(state, complaints);
    await this.vetted;
    return complaints;
  }

  /** Shows a state from scratch, and reports whether no later one overtook it. */
  private async open(wanted: State, complaints: string[], introducing = false): Promise<boolean> {
    const turn = ++this.opening;
    let state: State = { ...wanted, model: wanted.src ? undefined : (wanted.model ?? firstModel) };
    let model = this.model;
    let faulty: Store["faulty"];
    try {
      if (!model || state.model !== this.state.model || state.src !== this.state.src) model = await this.load(state);
    } catch (error) {
      complaints.push(`${messageOf(error)} The page shows its first model instead.`);
      const text = wanted.src && (await unpackSource(wanted.src).catch(() => undefined));
      if (text) faulty = { state: wanted, text };
      state = { model: firstModel, embed: wanted.embed, hide: wanted.hide };
      model = await this.load(state);
    }
    for (const { model: name } of state.compared?.slice(0, limits.compared) ?? []) {
      if (name !== undefined) await this.loadOther(model, name).catch((error) => complaints.push(messageOf(error)));
    }
    if (turn !== this.opening) return false;
    if (this.model && model !== this.model) this.notices.leaveModel();
    this.model = model;
    this.faulty = faulty;
    this.introducing = introducing;
    this.last.kind = "";
    this.state = check(state, model, (message) => complaints.push(message));
    this.notices.show("link", complaints);
    this.preview({});
    this.vetted = this.dropUnknownMeasures(state, complaints);
    return true;
  }

  /** Only the whole solver reads formulas, and the first plot must not wait for that. */
  private async dropUnknownMeasures(given: State, complaints: string[]): Promise<void> {
    const { opening, state, model } = this;
    const refusalOf = (text: string): Promise<string | undefined> =>
      this.ask("vet", { kind: "measure", text, request: model.request }).then(
        () => undefined,
        (error) => (error instanceof Refused ? messageOf(error) : undefined),
      );
    const change = await checkMeasures(given, model, refusalOf, (message) => complaints.push(message));
    if (!change || opening !== this.opening) return;
    const untouched = Object.entries(change).filter(([key]) => optionIn(state, key) === optionIn(this.state, key));
    this.notices.show("link", complaints);
    this.preview(Object.fromEntries(untouched));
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
        const description = await this.solver.solve<Description>({ study: studies.describe.name, ...request });
        return modelFrom(description, request);
      } catch (error) {
        if (!(error instanceof Cancelled)) throw error;
      }
    }
  }
}
