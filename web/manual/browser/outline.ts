/** Opens "On this page" where it stands beside the text, and marks the section that is being read. */
export function followOutline(): void {
  const outline = document.querySelector<HTMLDetailsElement>(".outline details");
  if (!outline) return;
  // As in manual.css.
  const beside = matchMedia("(min-width: 860px)");
  const fit = (): void => void outline.toggleAttribute("open", beside.matches);
  beside.addEventListener("change", fit);
  fit();

  const links = [...outline.querySelectorAll("a")];
  const headings = [...document.querySelectorAll("article h2")];
  const mark = (): void => {
    const reached = headings.findLastIndex((heading) => heading.getBoundingClientRect().top < innerHeight / 4);
    for (const [index, link] of links.entries()) {
      if (index === reached) link.setAttribute("aria-current", "location");
      else link.removeAttribute("aria-current");
    }
  };
  addEventListener("scroll", mark, { passive: true });
}
