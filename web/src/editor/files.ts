import type { SolverWorker } from "../solver/client";
import { mostBytes, sizeLimit } from "../unpack";
import { decode } from "./decode";
import { causeOf, type Translation, translate } from "./translate";

/** How many warnings are shown one by one. */
const mostWarnings = 4;

/** The model in a file, translated if that is XPPAUT's. It throws a sentence if the file cannot be one. */
export async function readModel(file: File, solver: SolverWorker): Promise<Pick<Translation, "text" | "warnings">> {
  const refusal = (why: string, cause?: unknown): Error =>
    new Error(`“${file.name}” was not opened: ${why}.`, { cause });
  const source = await readText(file, refusal);
  if (!/\.ode$/i.test(file.name)) return { text: source, warnings: [] };
  // The solver knows an .ode file by this line, which XPPAUT can do without.
  const { text, warnings } = await translate(solver, { source: `${source}\n\ndone\n`, language: "saltus" }).catch(
    (error) => Promise.reject(refusal(causeOf(error), error)),
  );
  const shown = warnings.slice(0, mostWarnings).map((warning) => `In “${file.name}”: ${warning}`);
  if (warnings.length > mostWarnings) shown.push("The end of the model’s text lists all the notes on this file.");
  return { text, warnings: shown };
}

export async function readText(file: File, refusal: (why: string) => Error, what = "a model"): Promise<string> {
  const tooLarge = refusal(`it is larger than ${sizeLimit} for ${what}`);
  // The limit is on UTF-8, and UTF-16 may take twice the room.
  if (file.size > 2 * mostBytes + 2) throw tooLarge;
  const bytes = await file.arrayBuffer().catch(() => Promise.reject(refusal("it cannot be read")));
  const text = decode(new Uint8Array(bytes));
  if (/[^\P{Cc}\t\n\f\r]/u.test(text)) throw refusal("it is not a text file");
  if (new Blob([text]).size > mostBytes) throw tooLarge;
  if (text.trim() === "") throw refusal("it is empty");
  return text.replace(/\r\n?/g, "\n");
}
