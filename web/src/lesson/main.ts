// lesson.html: shows what the address names, or else the course's contents.
import { byId, make } from "../dom";
import { download } from "../download";
import { decode } from "../editor/decode";
import { limits } from "../generated";
import { hashOf } from "../hash";
import { mend } from "../share/mend";
import { isSeed } from "../state";
import { messageOf } from "../text";
import { mostBytes, packSource, sizeLimit, unpackSource } from "../unpack";
import { course, showScores } from "./contents";
import { browserStore } from "./progress";
import { pageSolver } from "./solver";

const [contents, stage, onward, problem] = ["contents", "lesson", "onward", "problem"].map(byId) as [
  HTMLElement,
  HTMLElement,
  HTMLElement,
  HTMLElement,
];
const solver = pageSolver();
let shown: { close(): void } | undefined;
let visits = 0;

async function textOf(keys: URLSearchParams): Promise<string> {
  const [name, packed] = [keys.get("lesson"), keys.get("text")];
  if (packed !== null)
    return unpackSource(packed).catch((error) =>
      Promise.reject(new Error(messageOf(error).replace("model", "lesson"))),
    );
  if (!course.some((listed) => listed.name === name)) throw new Error(`The course has no lesson “${name}”.`);
  return (await download(`lessons/${name}.md`)).text();
}

function seedOf(keys: URLSearchParams): number | undefined {
  const text = keys.get("seed");
  if (text === null) return undefined;
  if (/^\d+$/.test(text) && isSeed(Number(text))) return Number(text);
  throw new Error(`The seed in this link must be a whole number from 0 to ${limits.seed}.`);
}

function showOnward(name: string | null): void {
  const place = course.findIndex((listed) => listed.name === name);
  const next = place < 0 ? undefined : course[place + 1];
  onward.replaceChildren(make("a", { href: "#contents" }, "All lessons"));
  if (next) onward.append(make("a", { href: next.link.hash, rel: "next" }, make("span", {}, "Next"), ` ${next.title}`));
}

async function openLesson(keys: URLSearchParams, visit: number): Promise<void> {
  const seed = seedOf(keys);
  const [text, { showLesson }, { parseLesson }] = await Promise.all([
    textOf(keys),
    import("./show"),
    import("./parse"),
  ]);
  if (visit !== visits) return;
  const { title } = parseLesson(text, 0);
  const name = keys.has("text") ? null : keys.get("lesson");
  // Looking at another's values must not cost one's own work.
  const store = browserStore((name ?? `own.${hashOf(title).toString(36)}`) + (seed === undefined ? "" : `.${seed}`));
  shown = showLesson(stage, text, { store, solver, seed });
  document.title = `${title} · Saltus`;
  showOnward(name);
}

async function openDesk(keys: URLSearchParams, visit: number): Promise<void> {
  const copied = keys.has("lesson") || keys.has("text") ? textOf(keys) : undefined;
  const [text, { Desk }] = await Promise.all([copied, import("./author/desk")]);
  await Desk.styled();
  if (visit !== visits) return;
  // A reload must find the work, and not the copy that it began with.
  history.replaceState(null, "", "#write");
  shown = new Desk(stage, solver, text);
  document.title = "Write a lesson · Saltus";
}

function showContents(): void {
  document.title = "Lessons · Saltus";
  showScores();
  contents.hidden = false;
}

async function route(): Promise<void> {
  const keys = new URLSearchParams(mend(location.hash).text);
  const visit = ++visits;
  shown?.close();
  shown = undefined;
  onward.replaceChildren();
  problem.textContent = "";
  contents.hidden = true;
  try {
    if (keys.has("write")) await openDesk(keys, visit);
    else if (keys.has("lesson") || keys.has("text")) await openLesson(keys, visit);
    else showContents();
  } catch (error) {
    if (visit !== visits) return;
    problem.textContent = messageOf(error);
    showContents();
  }
  if (visit === 1 || visit !== visits) return;
  scrollTo(0, 0);
  (shown ? stage : contents).querySelector("h1")?.focus({ preventScroll: true });
}

/** The file goes into the address, so that a reload and Back find it. */
async function openFile(file: File | undefined): Promise<void> {
  if (!file) return;
  if (file.size > mostBytes) problem.textContent = `${file.name} is larger than ${sizeLimit}.`;
  else location.hash = `text=${await packSource(decode(new Uint8Array(await file.arrayBuffer())))}`;
}

const chooser = byId("file") as HTMLInputElement;
byId("open-file").addEventListener("click", () => chooser.click());
chooser.addEventListener("change", () => void openFile(chooser.files?.[0]).finally(() => (chooser.value = "")));
addEventListener("dragover", (event) => contents.hidden || event.preventDefault());
addEventListener("drop", (event) => {
  if (contents.hidden) return;
  event.preventDefault();
  void openFile(event.dataTransfer?.files[0]);
});
addEventListener("hashchange", route);
void route();
