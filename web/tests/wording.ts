// The words that the solver can put into a verdict, a label or a table, read from its source.
import { readdirSync, readFileSync } from "node:fs";
import { mentions } from "../src/terms/vocabulary";

/** Every sentence of these packages may be a verdict. */
const sentences = ["studies/verdict", "attractor"];

/** Of these, only short texts are labels, kinds and heads. */
const labels = ["views", "plot", "equilibrium", "steady", "locus", "cyclelocus", "orbit", "loop"];
const longestLabel = 4;

/** Imports, tags, declarations of tools and options, and refusals are not drawn. */
const notDrawn =
  /^\s*(\/\/|"[\w/.-]+"$|import )|`json:|\b(Name|Link|Help|Hint|About|Guide|Kind|When|Among|Placeholder):|Refuse\(|BadInput\(|panic\(/;

function textsOf(folder: string): string[] {
  const files = readdirSync(`core/internal/${folder}`, { recursive: true, encoding: "utf8" });
  const lines = files
    .filter((file) => file.endsWith(".go") && !file.endsWith("_test.go"))
    .flatMap((file) => readFileSync(`core/internal/${folder}/${file}`, "utf8").split("\n"));
  return lines
    .filter((line) => !notDrawn.test(line))
    .flatMap((line) => [...line.matchAll(/"((?:[^"\\]|\\.)*)"/g)])
    .map(([, text = ""]) => text.replace(/%[\d.*[\]]*[a-z]|\\./g, "1"));
}

export function solverTexts(): string[] {
  const short = (text: string): boolean => text.trim().split(" ").length <= longestLabel;
  return [...sentences.flatMap(textsOf), ...labels.flatMap(textsOf).filter(short)];
}

/** The words of a text, from four letters on or in capitals, that are part of no term. */
export function unexplained(text: string): string[] {
  const terms = mentions(text);
  return [...text.matchAll(/(?<!\p{L})\p{L}\p{Ll}{3,}(?!\p{L})|\p{Lu}{3,}/gu)]
    .filter(({ index }) => !terms.some(({ from, to }) => from <= index && index < to))
    .map(([word]) => word.toLowerCase());
}
