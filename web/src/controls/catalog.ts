import { make } from "../dom";
import type { Catalog } from "../solver/protocol";

/** The built-in models for a menu: those of the papers, each main model before its variants, and then the shelf. */
export function modelGroups({ models }: Catalog): HTMLOptGroupElement[] {
  const papers = models.filter(({ name, paper }) => paper === name);
  const studied = papers.flatMap((main) => {
    const variants = models.filter((model) => model.paper === main.name && model !== main);
    const authors = /^.*?\(\d{4}\)/.exec(main.citation)?.[0] ?? main.title;
    return [main, ...variants].map(({ name, title }) => make("option", { value: name }, `${authors}: ${title}`));
  });
  const shelf = models
    .filter(({ paper }) => !papers.some(({ name }) => name === paper))
    .toSorted((a, b) => a.title.localeCompare(b.title, "en"))
    .map(({ name, title }) => make("option", { value: name }, title));
  return [
    make("optgroup", { label: "The papers" }, ...studied),
    make("optgroup", { label: "Classics" }, ...shelf),
  ].filter((group) => group.childElementCount > 0);
}
