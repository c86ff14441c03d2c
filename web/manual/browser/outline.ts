import { byId } from "../../src/dom";

/** Opens "On this page" where it stands beside the text, and marks the section that is being read. */
export function followOutline(): void {
  const outline = document.querySelector<HTMLDetailsElement>(".outline details");
  if (!outline) return;
  // As in manual.css.
  const beside = matchMedia("(min-width: 1180px)");
  const fit = (): void => void outline.toggleAttribute("open", beside.matches);
  beside.addEventListener("change", fit);
  fit();

  const links = [...outline.querySelectorAll("a")];
  const headings = links.map(({ hash }) => byId(decodeURIComponent(hash.slice(1))));
  const mark = (): void => {
    const reached = headings.findLastIndex((heading) => heading.getBoundingClientRect().top < innerHeight / 4);
    for (const [index, link] of links.entries()) {
      if (index === reached) link.setAttribute("aria-current", "location");
      else link.removeAttribute("aria-current");
    }
    // A long outline scrolls by itself.
    const list = outline.parentElement;
    list?.scrollTo({ top: (links[reached]?.offsetTop ?? 0) - list.clientHeight / 2 });
  };
  addEventListener("scroll", mark, { passive: true });
}
