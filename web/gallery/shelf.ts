// What the gallery holds: the papers, found by their figures.json, and the other built-in models.
import { existsSync } from "node:fs";
import { readdir, readFile } from "node:fs/promises";
import { readLink } from "../src/link";
import { authorsOf, type Figures, type PaperFigure, stateOf } from "../src/papers/figures";
import type { Catalog } from "../src/solver/protocol";
import type { Model } from "../src/state";
import { describe, refuse, type Solver, verify } from "./solver";

export interface Entry extends Pick<Model, "title" | "citation" | "about"> {
  name: string;
}

export interface Paper extends Entry, Figures {
  authors: string;
  toured: boolean;
}

export interface Shelf {
  papers: Paper[];
  classics: Entry[];
}

export async function readShelf(solver: Solver): Promise<Shelf> {
  const names = (await solver.solve<Catalog>({ study: "models" })).models.map(({ name }) => name);
  const illustrated = (await readdir("models")).filter((name) => existsSync(`models/${name}/figures.json`));
  for (const name of illustrated) {
    if (!names.includes(name)) refuse(`models/${name}/figures.json needs the model models/${name}.saltus`);
  }
  const shelf: Shelf = { papers: [], classics: [] };
  for (const name of names) {
    const { title, citation, about } = await describe(solver, { model: name });
    const entry = { name, title, citation, about };
    if (!illustrated.includes(name)) {
      shelf.classics.push(entry);
      continue;
    }
    const figures = await at(`models/${name}/figures.json`, readFigures(solver, name));
    await verifyClaims(solver, name);
    const toured = existsSync(`models/${name}/tour.json`);
    shelf.papers.push({ ...figures, ...entry, authors: authorsOf(citation) ?? title, toured });
  }
  return shelf;
}

/** Adds the place to an error. */
export function at<T>(place: string, work: Promise<T>): Promise<T> {
  return work.catch((error: Error) => refuse(`${place}: ${error.message}`));
}

async function readFigures(solver: Solver, paper: string): Promise<Figures> {
  const { note, figures }: Figures = JSON.parse(await readFile(`models/${paper}/figures.json`, "utf8"));
  if (!Array.isArray(figures) || figures.length === 0) refuse("“figures” must be a list of at least one figure");
  for (const [index, figure] of figures.entries()) {
    const place = `figure ${figure.id ?? `number ${index + 1}`}`;
    if (figures.findIndex(({ id }) => id === figure.id) < index) refuse(`${place}: an earlier figure has this id`);
    await at(place, verifyFigure(solver, paper, figure));
  }
  return { note, figures };
}

async function verifyClaims(solver: Solver, model: string): Promise<void> {
  const { claims } = await solver.solve<{ claims: { id: string; link: string }[] }>({ study: "claims", model });
  const verifyLink = async (link: string): Promise<void> => verify(solver, { model, ...readLink(link, refuse) });
  for (const { id, link } of claims) await at(`models/${model}/claims.json: claim ${id}`, verifyLink(link));
}

async function verifyFigure(solver: Solver, paper: string, figure: PaperFigure): Promise<void> {
  for (const key of ["id", "title", "link", "caption"] as const) {
    if (typeof figure[key] !== "string") refuse(`“${key}” must be a text`);
  }
  if (!/^\w+$/.test(figure.id)) refuse("“id” must be letters and digits, such as 3a");
  if (typeof (figure.ours ?? false) !== "boolean") refuse("“ours” must be true or false");
  const state = stateOf(paper, figure, refuse);
  if (state.src) refuse("the link must use a built-in model, not “src”");
  await verify(solver, state);
}
