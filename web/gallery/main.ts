// Writes the gallery, the papers' pages, the shelf of models, their thumbnails and the posters into dist/.
import { readFile, writeFile } from "node:fs/promises";
import { pageOf } from "../src/papers/figures";
import { figureCards, illustrated, modelCard } from "./cards";
import { writeContents } from "./contents";
import { galleryPage, paperPage } from "./pages";
import { makePosters } from "./poster";
import { readShelf } from "./shelf";
import { startSolver } from "./solver";
import { makeThumbnails } from "./thumbnails";

try {
  const module = await WebAssembly.compile(await readFile(".tools/solver.wasm"));
  const solver = await startSolver(module);
  await makePosters(solver);
  const shelf = await readShelf(solver);
  await writeFile("dist/gallery.html", galleryPage(shelf));
  for (const paper of shelf.papers) await writeFile(`dist/${pageOf(paper.name)}`, paperPage(paper));
  const cards = [...shelf.papers.flatMap(figureCards), ...shelf.classics.map(modelCard)];
  const pictures = await writeContents(solver);
  if (illustrated) await makeThumbnails([...cards, ...pictures], module);
} catch (error) {
  console.error((error as Error).message);
  process.exit(1);
}
