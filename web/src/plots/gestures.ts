import type { Handle, Panel, Point } from "../solver/protocol";
import type { State } from "../state";
import type { Store } from "../store";
import { announce } from "./announce";
import type { Figure } from "./figure";
import { click, dragHandle, reframe, turn } from "./moves";
import { distanceTo } from "./scale";
import { withoutZoom } from "./tools";

/** A press that moves less than this many pixels is a click. */
const tremor = 4;

/** Where the fingers are, and how far apart. */
interface Grip extends Point {
  spread: number;
}

/** Turns the pointer, the wheel and the keys on a figure into changes of the state. */
export class Gestures {
  private readonly pointers = new Map<number, Point>();
  private drag?: { from: Grip; moved: boolean; change(to: Grip): State };

  constructor(
    private readonly figure: Figure,
    private readonly store: Store,
    private readonly hover: (at: Point | undefined) => void,
    private readonly pick: (at: Point) => void,
  ) {
    const { plot } = figure;
    plot.addEventListener("pointerdown", (event) => this.press(event));
    plot.addEventListener("pointermove", (event) => this.move(event));
    plot.addEventListener("pointerup", (event) => this.release(event));
    plot.addEventListener("pointercancel", (event) => this.release(event));
    plot.addEventListener("pointerleave", () => hover(undefined));
    plot.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    plot.addEventListener("keydown", (event) => this.key(event));
  }

  /** Zooms about the middle. */
  zoom(factor: number): void {
    this.nudge({ x: 0, y: 0 }, factor);
  }

  /** Undoes any zoom, pan or turn. */
  fit(): void {
    const { name, view, picture } = this.figure;
    this.store.commit({
      ...withoutZoom(this.store.state, name),
      ...Object.fromEntries(view.ranges?.map((key) => [key, undefined]) ?? []),
      ...(picture?.turn && { turn: undefined }),
    });
    announce("The whole plot is in view.");
  }

  /** Does what a click at a point does. */
  choose(at: Point): void {
    const { figure, store } = this;
    const panel = this.panelAt(at);
    if (!panel) return;
    if (figure.view.movesStart) this.pick(at);
    else store.commit(click(store.state, panel, at, figure.view.placesStarts === true));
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
      const [yaw = angles[0], pitch = angles[1]] = this.store.state.turn ?? [];
      const turned = turn([yaw, pitch], { x: 0, y: 0 }, by);
      this.store.commit(turned, "frame");
      announce(`Turned ${turned.turn?.[0]}°, tilted ${turned.turn?.[1]}°`);
    }
  }

  private reframe(panel: Panel, from: Point, to: Point, factor: number): State {
    return reframe(this.store.state, this.figure.name, this.figure.view.zooms, panel, from, to, factor);
  }

  private locate(event: MouseEvent): Point {
    const { x, y } = this.figure.plot.getBoundingClientRect();
    return { x: event.clientX - x, y: event.clientY - y };
  }

  private panelAt(at: Point): Panel | undefined {
    return this.figure.panels().find((panel) => distanceTo(panel, at) < 1);
  }

  private handleAt(at: Point, event: PointerEvent): Handle | undefined {
    const reach = event.pointerType === "touch" ? 16 : 7;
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
    const moved = this.pointers.size > 1;
    const handle = moved ? undefined : this.handleAt(from, event);
    const panel = handle ? figure.panels()[handle.panel] : this.panelAt(from);
    const angles = figure.picture?.turn;
    this.drag = undefined;
    if (panel && handle) {
      figure.hold(panel);
      this.drag = { from, moved, change: (to) => dragHandle(store.state, panel, handle, to) };
    } else if (panel) {
      this.drag = { from, moved, change: (to) => this.reframe(panel, from, to, to.spread / from.spread) };
    } else if (angles) {
      this.drag = { from, moved, change: (to) => turn(angles, from, to) };
    }
  }

  private move(event: PointerEvent): void {
    const at = this.locate(event);
    if (this.drag && this.pointers.has(event.pointerId)) {
      this.pointers.set(event.pointerId, at);
      this.drag.moved ||= Math.hypot(at.x - this.drag.from.x, at.y - this.drag.from.y) > tremor;
      if (!this.drag.moved) return;
      this.hover(undefined);
      this.store.preview(this.drag.change(this.grip()));
      return;
    }
    const handle = this.handleAt(at, event);
    const elsewhere = this.figure.picture?.turn ? "grab" : this.panelAt(at) ? "crosshair" : "";
    this.figure.plot.style.cursor = handle
      ? { x: "ew-resize", y: "ns-resize", start: "move" }[handle.axis ?? "start"]
      : elsewhere;
    this.hover(this.panelAt(at) || this.figure.picture?.turn ? at : undefined);
  }

  private release(event: PointerEvent): void {
    const { drag, figure, store } = this;
    this.pointers.delete(event.pointerId);
    this.drag = undefined;
    figure.hold(undefined);
    if (!drag) return;
    const panel = this.panelAt(drag.from);
    if (drag.moved) store.commit();
    if (drag.moved || !panel || event.type !== "pointerup" || this.handleAt(drag.from, event)) return;
    this.choose(drag.from);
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
