import type { State } from "./state";
import type { Store } from "./store";

/** A change that is shown while a pointer makes it, and taken back if the browser takes the pointer away. */
export class Trial {
  private before?: State;

  constructor(private readonly store: Store) {}

  show(change: State): void {
    const replaced = Object.keys(change).map((key) => [key, this.store.state[key as keyof State]]);
    this.before = { ...Object.fromEntries(replaced), ...this.before };
    this.store.preview(change);
  }

  /** Makes it a step of the given kind in the history. */
  keep(kind = ""): void {
    if (this.before) this.store.commit({}, kind);
    this.before = undefined;
  }

  revert(): void {
    if (this.before) this.store.preview(this.before);
    this.before = undefined;
  }
}
