import { readFile } from "node:fs/promises";
import subsetFont from "subset-font";

/** The signs of a model's equations, and any more. The whole font is 400 kB; what is left out falls back on the system's. */
export async function mathFont(moreRanges = [], moreSigns = "") {
  const ranges = [
    [0x20, 0x7e], // ASCII
    [0x391, 0x3c9], // Greek
    [0x1d434, 0x1d467], // italic Latin
    [0x1d6e2, 0x1d71b], // italic Greek
    ...moreRanges,
  ];
  const letters = ranges.flatMap(([first, last]) =>
    Array.from({ length: last - first + 1 }, (_, i) => String.fromCodePoint(first + i)),
  );
  const font = await readFile("node_modules/@fontsource/stix-two-math/files/stix-two-math-latin-400-normal.woff2");
  const characters = `${letters.join("")}\u00a0ℎ−·⋅×′→↦↗↘≤≥≠∧∨¬∗√∫⌊⌋…∈∞${moreSigns}`;
  return subsetFont(font, characters, { targetFormat: "woff2" });
}
