// Turns the links between files of the repository into links within the site, and finds those that are broken.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join, posix } from "node:path";
import Token from "markdown-it/lib/token.mjs";
import { addressOf, type Document, readDocument } from "./document";
import { fragmentIn } from "./examples";

/** The site's folder for the manual's pictures, which keep their paths from the repository's root. */
export const pictureFolder = "manual";

type Fault = string | undefined;

export class Links {
  readonly faults: string[] = [];
  readonly pictures = new Set<string>();

  private readonly models: string[];

  constructor(
    private readonly root: string,
    private readonly pages: Document[],
  ) {
    const files = readdirSync(join(root, "models"), { recursive: true, encoding: "utf8" });
    this.models = files.filter((file) => file.endsWith(".saltus")).map((file) => basename(file, ".saltus"));
  }

  /** Rewrites the links and pictures among a page's tokens. */
  resolve(page: Document): void {
    let line = 0;
    for (const [index, token] of page.tokens.entries()) {
      // A table's cell has no line of its own.
      line = token.map?.[0] ?? line;
      const inline = token.children ?? [];
      for (const child of [...inline]) {
        if (child.type.endsWith("break")) line++;
        const fault =
          (child.type === "link_open" && this.link(page, child, inline)) ||
          (child.type === "image" && this.picture(page, child));
        if (fault) this.faults.push(`${page.path}:${line + 1}: ${fault}`);
      }
      token.children &&= this.linkCode(inline, page.tokens[index - 2]?.type === "tr_open");
    }
  }

  private link(from: Document, link: Token, inline: Token[]): Fault {
    const written = link.attrGet("href") ?? "";
    if (/^[a-z]+:/.test(written)) return;
    const [file = "", anchor] = written.split("#");
    const path = pathOf(from, file);
    const fragment = anchor ? `#${anchor}` : "";
    if (!existsSync(join(this.root, path))) return `the link ${written} leads to no file`;
    const page = this.pages.find((page) => page.path === path);
    if (anchor && path.endsWith(".md")) {
      const { headings } = page ?? readDocument(this.root, path);
      if (!headings.some(({ id }) => id === decodeURIComponent(anchor))) return `${path} has no heading #${anchor}`;
    }
    if (page) link.attrSet("href", addressOf(page) + fragment);
    else if (path.endsWith(".html"))
      link.attrSet("href", posix.basename(path).replace(/^index\.html$/, "./") + fragment);
    else nameFile(link, inline, path);
  }

  /** Code opens the laboratory if it is a link's fragment, or a built-in model's name that heads a row. */
  private linkCode(inline: Token[], headsRow: boolean): Token[] {
    return inline.flatMap((token, index) => {
      const isName =
        headsRow && inline.length === 1 && token.type === "code_inline" && this.models.includes(token.content);
      const fragment = isName ? `#model=${token.content}` : fragmentIn(token);
      if (!fragment || inline[index - 1]?.type === "link_open") return [token];
      const opening = Object.assign(new Token("link_open", "a", 1), { attrs: [["href", `./${fragment}`]] });
      return [opening, token, new Token("link_close", "a", -1)];
    });
  }

  private picture(from: Document, image: Token): Fault {
    const written = image.attrGet("src") ?? "";
    const path = pathOf(from, written);
    if (!existsSync(join(this.root, path))) return `the picture ${written} is no file of the repository`;
    this.pictures.add(path);
    image.attrSet("src", `${pictureFolder}/${path}`);
    // Only a picture whose room is kept may come late, or an anchor below it would slide away.
    const size = /<svg[^>]* width="(\d+)" height="(\d+)"/.exec(readFileSync(join(this.root, path), "latin1"));
    if (size) image.attrs?.push(["width", `${size[1]}`], ["height", `${size[2]}`], ["loading", "lazy"]);
  }
}

function pathOf(from: Document, file: string): string {
  return file ? posix.join(posix.dirname(from.path), decodeURIComponent(file)) : from.path;
}

/** The site does not know where its source is kept, so a link to another file there says where to look. */
function nameFile(link: Token, inline: Token[], path: string): void {
  const start = inline.indexOf(link);
  const end = inline.findIndex(({ type }, index) => index > start && type === "link_close");
  const words = inline.slice(start + 1, end);
  const wordsArePath = `/${path}`.endsWith(`/${words.map(({ content }) => content).join("")}`);
  const code = Object.assign(new Token("code_inline", "code", 0), { content: path });
  const text = (content: string): Token => Object.assign(new Token("text", "", 0), { content });
  const named = wordsArePath ? [code, text(" in the source")] : [...words, text(" ("), code, text(" in the source)")];
  inline.splice(start, end - start + 1, ...named);
}
