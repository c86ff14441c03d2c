// The first step in reading a lesson: its lines are parted into prose, fences and ::: blocks.
import type { Fault } from "./lesson";

export interface Line {
  /** Counted from 1. */
  number: number;
  text: string;
}

export interface Part {
  /** "prose", or the first word after the fence or the colons. */
  kind: string;
  name: string;
  line: number;
  /** Without those that open and close it, or that belong to an inner part. */
  lines: Line[];
  inner: Part[];
}

export const questionKinds = ["predict", "number", "goal"];
const innerKinds = ["hint", "solution"];
const fenceKinds = ["values", "model", "data", "plot"];

/** Takes a fence from the rest of the lines, which are stacked with the next on top, if one opens at the first. */
function takeFence(
  rest: Line[],
  first: Line,
  faults: Fault[],
): { info: string; body: Line[]; whole: Line[] } | undefined {
  const [, indent, marks, info = ""] = /^( {0,3})(`{3,}(?=[^`]*$)|~{3,})(.*)$/.exec(first.text) ?? [];
  if (!marks) return undefined;
  const closer = new RegExp(`^ {0,3}${marks}${marks[0]}*\\s*$`);
  const end = rest.findLastIndex(({ text }) => closer.test(text));
  if (end < 0) faults.push({ line: first.number, message: `This fence is not closed by ${marks}.` });
  const body = rest.splice(end + 1).reverse();
  return { info: indent ? "" : info.trim(), body, whole: [first, ...body, ...rest.splice(-1)] };
}

function partOf(heading: string, line: number, lines: Line[] = []): Part {
  const [kind = "", ...name] = heading.trim().split(/\s+/);
  return { kind, name: name.join(" "), line, lines, inner: [] };
}

class Outliner {
  readonly parts: Part[] = [];
  /** The question that is open, and then its open hint or solution. */
  private open: Part[] = [];

  constructor(private readonly faults: Fault[]) {}

  read(rest: Line[]): void {
    for (let line = rest.pop(); line; line = rest.pop()) {
      const fence = takeFence(rest, line, this.faults);
      // A formatter of Markdown indents the colons that follow a list.
      const colons = /^\s*:{3,}(.*)$/.exec(line.text);
      if (fence) this.fence(partOf(fence.info, line.number, fence.body), fence.whole);
      else if (colons) this.colons(partOf(colons[1] ?? "", line.number));
      else this.keep(line);
    }
    this.closeTo(0);
  }

  private keep(line: Line): void {
    if (this.open.length === 0 && this.parts.at(-1)?.kind !== "prose") this.parts.push(partOf("prose", line.number));
    (this.open.at(-1) ?? this.parts.at(-1))?.lines.push(line);
  }

  private fence(part: Part, whole: Line[]): void {
    if (!fenceKinds.includes(part.kind)) for (const line of whole) this.keep(line);
    else if (this.open.length === 0) this.parts.push(part);
    else this.complain(part, `A ${part.kind} fence cannot stand inside a question.`);
  }

  private colons(part: Part): void {
    if (part.kind === "") {
      if (!this.open.pop()) this.complain(part, "This ::: closes nothing.");
    } else if (questionKinds.includes(part.kind)) {
      this.closeTo(0);
      this.parts.push(part);
      this.open.push(part);
    } else if (innerKinds.includes(part.kind)) {
      this.closeTo(1);
      if (!this.open[0])
        this.complain(part, `A ${part.kind} must stand inside a question, before the ::: that closes it.`);
      this.open[0]?.inner.push(part);
      this.open.push(part);
    } else {
      const choices = [...questionKinds, ...innerKinds].join(", ");
      this.complain(part, `There is no block “${part.kind}”. The choices are: ${choices}.`);
      this.open.push(part);
    }
  }

  private closeTo(depth: number): void {
    for (const part of this.open.splice(depth))
      this.complain(part, `“::: ${part.kind}” is not closed by a line with :::.`);
  }

  private complain({ line }: Part, message: string): void {
    this.faults.push({ line, message });
  }
}

export function outline(lines: Line[], faults: Fault[]): Part[] {
  const outliner = new Outliner(faults);
  outliner.read(lines.toReversed());
  return outliner.parts;
}
