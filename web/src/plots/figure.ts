import { type Context, type Control, group, toggle, toggled } from "../controls/fields";
import { button, make, setHidden, setVariable } from "../dom";
import { viewRefusal } from "../kinds";
import { finger } from "../phone/screens";
import type { Axis, Panel, Picture, Point, Probe, Spec, View } from "../solver/protocol";
import { parameterValue, planeRange, type Range } from "../state";
import type { Store } from "../store";
import { termsButton } from "../terms/laboratory";
import { type Text, typeset } from "../text";
import type { Errands } from "./analyses";
import { Caption } from "./caption";
import { Cursor } from "./cursor";
import { Dimmer, type Sources } from "./dimmer";
import { Gestures } from "./gestures";
import { Grips } from "./grips";
import type { Knobs } from "./knobs";
import { panelsUnder } from "./measures";
import { heldNote, panButtons } from "./pan";
import type { Pointable } from "./pointable";
import type { Prober } from "./prober";
import { suits } from "./suits";
import { Tables } from "./tables";
import { lazily } from "./tools/lazily";
import { toolbar } from "./tools/toolbar";
import { rangeKeys, specOf, viewNames, withoutZoom, zoomOf } from "./views";
import { visited } from "./visit";

/** A hint begins with this only for a model in which something jumps. */
const jumpHint = "Jumps are dashed. ";
const turnHint = `${jumpHint}Drag to turn the cube.`;

function forFinger(hint: string): string {
  return hint.replace(", or scroll with Ctrl held,", "").replaceAll("Click", "Tap").replaceAll("click", "tap");
}

/** The shapes that share a row. */
const narrow: View["shape"][] = ["half", "square"];

export type FigureSources = Record<"picture" | "tables", Sources>;

/** One view on the page: its caption, its tools, and the marks that lie over its picture. */
export class Figure implements Pointable {
  readonly name: string;
  readonly element: HTMLElement;
  readonly plot = make("div", { class: "plot", role: "img", tabindex: "0" });
  /** Holds the picture while that is SVG. */
  readonly paper = make("div", { class: "paper" });
  picture?: Picture;
  /** Identifies what the picture was drawn from. */
  drawnFrom = "";
  /** What the picture was drawn from. */
  drawnSpec?: Spec;
  /** Whether the picture is complete, and for the present state. */
  settled = false;
  /** The change of state at which drawing it ended the worker twice. It is left alone until the next. */
  fatalAt?: number;
  readonly caption = new Caption(this.plot);

  private readonly store: Store;
  private readonly tools: Control;
  private readonly extras: Control;
  private readonly zoomButtons: Record<"in" | "out" | "fit", HTMLButtonElement>;
  private readonly hint = make("p", { class: "hint" });
  private readonly marks = make("div");
  private readonly cursor = new Cursor();
  private readonly readout = make("div", { class: "readout", hidden: "" });
  private readonly problem = make("p", { class: "problem", role: "alert" });
  private readonly progress = make("progress", { max: "1", hidden: "", "aria-label": "Progress" });
  private readonly tables: Tables;
  private readonly dimmers: Record<keyof FigureSources, Dimmer>;
  private readonly grips: Grips;
  private readonly pan: HTMLElement;
  private readonly knobs: Knobs;
  private readonly heldNote: HTMLElement;
  /** What tells of the study of a deliberate view. */
  private readonly tidings: Control[] = [];
  /** Those of the last picture, which outlast a refusal. */
  private settings: NonNullable<Picture["settings"]> = {};
  private held?: Panel;

