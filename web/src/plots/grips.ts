import { make, setText } from "../dom";
import type { Box, Point } from "../solver/protocol";
import type { Values } from "../state";
import type { Store } from "../store";
import { announce } from "./announce";
import type { Gestures } from "./gestures";
import type { Pointable } from "./pointable";
import type { Prober } from "./prober";
import { nearestIn, pointIn, shareOf, stepped } from "./scale";
import { type Target, targetsOf } from "./targets";

const sides = ["x", "y"] as const;

const headings: Record<string, Point> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: 1 },
  ArrowDown: { x: 0, y: -1 },
};

/** The shares of the axes, across and up, by which a key moves. */
function strideOf(event: KeyboardEvent): Point | undefined {
  const heading = headings[event.key];
  if (!heading || event.ctrlKey || event.metaKey || event.altKey) return undefined;
  event.preventDefault();
  const share = event.shiftKey ? 0.002 : 0.02;
  return { x: heading.x * share, y: heading.y * share };
}

function inWords(along: Target["along"]): string {
  const values = sides.flatMap((side) => along[side] ?? []);
  return values.map(({ name, value }) => `${name} = ${value}`).join(", ");
}

let made = 0;

function clamp(value: number, low = 0, high = 1): number {
  return Math.min(Math.max(value, low), high);
}

/** A stop for Tab, which shows as a ring while it has the focus. Its role makes screen readers pass the arrows on. */
class Grip {
  private readonly ring = make("div", {
    class: "grip",
    role: "application",
    "aria-roledescription": "handle",
    tabindex: "0",
  });
  private readonly keys = make("p", { id: `grip-keys-${++made}`, class: "keys" });
  readonly element = make("div", {}, this.ring, this.keys);

  constructor(
    private readonly name: string,
    plot: string,
    private readonly help: string,
    press: (event: KeyboardEvent) => void,
  ) {
    this.ring.ariaLabel = `${name} in the ${plot}`;
    this.ring.setAttribute("aria-describedby", this.keys.id);
    this.ring.addEventListener("keydown", press);
  }

  get focused(): boolean {
    return document.activeElement === this.ring;
  }

  place({ x, y }: Point): void {
    this.ring.style.translate = `${x}px ${y}px`;
  }

  tell(value: string): void {
    const text = `${this.name}${value && `: ${value}`}. ${this.help}`;
    setText(this.keys, text);
  }
}

/** The keyboard's hold on a plot: a grip for each thing that can be moved, and one that reads values. */
export class Grips {
  readonly element = make("div", { class: "grips" });
  private readonly grips = new Map<string, Grip>();
  /** A grip keeps its last target while that is out of view, so that it can be moved back. */
  private readonly targets = new Map<string, Target>();
  private readonly reader: Grip;
  /** Where values are read, in shares of all the panels together. */
  private reading: Point = { x: 0.5, y: 0.5 };

  constructor(
    private readonly figure: Pointable,
    private readonly store: Store,
    private readonly prober: Prober,
    private readonly gestures: Gestures,
  ) {
    const { view } = figure;
    const enter = view.click ? (view.click === "setParameters" ? " Enter chooses this." : " Enter starts here.") : "";
    this.reader = new Grip(
      "Read values",
      view.title.toLowerCase(),
      `Arrows move, Shift for fine steps.${enter}`,
      (event) => this.moveReader(event),
    );
    this.reader.tell("");
    this.reader.element.addEventListener("focusin", () => this.read());
    this.reader.element.addEventListener("focusout", () => prober.hover(figure, undefined));
    this.element.append(this.reader.element);
  }

  sync(): void {
    const { figure, store } = this;
    this.element.hidden = !figure.picture;
    const targets = targetsOf(figure.panels(), figure.picture?.handles ?? [], store.state, store.model);
    for (const [name, grip] of this.grips) {
      if (grip.focused || targets.some((target) => target.name === name)) continue;
      grip.element.remove();
      this.grips.delete(name);
    }
    for (const target of targets) this.show(target);
  }

  private show(target: Target): void {
    const { name, panel, along } = target;
    let grip = this.grips.get(name);
    if (!grip) {
      const plot = this.figure.view.title.toLowerCase();
      grip = new Grip(name, plot, "Arrows move it, Shift for fine steps.", (event) => this.move(name, event));
      this.grips.set(name, grip);
      this.reader.element.before(grip.element);
    }
    this.targets.set(name, target);
    const share = (side: "x" | "y"): number =>
      along[side] ? clamp(shareOf(panel[side], along[side].value) || 0) : 0.85;
    grip.place(pointIn(panel, { x: share("x"), y: share("y") }));
    grip.tell(inWords(along));
  }

  private move(name: string, event: KeyboardEvent): void {
    const [target, stride] = [this.targets.get(name), strideOf(event)];
    if (!target || !stride) return;
    const { panel, confined } = target;
    const along = { ...target.along };
    const values: Values = {};
    for (const side of sides) {
      // As on a slider, what has one direction takes all four arrows.
      const share = along.x && along.y ? stride[side] : stride.x + stride.y;
      const [axis, old] = [panel[side], along[side]];
      if (!old || share === 0) continue;
      const next = stepped(axis, old.value, share);
      const floor = axis.min >= 0 && old.value >= 0 ? 0 : Number.NEGATIVE_INFINITY;
      const value = confined ? clamp(next, axis.min, axis.max) : Math.max(next, floor);
      along[side] = { ...old, value };
      values[old.name] = value;
    }
    this.show({ ...target, along });
    announce(inWords(along));
    this.store.commit(target.change(values), `grip ${name}`);
  }

  private moveReader(event: KeyboardEvent): void {
    const stride = strideOf(event);
    if (stride) {
      this.reading = { x: clamp(this.reading.x + stride.x), y: clamp(this.reading.y + stride.y) };
      this.read();
    } else if (event.key === "Enter" || event.key === " ") {
      event.preventDefault();
      void this.choose();
    }
  }

  private async choose(): Promise<void> {
    const before = this.store.link;
    await this.gestures.choose(this.readingPoint());
    if (this.store.link !== before) announce(this.figure.view.click === "addStart" ? "A start is placed." : "Chosen.");
  }

  private readingPoint(): Point {
    const { plot, picture } = this.figure;
    const whole: Box = { left: 12, top: 12, right: plot.clientWidth - 12, bottom: plot.clientHeight - 12 };
    const boxes: Box[] = picture?.panels.length ? picture.panels : [whole];
    const all = (edge: keyof Box): number[] => boxes.map((box) => box[edge]);
    const [left, top] = [Math.min(...all("left")), Math.min(...all("top"))];
    const at = pointIn(
      { left, top, right: Math.max(...all("right")), bottom: Math.max(...all("bottom")) },
      this.reading,
    );
    // Between two panels there is nothing to read, so the nearer one is read at its edge.
    const inside = boxes.map((box) => nearestIn(box, at));
    const gap = ({ x, y }: Point): number => Math.hypot(x - at.x, y - at.y);
    return inside.reduce((best, point) => (gap(point) < gap(best) ? point : best));
  }

  private read(): void {
    const at = this.readingPoint();
    this.reader.place(at);
    this.prober.hover(this.figure, at, ({ text }) =>
      announce(text.map((span) => span.text).join("") || "Nothing to read here"),
    );
  }
}
