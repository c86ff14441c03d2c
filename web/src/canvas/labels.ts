import { make } from "../dom";
import { styles, type Text } from "../text";

const family = '"STIX Two Text", "Times New Roman", serif';
const halo = 3;
// Hinting would distort the small sizes, and differ from SVG.
const textRendering = "geometricPrecision";

/** A label's pixels, the start of its baseline among them, and the width of its text. */
export interface Rasterized {
  image: ImageData;
  x: number;
  y: number;
  advance: number;
}

/** Labels are kept once set, so their fonts must be there first. */
export async function loadLabelFonts(): Promise<void> {
  await Promise.allSettled(["normal", "italic"].map((slant) => document.fonts.load(`${slant} 14px ${family}`, "aα")));
}

let context: CanvasRenderingContext2D | null = null;

export function rasterize(text: Text, size: number, ratio: number, color: string, paper: string): Rasterized {
  context ??= make("canvas").getContext("2d", { willReadFrequently: true });
  const pen = context;
  if (!pen) throw new Error("no 2-D canvas");
  const em = size * ratio;
  const margin = Math.ceil(halo * ratio);
  const baseline = margin + Math.ceil(1.1 * em);
  let advance = 0;
  const runs = text.map((span) => {
    const { slant, scale, drop } = styles[span.style] ?? styles[0];
    const run = {
      text: span.text,
      font: `${slant} ${em * scale}px ${family}`,
      x: margin + advance,
      y: baseline + drop * em,
    };
    Object.assign(pen, { font: run.font, textRendering });
    advance += pen.measureText(span.text).width;
    return run;
  });
  const width = Math.min(Math.ceil(advance) + 2 * margin, 4000);
  const height = baseline + Math.ceil(0.4 * em) + margin;
  Object.assign(pen.canvas, { width, height });
  Object.assign(pen, {
    fillStyle: color,
    strokeStyle: paper,
    lineWidth: halo * ratio,
    lineJoin: "round",
    textRendering,
  });
  for (const paint of ["strokeText", "fillText"] as const) {
    for (const run of runs) {
      pen.font = run.font;
      pen[paint](run.text, run.x, run.y);
    }
  }
  return { image: pen.getImageData(0, 0, width, height), x: margin, y: baseline, advance };
}
