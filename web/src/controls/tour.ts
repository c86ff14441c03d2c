import { button, byId } from "../dom";
import { messageOf } from "../text";
import type { Context } from "./fields";
import { TourCard } from "./tour-card";
import { bareStep, linkOf, stopAt, touredModels } from "./tour-steps";

/** The guided tours: the button that starts one, its card, and its steps in the history. */
export class Tour {
  private readonly card = new TourCard(
    (place) => void this.go(place),
    () => this.close(),
  );
  private readonly invitation = button("Take the tour", () => void this.begin(), {
    id: "take-tour",
    class: "outlined",
    hidden: "",
  });
  private toured: string[] = [];
  private shown?: string;

  constructor(private readonly context: Context) {
    byId("title").after(this.invitation);
    byId("about").after(this.card.element);
    context.store.subscribe(() => void this.sync());
    // The store must not open a bare step before its state is known.
    const intercept = (event: Event): void => {
      if (!bareStep()) return;
      event.stopImmediatePropagation();
      void this.completeLink().then(() => context.store.followLink());
    };
    addEventListener("popstate", intercept, { capture: true });
  }

  /** Puts a step's state into an address that names only the step. */
  async completeLink(): Promise<void> {
    const [bare, address] = [bareStep(), location.href];
    if (!bare) return;
    // The card reports a step that cannot be found.
    const stop = await stopAt(bare.tour).catch(() => undefined);
    if (stop && location.href === address) history.replaceState(history.state, "", linkOf(stop, bare));
  }

  /** Finds out which models have a tour. Without that list the page offers none. */
  async offer(): Promise<void> {
    if (!this.context.store.state.embed) this.toured = await touredModels().catch(() => []);
    await this.sync();
  }

  private async sync(): Promise<void> {
    const { store, notices } = this.context;
    const { tour, model = "" } = store.state;
    this.invitation.hidden = tour !== undefined || !this.toured.includes(model);
    if (tour === this.shown) return;
    this.shown = tour;
    notices.show("page", []);
    try {
      const stop = tour === undefined ? undefined : await stopAt(tour);
      if (tour === this.shown) this.card.show(stop);
    } catch (error) {
      if (tour !== this.shown) return;
      store.preview({ tour: undefined });
      notices.show("page", [messageOf(error)]);
    }
  }

  private async go(place: string): Promise<void> {
    const { store, notices } = this.context;
    try {
      const stop = await stopAt(place);
      const link = linkOf(stop, store.state);
      if (store.state.embed) history.replaceState(history.state, "", link);
      else history.pushState({ undoable: true }, "", link);
      this.card.show(stop);
      await store.followLink();
    } catch (error) {
      notices.show("input", [messageOf(error)]);
    }
  }

  private async begin(): Promise<void> {
    await this.go(`${this.context.store.state.model}:1`);
    this.card.focus();
  }

  private close(): void {
    this.context.store.commit({ tour: undefined });
    this.invitation.focus();
  }
}
