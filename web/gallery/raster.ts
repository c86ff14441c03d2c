// SVG to WebP, in the page's typeface whatever fonts the machine has.
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { resolve } from "node:path";
import subsetFont from "subset-font";
import { pictureSize } from "../src/shelf/contents";
import { size } from "./size";

const folder = resolve(".tools/fonts");

async function installFonts(): Promise<void> {
  await mkdir(folder, { recursive: true });
  const characters = String.fromCodePoint(...Array.from({ length: 0x2300 }, (_, index) => index + 0x20));
  for (const face of ["latin-400-normal", "latin-400-italic", "greek-400-normal", "greek-400-italic"]) {
    const font = await readFile(`node_modules/@fontsource/stix-two-text/files/stix-two-text-${face}.woff2`);
    await writeFile(`${folder}/${face}.ttf`, await subsetFont(font, characters, { targetFormat: "sfnt" }));
  }
  const config = '<fontconfig><dir prefix="relative">.</dir><cachedir>.tools/fonts/cache</cachedir></fontconfig>';
  await writeFile(`${folder}/fonts.conf`, config);
  Object.assign(process.env, { FONTCONFIG_FILE: `${folder}/fonts.conf`, PANGOCAIRO_BACKEND: "fontconfig" });
}

/** What still shows in a small picture: no labels, and bolder lines. */
function bared(svg: string): string {
  return svg
    .replace(/<text .*?<\/text>/g, "")
    .replace(/(?<=stroke-width=")[\d.]+/g, (width) => String(Number(width) > 1 ? 1.5 * Number(width) : width));
}

export async function startRasterizer(): Promise<(svg: string, bare?: boolean) => Promise<Buffer>> {
  await installFonts();
  const { default: sharp } = await import("sharp");
  return (svg, bare) => {
    // Unlike a browser, librsvg would drop the spaces at the ends of a label's spans.
    const text = bare ? bared(svg) : svg.replace("<svg ", '<svg xml:space="preserve" ');
    const image = sharp(Buffer.from(text), { density: 72 * size.ratio, unlimited: true }).removeAlpha();
    if (bare) image.trim().resize({ ...pictureSize, fit: "fill" });
    return image.webp({ quality: 72, effort: 2 }).toBuffer();
  };
}
