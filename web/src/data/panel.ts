import type { Context } from "../controls/fields";
import { button, byId, make } from "../dom";
import { studies } from "../generated";
import { requestOf } from "../plots/studies";
import { Cancelled, type Program, SolverWorker } from "../solver/client";
import { defaultsOf, type State, withStart } from "../state";
import { messageOf } from "../text";
import { columnChoices, mannerChoices, type Reading } from "./choices";
import { fitsInLink, hasData, none, type Table, tableOf, tooLargeForLink } from "./table";

/** Says how the state's table is read, and changes that. It is there only while there are data. */
export class Panel {
  private readonly element = byId("data");
  /** A worker of its own, so that a long table holds up no slider. */
  private readonly reader: SolverWorker;
  /** The request whose answer is shown, or awaited. */
  private asked = "";
  private last?: { asked: string; reading: Promise<Reading> };
  private unfolded = false;

  /** `changed` hears of what the reader does to the table, but not of links or of Back. */
  constructor(
    private readonly context: Context,
    program: Program,
    private readonly changed: () => void,
  ) {
    this.reader = new SolverWorker(program);
    context.store.subscribe(() => void this.sync());
    void this.sync();
  }

  /** Shows another table. It throws if that has no columns to ask about, and leaves the state as it was. */
  async open(table: Table): Promise<void> {
    const { columns, refusal } = await this.read({ ...this.context.store.state, ...table });
    if (columns.length === 0 && refusal) throw new Error(refusal.replace(/^./, (first) => first.toLowerCase()));
    await this.change(table, true);
    await this.sync();
    (refusal ? this.element : byId("plots")).scrollIntoView({ block: "nearest" });
  }

  /** Where the times change, the run is made to end with them. */
  private async change(table: Table, fresh = false): Promise<void> {
    const { store } = this.context;
    const endOf = async (state: State): Promise<number | undefined> => (await this.read(state)).times.at(-1);
    const before = fresh ? undefined : await endOf(store.state);
    const until = await endOf({ ...store.state, ...table });
    const span = until && until !== before && { start: undefined, until, zoom: undefined };
    const views = store.state.views ?? defaultsOf(store.state, store.model).views;
    const seen = fresh && !views.includes("series") && { views: [...views, "series"] };
    store.commit({ ...table, ...span, ...seen });
    this.changed();
  }

  private remove(): void {
    const { store } = this.context;
    const own = tableOf({ model: store.state.model });
    store.commit({ ...own, data: own.data && none });
    this.changed();
    byId("data-open").focus({ preventScroll: true });
  }

  private requestFor(state: State): ReturnType<typeof requestOf> {
    return requestOf(studies.data.name, state, this.context.store.model, { lenient: true });
  }

  private read(state: State): Promise<Reading> {
    const request = this.requestFor(state);
    const asked = JSON.stringify(request);
    const solve = (): Promise<Reading> =>
      this.reader.solve<Reading>(request).catch((error) => {
        if (error instanceof Cancelled) return solve();
        return {
          times: [],
          series: [],
          columns: [],
          notes: [],
          doubts: [],
          zero: "",
          unit: "",
          refusal: messageOf(error),
        };
      });
    if (this.last?.asked !== asked) this.last = { asked, reading: solve() };
    return this.last.reading;
  }

  private async sync(): Promise<void> {
    const { state } = this.context.store;
    const shown = hasData(state) && !state.embed;
    const asked = shown ? JSON.stringify(this.requestFor(state)) : "";
    byId("data-open").textContent = shown ? "Another table of observations…" : "Add a table of observations…";
    if (asked === this.asked) return;
    this.asked = asked;
    const reading = shown ? await this.read(state) : undefined;
    if (asked !== this.asked) return;
    const focused = this.element.querySelector(":focus")?.getAttribute("data-part");
    this.element.hidden = !reading;
    this.element.replaceChildren(...(reading ? this.contents(reading) : []));
    if (focused) this.element.querySelector<HTMLElement>(`[data-part="${focused}"]`)?.focus({ preventScroll: true });
  }

  private contents(reading: Reading): HTMLElement[] {
    const { state, model } = this.context.store;
    const { refusal, notes } = reading;
    const change = (table: Table): void => void this.change(table);
    const choices = make(
      "details",
      {},
      make("summary", { "data-part": "summary" }, "Columns and times"),
      columnChoices(reading, model, state.match ?? "", change),
      mannerChoices(reading, state, change),
    );
    choices.open = this.unfolded || Boolean(refusal);
    choices.addEventListener("toggle", () => {
      this.unfolded = choices.open;
    });
    const start = firstRow(reading, model.variables);
    const toStart = (): void => this.context.store.commit(withStart(this.context.store.state, 0, start));
    const remarks = [summaryOf(reading), ...notes, fitsInLink(state.data) ? "" : tooLargeForLink].filter(Boolean);
    return [
      make(
        "div",
        { class: "data-head" },
        make("h3", { id: "data-title" }, "Observations"),
        ...(Object.keys(start).length > 0 ? [button("Start at the first row", toStart, { class: "quiet" })] : []),
        button("Remove", () => this.remove(), { class: "quiet", "aria-label": "Remove the data" }),
      ),
      ...(refusal ? [make("p", { class: "notice", role: "alert" }, refusal)] : []),
      make("p", { class: "meaning" }, remarks.join(" ")),
      choices,
    ];
  }
}

function summaryOf({ times, series }: Reading): string {
  if (times.length === 0) return "";
  const names = new Intl.ListFormat("en-GB").format(series.map(({ name }) => name));
  const [first, last] = [times[0], times.at(-1)].map((time) => Number(time?.toPrecision(6)));
  if (times.length === 1) return `1 row of ${names}, at t = ${first}.`;
  return `${times.length.toLocaleString("en-GB")} rows of ${names}, from t = ${first} to ${last}.`;
}

/** The variables that were observed at t = 0. */
function firstRow({ times, series }: Reading, variables: string[]): Record<string, number> {
  const observed = series.filter(({ name }) => times[0] === 0 && variables.includes(name));
  return Object.fromEntries(
    observed.flatMap(({ name, values: [value] }) => (typeof value === "number" ? [[name, value]] : [])),
  );
}
