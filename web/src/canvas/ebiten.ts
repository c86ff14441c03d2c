// Ebiten expects to own the page. Everything that leans on its internals (internal/ui/ui_js.go in
// v2.10.6) is in this file, and tests/canvas.spec.ts holds it to them.
import "wasm_exec";
import type { Bytes } from "../solver/protocol";
import { measure } from "../timing";
import { rasterize } from "./labels";

/** The height in device pixels beyond which a phone may refuse a canvas. */
export const tallest = 4000;

/** A plot's place in the area, in CSS pixels, with its scene if that is new. */
export interface Placed {
  name: string;
  x: number;
  y: number;
  ratio: number;
  scene?: Bytes;
}

export interface Host {
  /** Called at the start of each frame. */
  plots(): Placed[];
  /** Called at the end of each frame. */
  drawn(): void;
  /** Called if WebGL2 fails or is lost, after which no frame is drawn. */
  failed(): void;
}

/** The ways to ask for a frame. */
export interface Frames {
  wake(): void;
  /** Draws before it returns. Only then can the canvas be read. */
  drawNow(): void;
}

/** Starts wasm/view on a canvas that fills the area. */
export async function startEbiten(module: WebAssembly.Module, area: HTMLElement, host: Host): Promise<Frames> {
  const go = new Go();
  const instance = await WebAssembly.instantiate(module, go.importObject);
  const gate = new FrameGate();
  const fail = (): void => {
    gate.close();
    area.querySelector("canvas")?.remove();
    host.failed();
  };
  let began = 0;
  const plots = (): Placed[] => {
    const placed = host.plots();
    began = performance.now();
    return placed;
  };
  const drawn = (): void => {
    measure("mesh", began);
    gate.wanted = false;
    host.drawn();
  };
  Object.assign(globalThis, { saltusView: { rasterize, plots, drawn, failed: fail } });

  // It sizes the canvas by the body, and keeps the first pixel ratio that it sees.
  Object.defineProperties(document.body, {
    clientWidth: { get: () => Math.max(Math.round(area.clientWidth * devicePixelRatio), 1) },
    clientHeight: { get: () => Math.min(Math.max(Math.round(area.clientHeight * devicePixelRatio), 1), tallest) },
  });
  // It polls for gamepads in every frame, and panics where a permissions policy forbids that.
  Object.defineProperty(navigator, "getGamepads", { value: () => [], configurable: true });
  // It would reload the page.
  const onLost = (event: Event): void => {
    event.stopPropagation();
    fail();
  };
  area.addEventListener("webglcontextlost", onLost, { capture: true });

  // It takes its requestAnimationFrame once, as it starts.
  const original = window.requestAnimationFrame;
  window.requestAnimationFrame = gate.request;
  go.run(instance).then(fail, fail);
  window.requestAnimationFrame = original;

  const canvas = document.querySelector("body > canvas");
  for (const element of [document.documentElement, document.body, canvas]) element?.removeAttribute("style");
  document.head.querySelector("meta[name=viewport] ~ meta[name=viewport]")?.remove();
  canvas?.removeAttribute("tabindex");
  canvas?.setAttribute("aria-hidden", "true");
  if (canvas && !gate.closed) area.prepend(canvas);
  else canvas?.remove();
  return gate;
}

/** Holds back Ebiten's next frame until there is something new to draw. */
class FrameGate implements Frames {
  wanted = true;
  closed = false;
  private held?: FrameRequestCallback;
  private scheduled?: number;
  private readonly schedule = window.requestAnimationFrame.bind(window);

  readonly request = (frame: FrameRequestCallback): number => {
    this.held = frame;
    if (this.wanted) this.wake();
    return 0;
  };

  readonly wake = (): void => {
    this.wanted = true;
    if (this.held && !this.closed) this.scheduled ??= this.schedule(() => this.drawNow());
  };

  drawNow(): void {
    if (this.scheduled !== undefined) cancelAnimationFrame(this.scheduled);
    const frame = this.held;
    this.held = this.scheduled = undefined;
    if (!this.closed) frame?.(performance.now());
  }

  close(): void {
    this.closed = true;
  }
}
