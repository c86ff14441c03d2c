import { readText } from "../../editor/files";
import { saveFile } from "../../save-file";

/** A file's name, without its ending. */
export function nameFor(title: string): string {
  return (
    title
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu)
      ?.join("-")
      .slice(0, 60) ?? "lesson"
  );
}

export function saveLesson(title: string, text: string): void {
  // As text/markdown, some browsers would add .txt to the name.
  saveFile(new Blob([text], { type: "application/octet-stream" }), `${nameFor(title)}.md`);
}

/** It throws a sentence if the file cannot be a lesson. */
export function readLesson(file: File): Promise<string> {
  return readText(file, (why) => new Error(`“${file.name}” was not opened: ${why}.`), "a lesson");
}
