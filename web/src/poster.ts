// Still pictures of the introduction's plots, which web/gallery/poster.ts draws in the build.
import { byId, make } from "./dom";
import { addressOf } from "./fetch-file";
import { type View, views } from "./generated";
import { introduction, isBare } from "./introduction";
import { phone } from "./phone/screens";
import type { Store } from "./store";

/** Has the parts of a Figure that take room, so that the plot appears where its picture was. */
function frameOf({ name, title, shape, hint }: View): HTMLElement {
  const theme = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const screen = phone.matches ? "phone" : "laptop";
  const alt = `A still picture of the ${title.toLowerCase()}, while the solver loads`;
  const still = make("img", { class: "still", src: addressOf(`poster-${name}-${screen}-${theme}.svg`).href, alt });
  return make(
    "figure",
    { "data-still": name, "data-shape": shape, class: shape === "half" ? "" : "wide" },
    make("figcaption", {}, make("h2", {}, title)),
    make("div", { class: "stage" }, still),
    make("div", { class: "foot" }, make("p", { class: "hint" }, hint)),
  );
}

export class Poster {
  private readonly frames = isBare(location)
    ? views.filter(({ name }) => introduction.views.includes(name)).map(frameOf)
    : [];

  constructor() {
    if (this.frames.length > 0) document.body.classList.add("introducing", "folded");
    byId("plots").append(...this.frames);
  }

  /** Moves each picture into its real figure, where it stays until that is drawn or it would be out of date. */
  handOver(store: Store): void {
    const { state } = store;
    for (const frame of store.introducing ? this.frames : []) {
      const still = frame.querySelector(".still");
      const stage = document.querySelector(`figure[data-view="${frame.dataset.still}"] .stage`);
      if (!still || !stage) continue;
      stage.prepend(still);
      store.subscribe(() => store.state !== state && still.remove());
    }
    this.remove();
  }

  remove(): void {
    for (const frame of this.frames) frame.remove();
  }
}