  constructor(
    readonly view: View,
    context: Context,
    prober: Prober,
    errands: Errands,
    open: (figure: Figure, dialog: "data" | "export") => void,
  ) {
    const { store } = context;
    const { name } = view;
    this.name = name;
    this.store = store;
    const gestures = new Gestures(this, store, prober);
    this.knobs = gestures.knobs;
    this.heldNote = heldNote(view, gestures);
    this.grips = new Grips(this, store, prober, gestures);
    this.pan = panButtons(view, gestures);
    this.tables = new Tables((visit) => store.commit(visited(store.state, store.model, visit)));
    const logs = (): string[] => store.state.log ?? [];
    const setLog = (on: boolean): void =>
      store.commit({ ...withoutZoom(store.state, view), log: toggled(viewNames, logs(), name, on) });
    const of = view.title.toLowerCase();
    this.zoomButtons = {
      out: button("−", () => gestures.zoom(1 / 2), { class: "icon", "aria-label": `Zoom out of the ${of}` }),
      in: button("+", () => gestures.zoom(2), { class: "icon", "aria-label": `Zoom into the ${of}` }),
      fit: button("fit", () => gestures.fit(), { "aria-label": `Fit the ${of}` }),
    };
    const log = toggle("log", () => logs().includes(name), setLog, { "aria-label": `Log scale in the ${of}` });
    const framing = group(make("div", { class: "framing" }), view.log ? [log] : []);
    if (view.zooms.length > 0) framing.element.append(...Object.values(this.zoomButtons));
    const toolContext = {
      ...context,
      view,
      shown: () => this.picture?.shown ?? [],
      settings: () => (this.picture || view.deliberate ? this.settings : {}),
    };
    const own = toolbar(make("div", { class: "tools" }), view.tools, toolContext);
    const frame = () => import("./asking/frame");
    this.tools = group(make("figcaption", {}, make("h2", {}, view.title)), [own, framing]);
    this.extras = toolbar(make("div", { class: "extras" }), view.extras, toolContext);

    this.plot.ariaLabel = view.title;
    this.plot.append(this.paper, this.cursor.element, this.knobs.element, this.marks, this.readout);
    const stage = make("div", { class: "stage" }, this.plot, this.grips.element, this.progress, this.problem);
    stage.append(this.caption.element);
    const outlets = make(
      "div",
      { class: "outlets" },
      termsButton(view, () => this.picture),
      button("Data", () => open(this, "data"), {
        "aria-label": `Data and description of the ${of}`,
        "aria-haspopup": "dialog",
      }),
      button("Export", () => open(this, "export"), {
        class: "export",
        "aria-label": `Export the ${of}`,
        "aria-haspopup": "dialog",
      }),
    );
    const foot = make("div", { class: "foot" }, this.heldNote, this.hint, this.extras.element, this.pan, outlets);
    if (view.deliberate) {
      const banner = lazily(frame().then((parts) => parts.banner(this, errands)));
      const actions = lazily(frame().then((parts) => parts.actions(this, store, errands)));
      stage.append(banner.element);
      foot.prepend(actions.element);
      this.tidings = [banner, actions];
    }
    this.element = make(
      "figure",
      { "data-view": name, "data-shape": view.shape, class: narrow.includes(view.shape) ? "" : "wide" },
      this.tools.element,
      stage,
      foot,
      this.tables.element,
    );
    this.element.classList.toggle("refused", viewRefusal(view, store.model) !== "");
    this.element.classList.toggle("analysis", view.study !== undefined);
    this.element.classList.toggle("deliberate", view.deliberate === true);
    this.dimmers = { picture: new Dimmer(this.plot, "outdated"), tables: new Dimmer(this.tables.element, "outdated") };
  }

  spec(size: { width: number; height: number }): Spec {
    const { state, model } = this.store;
    return {
      ...specOf(this.view, state, model),
      view: this.name,
      ...size,
      ratio: devicePixelRatio,
      log: state.log?.includes(this.name),
      zoom: this.zoom(),
    };
  }

  panels(): Panel[] {
    const { param, from, to, param2, from2, to2 } = planeRange(this.store.state, this.store.model);
    const ranges = new Map<string, Range>([
      ...Object.entries(this.zoom()),
      [param, [Math.min(from, to), Math.max(from, to)]],
      [param2, [Math.min(from2, to2), Math.max(from2, to2)]],
    ]);
    const current = (axis: Axis): Axis => {
      const [min, max] = ranges.get(axis.name) ?? [axis.min, axis.max];
      return { ...axis, min, max };
    };
    return this.picture?.panels.map((panel) => ({ ...panel, x: current(panel.x), y: current(panel.y) })) ?? [];
  }

  hold(panel: Panel | undefined): void {
    this.held = panel;
  }

  /** Shows a picture's tables, and why any of its overlays are missing. */
  show(picture: Picture, remarks: string[]): void {
    const notes = remarks.map((text): Text => [{ text, style: 0 }]);
    this.tables.show(picture.tables, [...notes, ...(picture.notes ?? [])]);
    this.element.querySelector(".still")?.remove();
    // An embed's tables may scroll, and so the keyboard must reach them.
    if (this.store.state.embed) this.tables.element.tabIndex = this.tables.element.textContent ? 0 : -1;
    this.picture = picture;
    this.settings = picture.settings ?? {};
    this.plot.ariaLabel = picture.title;
    this.caption.show(picture, this.view.zooms.length > 0);
    this.sync();
  }

