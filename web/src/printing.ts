// Paper is narrower than the window, and there is no time to draw again. So each plot is printed as it is, scaled down.
import type { Surface } from "./canvas/surface";
import { dark } from "./plots/workshop";

/** In CSS pixels. It fits A4 and Letter with the margins in print.css. */
const paperWidth = 680;

/** Notes the sizes on the screen for print.css, and opens what is folded among the parameters. */
function prepare(area: HTMLElement, surface: Surface): () => void {
  const figures = [...area.querySelectorAll<HTMLElement>("figure")];
  const sizes = figures.map((figure) => {
    const stage = figure.querySelector(".stage")?.getBoundingClientRect();
    return { figure: figure.offsetWidth, width: stage?.width ?? 0, height: stage?.height ?? 0 };
  });
  area.style.setProperty("--printed-scale", String(Math.min(paperWidth / area.offsetWidth, 1)));
  for (const [index, size] of sizes.entries()) {
    for (const [name, pixels] of Object.entries(size))
      figures[index]?.style.setProperty(`--printed-${name}`, `${pixels}px`);
  }
  area.classList.toggle("drawn-dark", dark.matches);
  const copies = surface.copyIntoPlots();
  const folded = document.querySelectorAll<HTMLDetailsElement>("#parameters details:not([open])");
  for (const details of folded) details.open = true;
  return () => {
    for (const copy of copies) copy.remove();
    for (const details of folded) details.open = false;
  };
}

export function preparePrinting(area: HTMLElement, surface: Surface): void {
  let restore: (() => void) | undefined;
  document.body.classList.add("printable");
  addEventListener("beforeprint", () => {
    restore ??= prepare(area, surface);
  });
  addEventListener("afterprint", () => {
    restore?.();
    restore = undefined;
  });
}
