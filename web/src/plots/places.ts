/** A plot's size, and how far down the area it reaches. */
interface Place {
  size: { width: number; height: number };
  reach: number;
}

/** Keeps the plots' places until something moves, since measuring after a change would force a layout. */
export class Places {
  private readonly known = new Map<Element, Place>();
  private readonly resizes: ResizeObserver;

  constructor(
    private readonly area: HTMLElement,
    moved: () => void,
  ) {
    const forget = (): void => {
      this.known.clear();
      moved();
    };
    this.resizes = new ResizeObserver(forget);
    this.resizes.observe(area);
    // The pixel ratio can change with no change of size.
    addEventListener("resize", forget);
  }

  add(plot: Element): void {
    this.known.clear();
    this.resizes.observe(plot);
  }

  remove(plot: Element): void {
    this.known.clear();
    this.resizes.unobserve(plot);
  }

  of(plot: Element): Place {
    const place = this.known.get(plot) ?? {
      size: { width: plot.clientWidth, height: plot.clientHeight },
      reach: plot.getBoundingClientRect().bottom - this.area.getBoundingClientRect().top,
    };
    this.known.set(plot, place);
    return place;
  }
}
