// Builds lesson.html, with the contents of the course in web/lessons.
import { mkdir, readdir, readFile, writeFile } from "node:fs/promises";
import { build } from "esbuild";
import { mathFont } from "./math-font.mjs";

/** A lecturer's formulas use many more signs than a model's equations. */
async function packMathFont() {
  const ranges = [
    [0xa0, 0xb7], // ±, ° and the macron
    [0x2c6, 0x2dc], // accents
    [0x2190, 0x2195], // arrows
    [0x21d0, 0x21d4],
    [0x2200, 0x222e], // operators
    [0x1d400, 0x1d433], // bold Latin
    [0x1d715, 0x1d71b], // ∂ and variant Greek
  ];
  await writeFile(
    "dist/lesson-math.woff2",
    await mathFont(ranges, "÷‖″ℓℕℤℚℝℂ∼≃≈≡≪≫⊂⊆⋯⋮⌈⌉⟨⟩⟶⟹‾⏞⏟\u0302\u0303\u0304\u0307\u20d7"),
  );
}

async function courseFiles() {
  const files = (await readdir("web/lessons").catch(() => [])).filter((file) => /^\d+-.*\.md$/.test(file)).sort();
  const read = async (file) => ({
    file,
    name: file.replace(/^\d+-|\.md$/g, ""),
    text: await readFile(`web/lessons/${file}`, "utf8"),
  });
  return Promise.all(files.map(read));
}

export async function makeLessons(common) {
  await Promise.all([
    build({
      ...common,
      entryPoints: { lesson: "web/src/lesson/main.ts", launch: "web/src/lesson/scorm/launch.ts" },
      format: "esm",
      splitting: true,
    }),
    build({
      ...common,
      entryPoints: ["web/style/lesson.css", "web/style/desk.css"],
      loader: { ".woff2": "file" },
      external: ["math.woff2", "lesson-math.woff2"],
      assetNames: "[name]",
    }),
    build({
      ...common,
      entryPoints: { parse: "web/src/lesson/parse.ts", markdown: "web/src/markdown.ts" },
      outdir: ".tools/lessons",
      outExtension: { ".js": ".mjs" },
      format: "esm",
      platform: "node",
      packages: "external",
    }),
    packMathFont(),
    mkdir("dist/lessons"),
  ]);
  const { parseLesson } = await import("../../.tools/lessons/parse.mjs");
  const parser = (await import("../../.tools/lessons/markdown.mjs")).markdown();
  const items = [];
  for (const { file, name, text } of await courseFiles()) {
    const { title, about, faults } = parseLesson(text, 1);
    for (const { line, message } of faults) console.error(`web/lessons/${file}:${line}: ${message}`);
    if (faults.length > 0) process.exitCode = 1;
    await writeFile(`dist/lessons/${name}.md`, text);
    const parts = { title: parser.utils.escapeHtml(title), worth: "", about: parser.renderInline(about) };
    const spans = Object.entries(parts).map(([part, markup]) => `<span class="${part}">${markup}</span>`);
    items.push(`<li><a href="#lesson=${name}">${spans.join(" ")}</a></li>`);
  }
  const page = await readFile("web/lesson.html", "utf8");
  await writeFile(
    "dist/lesson.html",
    page.replace('<ol id="course">', (opening) => opening + items.join("\n")),
  );
}
