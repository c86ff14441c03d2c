import type { Handle, Panel, Point } from "../solver/protocol";
import { type State, type Values, withNewStart, withStart } from "../state";
import type { Store } from "../store";
import { intentOf } from "../swipe";
import { Trial } from "../trial";
import { announce } from "./announce";
import { Knobs } from "./knobs";
import { dragHandle, reframe, turn, variablesAt } from "./moves";
import type { Pointable } from "./pointable";
import type { Prober } from "./prober";
import { distanceTo, nearestIn } from "./scale";
import { isSurvey, rangeKeys, withoutZoom } from "./views";
import { visited } from "./visit";

/** A press that moves less than this many pixels is a click. */
const tremor = 4;

/** A finger means what lies within this many pixels. */
const fingertip = 16;

/** Where the fingers are, and how far apart. */
interface Grip extends Point {
  spread: number;
}

interface Drag {
  from: Grip;
  moved: boolean;
  /** Whether it is a finger that may yet turn out to scroll the page. */
  mayScroll: boolean;
  change(to: Grip): State;
}

/** Turns the pointer, the wheel and the keys on a figure into changes of the state. */
export class Gestures {
  readonly knobs = new Knobs();
  private readonly pointers = new Map<number, Point>();
  private readonly trial: Trial;
  private drag?: Drag;
  /** Where the last press was, while that can still be a click. */
  private clicked?: { at: Point; byFinger: boolean; onHandle: boolean };

  constructor(
    private readonly figure: Pointable,
    private readonly store: Store,
    private readonly prober: Prober,
  ) {
    const { plot } = figure;
    this.trial = new Trial(store);
    plot.addEventListener("pointerdown", (event) => this.press(event));
    plot.addEventListener("pointermove", (event) => this.move(event));
    plot.addEventListener("pointerup", (event) => this.release(event));
    plot.addEventListener("pointercancel", (event) => this.release(event));
    plot.addEventListener("pointerleave", () => prober.hover(figure, undefined));
    plot.addEventListener("click", () => this.click());
    plot.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    plot.addEventListener("keydown", (event) => this.key(event));
  }

  /** Zooms about the middle. */
  zoom(factor: number): void {
    this.nudge({ x: 0, y: 0 }, factor);
  }

  /** Undoes any zoom, pan or turn. */
  fit(): void {
    const { view, picture } = this.figure;
    this.store.commit({
      ...withoutZoom(this.store.state, view),
      ...Object.fromEntries(rangeKeys(view).map((key) => [key, undefined])),
      ...(picture?.turn && { turn: undefined }),
    });
    announce("The whole plot is in view.");
  }

  /** Does what a click at a point does. */
  async choose(at: Point): Promise<void> {
    const { figure, store, prober } = this;
    const { click } = figure.view;
    const panel = this.panelAt(at);
    if (!panel || !click) return;
    const probe = isSurvey(figure.view) ? await prober.probeAt(figure, at) : undefined;
    let values: Values | undefined;
    if (click === "moveStart") values = await prober.startAt(figure, at);
    else values = isSurvey(figure.view) ? probe?.values : variablesAt(panel, at);
    // Another model may have come while the solver was asked.
    if (!values || Object.keys(values).length === 0 || !figure.plot.isConnected) return;
    if (click === "moveStart") store.commit(withStart(store.state, 0, values));
    else if (click === "addStart") store.commit(withNewStart(store.state, values));
    else store.commit(visited(store.state, store.model, { ...probe, set: values }));
  }

  /** Pans by some pixels and zooms, or turns the cube. */
  nudge(by: Point, factor: number): void {
    const [panel] = this.figure.panels();
    const angles = this.figure.picture?.turn;
    if (panel) {
      const from = { x: (panel.left + panel.right) / 2, y: (panel.top + panel.bottom) / 2 };
      this.store.commit(this.reframe(panel, from, { x: from.x - by.x, y: from.y - by.y }, factor), "frame");
      const [moved = panel] = this.figure.panels();
      const short = (value: number): number => Number(value.toPrecision(4));
      const axes = this.figure.view.zooms.map((side) => moved[side]);
      announce(axes.map(({ name, min, max }) => `${name} from ${short(min)} to ${short(max)}`).join(", "));
    } else if (angles) {
      // The picture may lag behind a key that is held down.
      const turned = turn(Object.assign([...angles], this.store.state.turn), { x: 0, y: 0 }, by);
      this.store.commit(turned, "frame");
      announce(`Turned ${turned.turn?.[0]}°, tilted ${turned.turn?.[1]}°`);
    }
  }

  private reframe(panel: Panel, from: Point, to: Point, factor: number): State {
    return reframe(this.store.state, this.figure.view.name, this.figure.view.zooms, panel, from, to, factor);
  }

  private locate(event: MouseEvent): Point {
    const { x, y } = this.figure.plot.getBoundingClientRect();
    return { x: event.clientX - x, y: event.clientY - y };
  }

  private panelAt(at: Point): Panel | undefined {
    return this.figure.panels().find((panel) => distanceTo(panel, at) < 1);
  }

  private handleAt(at: Point, event: PointerEvent): Handle | undefined {
    const reach = event.pointerType === "touch" ? fingertip : 7;
    return this.figure.picture?.handles.find((handle) => distanceTo(handle, at) <= reach);
  }

  private grip(): Grip {
    const [a = { x: 0, y: 0 }, b = a] = this.pointers.values();
    return { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2, spread: Math.max(Math.hypot(a.x - b.x, a.y - b.y), 1) };
  }

