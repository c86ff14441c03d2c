import { make } from "../dom";
import { mostBytes } from "../unpack";
import { titleOf } from "./words";

export const extensions = ".saltus,.txt";

/** The model's text in a file. It throws a sentence if the file cannot be one. */
export async function readModel(file: File): Promise<string> {
  const refusal = (why: string): Error => new Error(`“${file.name}” was not opened: ${why}.`);
  const tooLarge = refusal("it is larger than the limit of 256 KiB for a model");
  // The limit is on UTF-8, and UTF-16 may take twice the room.
  if (file.size > 2 * mostBytes + 2) throw tooLarge;
  const bytes = await file.arrayBuffer().catch(() => Promise.reject(refusal("it cannot be read")));
  const text = decode(new Uint8Array(bytes));
  if (/[^\P{Cc}\t\n\f\r]/u.test(text)) throw refusal("it is not a text file");
  if (new Blob([text]).size > mostBytes) throw tooLarge;
  if (text.trim() === "") throw refusal("it is empty");
  return text.replace(/\r\n?/g, "\n");
}

/** Tells the encodings apart as core/internal/lang/decode.go does. What is not UTF-8 is taken for Western European. */
function decode(bytes: Uint8Array): string {
  const zeros = (side: number): boolean =>
    bytes.filter((byte, index) => byte === 0 && index % 2 === side).length > bytes.length / 4;
  const mark = bytes.subarray(0, 2).join();
  if (mark === "255,254" || (mark !== "254,255" && zeros(1))) return new TextDecoder("utf-16le").decode(bytes);
  if (mark === "254,255" || zeros(0)) return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** Downloads a text under the name of the file that it came from, or else under its title. */
export function saveModel(text: string, opened = ""): void {
  const words = titleOf(text)
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu);
  const name = opened.replace(/\.\w+$/, "") || words?.join("-").slice(0, 60) || "model";
  // As text/plain, some browsers would add .txt to the name.
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  make("a", { href, download: `${name}.saltus` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
