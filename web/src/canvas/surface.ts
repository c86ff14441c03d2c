import { make, setVariable, solverMarkup } from "../dom";
import { downloadModule } from "../packed/module";
import type { Bytes } from "../solver/protocol";
import { type Frames, type Placed, startEbiten, tallest } from "./ebiten";
import { loadLabelFonts } from "./labels";

interface Slot {
  /** Where the plot belongs, and where its SVG goes. */
  element: HTMLElement;
  unsent?: Bytes;
}

/** Shows scenes: as SVG at first, then on the canvas for as long as that works. */
export class Surface {
  private readonly slots = new Map<string, Slot>();
  private frames?: Frames;
  private failed = false;

  constructor(
    private readonly area: HTMLElement,
    private readonly changed: () => void,
  ) {}

  /** A plot that reaches beyond the end of the canvas stays SVG. */
  wantsSvg(reach: number): boolean {
    return !this.frames || this.failed || reach * devicePixelRatio > tallest;
  }

  async startCanvas(): Promise<void> {
    const failed = (): void => {
      this.failed = true;
      this.area.dataset.surface = "svg";
      this.changed();
    };
    try {
      const probe = make("canvas").getContext("webgl2");
      if (!probe) return failed();
      probe.getExtension("WEBGL_lose_context")?.loseContext();
      const [module] = await Promise.all([downloadModule("view.bin"), loadLabelFonts()]);
      this.frames = await startEbiten(module, this.area, {
        plots: () => this.plots(),
        drawn: () => this.drawn(),
        failed,
      });
      this.changed();
    } catch {
      failed();
    }
  }

  show(name: string, element: HTMLElement, bytes: Bytes, svg: boolean): void {
    if (svg) {
      this.slots.delete(name);
      element.replaceChildren(solverMarkup(new TextDecoder().decode(bytes)));
    } else {
      this.slots.set(name, { element, unsent: bytes });
    }
    this.repaint();
  }

  remove(name: string): void {
    this.slots.delete(name);
    this.repaint();
  }

  repaint(): void {
    setVariable(this.area, "--tallest", `${tallest / devicePixelRatio}px`);
    this.frames?.wake();
  }

  /** Gives each plot a copy of its part of the canvas, which goes with it wherever a page breaks. */
  copyIntoPlots(): HTMLCanvasElement[] {
    const whole = this.area.querySelector<HTMLCanvasElement>(":scope > canvas");
    if (!whole || !this.frames) return [];
    this.frames.drawNow();
    const corner = this.area.getBoundingClientRect();
    const pixels = (length: number): number => Math.round(length * devicePixelRatio);
    return [...this.slots.values()].map(({ element }) => {
      const { x, y, width, height } = (element.parentElement ?? element).getBoundingClientRect();
      const copy = make("canvas", { width: String(pixels(width)), height: String(pixels(height)) });
      copy.getContext("2d")?.drawImage(whole, pixels(corner.x - x), pixels(corner.y - y));
      return element.appendChild(copy);
    });
  }

  private plots(): Placed[] {
    const corner = this.area.getBoundingClientRect();
    return [...this.slots].map(([name, slot]) => {
      const { x, y } = slot.element.getBoundingClientRect();
      const scene = slot.unsent;
      slot.unsent = undefined;
      return { name, x: x - corner.x, y: y - corner.y, ratio: devicePixelRatio, scene };
    });
  }

  private drawn(): void {
    for (const { element } of this.slots.values()) element.querySelector("svg")?.remove();
    if (this.slots.size > 0 && !this.failed && this.area.dataset.surface !== "canvas")
      this.area.dataset.surface = "canvas";
  }
}
