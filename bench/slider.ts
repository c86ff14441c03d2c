import type { Page } from "@playwright/test";

export interface Move {
  /** The parameter, and the share of its range at which the slider lands. */
  name: string;
  share: number;
  /** The views to wait for. */
  views: string[];
  /** Whether to wait for the frame that shows them, too. */
  untilMeshed: boolean;
}

/** Milliseconds until the last of the scenes reached the page, and those of Go's part of the frame. */
export interface Delay {
  scenes: number;
  mesh: number;
}

/** Visits a range evenly, in long jumps that never land on the same place twice running. */
export function scattered(index: number): number {
  return (((index + 1) * (Math.sqrt(5) - 1)) / 2) % 1;
}

/** Moves a slider as a drag does, and reads the page's User Timing entries. */
export function moveSlider(page: Page, move: Move): Promise<Delay> {
  return page.evaluate(
    ({ name, share, views, untilMeshed }) =>
      new Promise<Delay>((resolve, reject) => {
        const slider = document.querySelector<HTMLInputElement>(`input[type="range"][aria-label^="${name},"]`);
        if (!slider) throw new Error(`There is no slider for ${name}`);
        const timeout = setTimeout(() => reject(new Error(`Not drawn after a move of ${name}: ${views}`)), 30_000);
        const entries: PerformanceEntry[] = [];
        const first = (kind: string, since: number): PerformanceEntry | undefined =>
          entries.find((entry) => entry.name === `saltus:${kind}` && entry.startTime >= since);
        const observer = new PerformanceObserver((list) => {
          entries.push(...list.getEntries());
          const changed = first("change", 0)?.startTime ?? Number.NaN;
          const drawn = Math.max(...views.map((view) => first(`drawn:${view}`, changed)?.startTime ?? Number.NaN));
          const mesh = first("mesh", drawn);
          if (Number.isNaN(drawn) || (untilMeshed && !mesh)) return;
          observer.disconnect();
          clearTimeout(timeout);
          resolve({ scenes: drawn - changed, mesh: mesh?.duration ?? 0 });
        });
        observer.observe({ entryTypes: ["mark", "measure"] });
        slider.valueAsNumber = Number(slider.min) + share * (Number(slider.max) - Number(slider.min));
        slider.dispatchEvent(new Event("input", { bubbles: true }));
      }),
    move,
  );
}
