/** How long something may stand out of date before it is dimmed, in milliseconds. */
const grace = 400;

/**
 * Gives an element a class while what it shows is out of date. What keeps up with a moving slider
 * is never dimmed, and what has fallen behind stays dimmed until it is up to date, so nothing flickers.
 *
 * Both what is wanted and what is shown are given as sources: one key for each thing that it is made from.
 */
export class Dimmer {
  private wanted: Sources = [];
  private shown: Sources = [];
  private failed = false;
  private timer?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly element: HTMLElement,
    private readonly name: string,
  ) {}

  want(sources: Sources): void {
    this.wanted = sources;
    this.update(false);
  }

  show(sources: Sources): void {
    const keepsUp = sources.every((source, index) => source !== this.shown[index] || this.isCurrent(source, index));
    [this.shown, this.failed] = [sources, false];
    this.update(keepsUp);
  }

  /** Says that nothing could be made of what is wanted, so that the old stays. */
  fail(): void {
    this.failed = true;
    this.update(false);
  }

  private isCurrent(source: string | undefined, index: number): boolean {
    return source === undefined || source === this.wanted[index];
  }

  private update(keepsUp: boolean): void {
    const current = !this.failed && this.shown.every((source, index) => this.isCurrent(source, index));
    if (current || keepsUp) {
      clearTimeout(this.timer);
      this.timer = undefined;
    }
    if (current) this.element.classList.toggle(this.name, false);
    else this.timer ??= setTimeout(() => this.element.classList.add(this.name), grace);
  }
}

/** A source that is undefined is not shown at all, and so cannot be out of date. */
export type Sources = (string | undefined)[];

/** Whether sources are those that the state asks for, or those that have arrived. */
export type Stage = "wanted" | "arrived";
