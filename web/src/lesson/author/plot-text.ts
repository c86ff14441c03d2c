// A plot as the text of a lesson, from a link to the laboratory.
import { none } from "../../data/table";
import { modelsWithData } from "../../generated";
import { readLink, writeLink } from "../../link";
import { firstModel, type State } from "../../state";
import { unpackSource } from "../../unpack";

export const plotCaption = "What the plot shows";

export function fence(heading: string, body: string): string {
  const longest = Math.max(2, ...(body.match(/`+/g) ?? []).map(({ length }) => length));
  const marks = "`".repeat(longest + 1);
  return `${marks}${heading}\n${body.trimEnd()}\n${marks}`;
}

/** The first of `stem`, `stem-2`, … that follows no `opening` in the text. Both are patterns. */
export function freeName(text: string, opening: string, stem: string): string {
  for (let count = 1; ; count++) {
    const name = count === 1 ? stem : `${stem}-${count}`;
    if (!new RegExp(`^${opening}\\s+${name}\\s*$`, "m").test(text)) return name;
  }
}

function refuse(message: string): never {
  throw new Error(message);
}

function stateIn(pasted: string): State {
  // The line from the Embed dialog has its link between quotation marks.
  const fragment = /(?:#|%23)([^"]*)/.exec(pasted)?.[1]?.trim();
  if (!fragment) refuse("This is no link to a picture. In the laboratory, press Share and copy the link.");
  const state = readLink(fragment, refuse);
  if (state.tour && !state.views)
    refuse("This link names only a tour. Open it, press Share at the step that you want, and copy that link.");
  return state;
}

/** The fences that show what a link does. Their names are new to `lesson`. It throws a sentence if the link is bad. */
export async function plotFromLink(pasted: string, lesson: string): Promise<string> {
  const {
    src,
    model = firstModel,
    data,
    embed: _embed,
    tour: _tour,
    claim: _claim,
    figure: _figure,
    ...shown
  } = stateIn(pasted);
  const fences: string[] = [];
  const shelved = (kind: string, body: string): string => {
    const name = freeName(lesson, `[\`~]+\\s*${kind}`, `my-${kind}`);
    fences.push(fence(`${kind} ${name}`, body));
    return name;
  };
  const lines = [`model: ${src ? shelved("model", await unpackSource(src)) : model}`];
  const named = [none, ...modelsWithData].some((name) => name === data);
  if (data) lines.push(`data: ${named ? data : shelved("data", await unpackSource(data))}`);
  for (const [key, value] of new URLSearchParams(writeLink(shown).slice(1)))
    if (key !== "v") lines.push(`${key}: ${value}`.trim());
  return [...fences, fence("plot", [...lines, `title: ${plotCaption}`].join("\n"))].join("\n\n");
}
