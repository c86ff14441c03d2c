// Files that reopen as what is on screen.
import { none } from "../data/table";
import { saveFile } from "../save-file";
import type { SolverWorker } from "../solver/client";
import type { Request } from "../solver/protocol";
import type { State } from "../state";
import { causeOf, translate } from "./translate";
import { titleOf } from "./words";

export interface Work {
  text: string;
  /** The page's state, unless the text has an error and the page shows another model. */
  shown?: State;
  /** The name of the file that the text came from. */
  opened?: string;
}

/** Downloads the text with the values on screen, or else as it is, and returns what to tell the reader. */
export async function saveModel(work: Work, solver: SolverWorker): Promise<string[]> {
  const name = `${nameFor(work.text, work.opened)}.saltus`;
  const asTyped = (why: string): string[] => {
    saveText(work.text, name);
    return [`Saved “${name}” as typed, without the sliders’ values and the start: ${why}.`];
  };
  if (!work.shown) return asTyped("the text has an error");
  try {
    const { text, written } = await translate(solver, { ...requestFor(work), language: "saltus" });
    saveText(written ? text : work.text, name);
    return account(name, written, work.shown);
  } catch (error) {
    return asTyped(causeOf(error));
  }
}

/** The same as a file for XPPAUT, which needs a text without an error. It throws a sentence if there can be none. */
export async function saveAsOde(work: Work, solver: SolverWorker): Promise<string[]> {
  const name = `${nameFor(work.text, work.opened)}.ode`;
  try {
    const { text, written, warnings } = await translate(solver, { ...requestFor(work), language: "ode" });
    saveText(text, name);
    return [...account(name, written, work.shown), ...warnings];
  } catch (error) {
    throw new Error(`The model was not saved for XPPAUT: ${causeOf(error)}.`, { cause: error });
  }
}

function requestFor({ text, shown = {} }: Work): Request {
  const { set, starts, section, start, until } = shown;
  return { source: text, set, init: starts?.[0], section, until: start ? undefined : until };
}

function account(
  name: string,
  written: string[] | undefined,
  { starts = [], compared = [], start, data = none }: State = {},
): string[] {
  const left = [
    ...(starts.length > 1 ? ["the further starts"] : []),
    ...(compared.length > 0 ? ["the comparison"] : []),
    ...(data !== none ? ["the data"] : []),
    ...(start ? ["the span of time"] : []),
  ];
  const values = written ? ` with the values on screen: ${written.join(", ")}` : "";
  const rest = left.length > 0 ? ` Only a link keeps ${new Intl.ListFormat("en-GB").format(left)}: press Share.` : "";
  return values || rest ? [`Saved “${name}”${values}.${rest}`] : [];
}

/** The name of the file that a text came from, or else its title. */
function nameFor(text: string, opened = ""): string {
  const words = titleOf(text)
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu);
  return opened.replace(/\.\w+$/, "") || words?.join("-").slice(0, 60) || "model";
}

function saveText(text: string, name: string): void {
  // As text/plain, some browsers would add .txt to the name.
  saveFile(new Blob([text], { type: "application/octet-stream" }), name);
}
