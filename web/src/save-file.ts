import { make } from "./dom";

/** Hands a file to the browser's downloads. */
export function saveFile(file: Blob, name: string): void {
  const href = URL.createObjectURL(file);
  make("a", { href, download: name }).click();
  // Safari reads the file only once the user has agreed to the download.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
