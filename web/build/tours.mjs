// Lists the models that have a tour, so that the page never asks for one that is not there.
import { existsSync } from "node:fs";
import { mkdir, readdir, readFile, writeFile } from "node:fs/promises";

const fields = ["title", "text", "link", "try"];

async function checkTour(path) {
  try {
    const { steps } = JSON.parse(await readFile(path, "utf8"));
    if (!Array.isArray(steps) || steps.length === 0) throw new Error('it needs a list of "steps"');
    for (const [index, step] of steps.entries()) {
      const missing = fields.find((field) => typeof step?.[field] !== "string");
      if (missing) throw new Error(`step ${index + 1} needs a text for "${missing}"`);
    }
  } catch (error) {
    throw new Error(`${path}: ${error.message}`);
  }
}

export async function indexTours() {
  const names = (await readdir("models")).filter((name) => existsSync(`models/${name}/tour.json`));
  for (const name of names) await checkTour(`models/${name}/tour.json`);
  await mkdir("dist/papers", { recursive: true });
  await writeFile("dist/papers/tours.json", JSON.stringify(names));
}
