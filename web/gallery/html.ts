/** Text that is already markup. */
export class Html {
  constructor(readonly markup: string) {}
}

type Part = Html | string | number | false | undefined | Part[];

function write(part: Part): string {
  if (Array.isArray(part)) return part.map(write).join("");
  if (part instanceof Html) return part.markup;
  if (part === false || part === undefined) return "";
  return String(part).replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);
}

/** A template whose values stay text, unless they come from another such template. */
export function html(strings: TemplateStringsArray, ...parts: Part[]): Html {
  return new Html(strings.map((text, index) => text + write(parts[index])).join(""));
}
