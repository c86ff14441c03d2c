import { make } from "../dom";
import { download } from "../download";
import { saveFile } from "../save-file";
import type { Spec } from "../solver/protocol";
import type { Source } from "./source";

export type Format = "png" | "svg" | "csv";

/** A PNG has so many pixels for each of the SVG's: over 300 to the inch across a page. */
const sharpness = 3;

export async function fileOf({ drawer }: Source, spec: Spec, format: Format): Promise<Blob> {
  const { bytes } = await drawer.ask("file", { ...spec, format: format === "csv" ? "csv" : "svg" });
  if (format === "csv") return new Blob([bytes], { type: "text/csv;charset=utf-8" });
  const svg = new Blob([await withFonts(new TextDecoder().decode(bytes))], { type: "image/svg+xml" });
  return format === "svg" ? svg : rasterize(svg);
}

export function save({ store, figure }: Source, format: Format, file: Blob): string {
  const name = `${store.state.model ?? "model"}-${figure.name}.${format}`;
  saveFile(file, name);
  return name;
}

/** An image cannot use the page's fonts, so it carries those that it needs. */
async function withFonts(svg: string): Promise<string> {
  const scripts = /[\u0370-\u03ff]/.test(svg) ? ["latin", "greek"] : ["latin"];
  const faces = scripts.flatMap((script) =>
    ["normal", "italic"].map(async (style) => {
      const font = await download(`stix-two-text-${script}-400-${style}.woff2`);
      const url = await dataUrl(new Blob([font], { type: "font/woff2" }));
      const range = script === "greek" ? "unicode-range:U+370-3FF;" : "";
      return `@font-face{font-family:"STIX Two Text";font-style:${style};${range}src:url(${url})}`;
    }),
  );
  return svg.replace("</title>", `</title><style>${(await Promise.all(faces)).join("\n")}</style>`);
}

export function dataUrl(file: Blob): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = (): void => resolve(String(reader.result));
    reader.onerror = (): void => reject(reader.error);
    reader.readAsDataURL(file);
  });
}

async function rasterize(svg: Blob): Promise<Blob> {
  const image = make("img", { src: await dataUrl(svg) });
  await image.decode();
  const canvas = make("canvas");
  [canvas.width, canvas.height] = [sharpness * image.naturalWidth, sharpness * image.naturalHeight];
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  const png = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (!png) throw new Error("This browser could not make the PNG. Try the SVG.");
  return png;
}
