// Unpacks the page's fonts into the TrueType files of this folder. Run it from the repository's root.
import { copyFile, readFile, writeFile } from "node:fs/promises";
import subsetFont from "subset-font";

const folder = new URL(".", import.meta.url);
const between = (first, last) => String.fromCodePoint(...Array.from({ length: last - first + 1 }, (_, i) => first + i));

async function unpack(family, part, name, characters) {
  const packed = await readFile(`node_modules/@fontsource/${family}/files/${family}-${part}.woff2`);
  const font = await subsetFont(packed, characters, { targetFormat: "truetype", noLayoutClosure: true });
  await writeFile(new URL(`${name}.ttf`, folder), font);
}

for (const script of ["latin", "latin-ext", "greek", "cyrillic"]) {
  for (const style of ["normal", "italic"])
    await unpack("stix-two-text", `${script}-400-${style}`, `${script}-${style}`, between(0x20, 0x22ff));
}
// Raised and lowered letters, arrows, operators, shapes, and the variants of Greek letters.
const symbols = [between(0x370, 0x3ff), between(0x2000, 0x230b), between(0x2460, 0x2473), between(0x25a0, 0x25ff), "⩽⩾⟨⟩"];
await unpack("stix-two-math", "latin-400-normal", "symbols", symbols.join(""));
await copyFile("node_modules/@fontsource/stix-two-text/LICENSE", new URL("LICENSE", folder));
