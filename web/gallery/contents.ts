// The contents of the page's shelf of models: models/shelf.json, joined with what each model says of itself.
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { readLink, writeLink } from "../src/link";
import { authorsOf } from "../src/papers/figures";
import { type Contents, contentsFile, pictureOf, type Shelved } from "../src/shelf/contents";
import type { Catalog } from "../src/solver/protocol";
import { illustrated } from "./cards";
import { at } from "./shelf";
import { describe, refuse, type Solver, verify } from "./solver";
import type { Thumbnail } from "./thumbnails";

const source = "models/shelf.json";

interface Source {
  topics: Record<string, string>;
  models: Record<string, { topics: string[]; line: string; words?: string; picture?: string }>;
}

/** Writes the contents, and returns the pictures that they need. */
export async function writeContents(solver: Solver): Promise<Thumbnail[]> {
  const { topics, models }: Source = await at(source, readFile(source, "utf8").then(JSON.parse));
  const catalog = (await solver.solve<Catalog>({ study: "models" })).models;
  for (const { name } of catalog) if (!models[name]?.topics?.length) refuse(`${source}: ${name} needs a topic`);

  const shelved: Shelved[] = [];
  const pictures: Thumbnail[] = [];
  const shelve = async (name: string, entry: Source["models"][string]): Promise<void> => {
    const state = { model: name, ...readLink(`#${entry.picture ?? ""}`, refuse) };
    await verify(solver, state);
    pictures.push({ path: pictureOf(name), link: writeLink(state), bare: true });
    const { title, citation, about } = await describe(solver, state);
    const [paper, authors] = [catalog.find((model) => model.name === name)?.paper, authorsOf(citation)];
    shelved.push({
      name,
      title,
      authors: paper && authors ? `${paper === name ? "" : "after "}${authors}` : undefined,
      topics: entry.topics.map((key) => topics[key] ?? refuse(`there is no topic “${key}”`)),
      line: entry.line ?? refuse("it needs a “line”"),
      words: [entry.words, about, citation].join(" "),
    });
  };
  for (const [name, entry] of Object.entries(models)) await at(`${source}: ${name}`, shelve(name, entry));

  const contents: Contents = { topics: Object.values(topics), models: shelved, illustrated };
  await mkdir(dirname(`dist/${contentsFile}`), { recursive: true });
  await writeFile(`dist/${contentsFile}`, JSON.stringify(contents));
  return pictures;
}
