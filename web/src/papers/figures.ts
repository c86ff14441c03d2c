// What models/NAME/figures.json holds, for the build and the page alike. docs/contributing/gallery.md describes it.
import { readLink, writeLink } from "../link";
import type { State } from "../state";

export interface PaperFigure {
  id: string;
  title: string;
  link: string;
  caption: string;
  /** Set on a picture that the paper does not have. */
  ours?: boolean;
}

export interface Figures {
  /** What a reader should know of how the paper was read. */
  note?: string;
  figures: PaperFigure[];
}

export function stateOf(paper: string, { id, link }: PaperFigure, complain = (_: string): void => undefined): State {
  return { model: paper, ...readLink(link, complain), figure: `${paper}:${id}` };
}

export function linkTo(paper: string, figure: PaperFigure): string {
  return writeLink(stateOf(paper, figure));
}

export function pageOf(paper: string): string {
  return `${paper}.html`;
}

/** "3a" is "Figure 3(a)". A picture of ours has no number, and must not pass for the authors'. */
export function nameOf({ id, ours }: PaperFigure): string {
  return ours ? "Ours, not the paper’s" : `Figure ${id.replace(/^(\d+)([a-z])$/, "$1($2)")}`;
}

/** A citation up to its year, such as "Baek (2012)". */
export function authorsOf(citation: string): string | undefined {
  return /^.*?\(\d{4}\)/.exec(citation)?.[0];
}