  /** Why there is no picture of the present state, if that is known. */
  get fault(): string {
    return this.problem.textContent;
  }

  showProblem(message: string): void {
    if (this.problem.textContent !== message) this.problem.textContent = message;
  }

  /** Says what the state asks for. What is made from anything else is soon dimmed. */
  expect({ picture, tables }: FigureSources): void {
    this.dimmers.picture.want(picture);
    this.dimmers.tables.want(tables);
  }

  madeFrom({ picture, tables }: FigureSources): void {
    this.dimmers.picture.show(picture);
    this.dimmers.tables.show(tables);
  }

  /** Says why there is no new picture, and dims the old one. */
  fail(message: string): void {
    [this.drawnFrom, this.drawnSpec] = ["", undefined];
    this.showProblem(message);
    for (const dimmer of Object.values(this.dimmers)) dimmer.fail();
  }

  /** Puts a sentence in place of the picture, or with "" makes room for a picture again. */
  showAbsence(reason: string): void {
    this.element.classList.toggle("absent", reason !== "");
    if (!reason) return;
    this.showProblem("");
    this.picture = undefined;
    this.drawnFrom = "";
    this.paper.replaceChildren();
    this.tables.show([], [[{ text: reason, style: 0 }]]);
  }

  showProgress(share: number): void {
    setHidden(this.progress, share >= 1);
    if (this.progress.value !== share) this.progress.value = share;
    for (const control of this.tidings) control.sync();
  }

  showProbe(probe: Probe | undefined, pointer?: Point): void {
    const marks = (probe?.marks[this.name] ?? []).map(({ x, y, color }) => {
      const mark = make("span", { class: "mark" });
      Object.assign(mark.style, { translate: `${x}px ${y}px`, color });
      return mark;
    });
    this.marks.replaceChildren(...marks);
    this.readout.hidden = !pointer || !probe?.text.length;
    if (!probe || !pointer) return;
    this.readout.replaceChildren(...typeset(probe.text));
    const left = Math.max(Math.min(pointer.x + 12, this.plot.clientWidth - this.readout.offsetWidth), 0);
    this.readout.style.translate = `${left}px ${Math.max(pointer.y - 36, 0)}px`;
  }

  sync(): void {
    const { state } = this.store;
    const turns = this.picture?.turn !== undefined;
    this.tools.sync();
    this.extras.sync();
    this.element.dataset.panels = String(this.picture?.panels.length ?? 1);
    setVariable(this.element, "--under", String(panelsUnder(this.view, state)));
    // Titles of models take a line each in the legend, and values mostly share one.
    const compared = state.compared ?? [];
    const lines = compared.some(({ model }) => model) ? compared.length + 1 : Math.min(compared.length, 1);
    setVariable(this.element, "--legend", `${20 * lines}px`);
    const whole = turns ? turnHint : this.view.hint;
    const fitting = suits({ when: "impulses" }, this.store.model) ? whole : whole.replace(jumpHint, "");
    const hint = finger.matches ? forFinger(fitting) : fitting;
    if (this.hint.textContent !== hint) this.hint.textContent = hint;
    for (const zoomButton of Object.values(this.zoomButtons)) setHidden(zoomButton, turns);
    const swept = rangeKeys(this.view).some((key) => state[key] !== undefined);
    this.zoomButtons.fit.disabled = !swept && Object.keys(this.zoom()).length === 0;
    setHidden(this.pan, !turns && this.zoomButtons.fit.disabled);
    this.pan.ariaLabel = `${turns ? "Turn" : "Pan"} the ${this.view.title.toLowerCase()}`;
    setHidden(this.heldNote, turns || !Object.keys(state.zoom ?? {}).some((key) => key.startsWith(`${this.name}.`)));
    this.knobs.place(this.picture?.handles ?? []);
    this.grips.sync();
    const present = (name: string): number | undefined => parameterValue(state, this.store.model, name);
    this.cursor.place(this.picture?.panels ?? [], present);
    this.tables.markPresent(present);
  }

  private zoom(): Record<string, Range> {
    if (this.held)
      return Object.fromEntries([this.held.x, this.held.y].map(({ name, min, max }) => [name, [min, max]]));
    return zoomOf(this.store.state, this.view);
  }
}