  private press(event: PointerEvent): void {
    if (event.button !== 0) return;
    const { figure, store } = this;
    figure.plot.setPointerCapture(event.pointerId);
    this.pointers.set(event.pointerId, this.locate(event));
    const from = this.grip();
    const pinches = this.pointers.size > 1;
    const knob = this.knobs.handleOf(event.target);
    const handle = pinches ? undefined : (knob ?? this.handleAt(from, event));
    const panel = handle ? figure.panels()[handle.panel] : this.panelAt(from);
    const angles = figure.picture?.turn;
    const common = { from, moved: pinches, mayScroll: event.pointerType === "touch" && !knob };
    this.drag = undefined;
    this.clicked = pinches
      ? undefined
      : { at: from, byFinger: event.pointerType === "touch", onHandle: handle !== undefined };
    if (panel && handle) {
      figure.hold(panel);
      // It moves as the pointer does, and does not leap to it.
      const held = nearestIn(handle, from);
      const carried = (to: Point): Point => ({ x: held.x + to.x - from.x, y: held.y + to.y - from.y });
      this.drag = { ...common, change: (to) => dragHandle(store.state, panel, handle, carried(to)) };
    } else if (panel) {
      const { state } = store;
      // An axis that is back where it began is as free as it was.
      const framing = {
        zoom: state.zoom,
        ...Object.fromEntries(rangeKeys(figure.view).map((key) => [key, state[key]])),
      };
      const change = (to: Grip): State => ({
        ...framing,
        ...reframe(framing, figure.view.name, figure.view.zooms, panel, from, to, to.spread / from.spread),
      });
      this.drag = { ...common, change };
    } else if (angles) {
      this.drag = { ...common, change: (to) => turn(angles, from, to) };
    }
  }

  private pull(drag: Drag, at: Point): void {
    if (!drag.moved) {
      const intent = drag.mayScroll ? intentOf(drag.from, at) : undefined;
      if (intent === "unclear" || Math.hypot(at.x - drag.from.x, at.y - drag.from.y) <= tremor) return;
      this.clicked = undefined;
      if (intent === "scroll") this.drag = undefined;
      else drag.moved = true;
    }
    this.prober.hover(this.figure, undefined);
    if (drag.moved) this.trial.show(drag.change(this.grip()));
  }

  private move(event: PointerEvent): void {
    const at = this.locate(event);
    if (this.pointers.has(event.pointerId)) {
      this.pointers.set(event.pointerId, at);
      if (this.drag) this.pull(this.drag, at);
      return;
    }
    const handle = this.handleAt(at, event);
    const elsewhere = this.figure.picture?.turn ? "grab" : this.panelAt(at) ? "crosshair" : "";
    this.figure.plot.style.cursor = handle
      ? { x: "ew-resize", y: "ns-resize", start: "move" }[handle.axis ?? "start"]
      : elsewhere;
    this.prober.hover(this.figure, this.panelAt(at) || this.figure.picture?.turn ? at : undefined);
  }

  private release(event: PointerEvent): void {
    this.pointers.delete(event.pointerId);
    this.drag = undefined;
    this.figure.hold(undefined);
    if (event.type === "pointerup") this.trial.keep();
    else this.trial.revert();
  }

  /** The browser sends no click for a touch that only stops the page's scrolling. */
  private click(): void {
    const { clicked } = this;
    this.clicked = undefined;
    if (clicked?.byFinger) void this.tap(clicked.at, clicked.onHandle);
    else if (clicked && !clicked.onHandle) void this.choose(clicked.at);
  }

  /** Reads a point, and does what a click does. On a trajectory it only reads, where a click would start another. */
  private async tap(at: Point, onHandle: boolean): Promise<void> {
    const { figure, store, prober } = this;
    const { view } = figure;
    if (!this.panelAt(at) && !figure.picture?.turn) return;
    const { state } = store;
    const probe = await prober.probeAt(figure, at);
    if (store.state !== state) return;
    const onCurve = probe?.marks[view.name]?.some(({ x, y }) => Math.hypot(x - at.x, y - at.y) <= fingertip);
    if (!onHandle && !(onCurve && view.click === "addStart" && !isSurvey(view))) await this.choose(at);
    // After a change the axes may move from under the marks.
    if (probe) prober.pin(figure, at, store.state === state ? probe : { ...probe, marks: {} });
  }

  private wheel(event: WheelEvent): void {
    const at = this.locate(event);
    const panel = this.panelAt(at);
    // A plain wheel scrolls the page. A pinch on a touchpad arrives with Ctrl held.
    if (!panel || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    this.store.commit(this.reframe(panel, at, at, Math.exp(-Math.min(Math.max(event.deltaY, -30), 30) / 100)), "frame");
  }

  private key(event: KeyboardEvent): void {
    const step = 20;
    const x = { ArrowLeft: -step, ArrowRight: step }[event.key] ?? 0;
    const y = { ArrowUp: -step, ArrowDown: step }[event.key] ?? 0;
    const factor = { "+": 1.5, "=": 1.5, "-": 1 / 1.5 }[event.key] ?? 1;
    const fits = event.key === "0";
    if ((x === 0 && y === 0 && factor === 1 && !fits) || event.ctrlKey || event.metaKey || event.altKey) return;
    if (this.figure.view.zooms.length === 0) return;
    event.preventDefault();
    if (fits) this.fit();
    else this.nudge({ x, y }, factor);
  }
}
