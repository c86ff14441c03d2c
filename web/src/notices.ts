import { button, make } from "./dom";

/** Who has something to say: a link that was opened, a field, the run, a file, a table, the drafts' storage, a download, or the page. */
type Topic = "link" | "input" | "run" | "file" | "data" | "storage" | "download" | "page";

/** The messages above the plots. Each topic replaces only its own. */
export class Notices {
  private readonly shown = new Map<Topic, { text: string; items: HTMLElement[] }>();

  constructor(private readonly list: HTMLElement) {}

  /** Removes all that was said about the model that is being left. */
  leaveModel(): void {
    for (const topic of this.shown.keys()) if (topic !== "storage" && topic !== "download") this.show(topic, []);
  }

  show(topic: Topic, messages: string[], ...actions: HTMLElement[]): void {
    const text = messages.join("\n");
    const old = this.shown.get(topic);
    if (old?.text === text && actions.length === 0) return;
    for (const item of old?.items ?? []) item.remove();
    const items = [...new Set(messages)].slice(0, 6).map((message) => {
      const item = make(
        "p",
        { class: `notice ${topic}` },
        make("span", {}, message, ...actions.flatMap((action) => [" ", action])),
      );
      // It has the only way to get the rest of the solver.
      if (topic === "download") return item;
      item.append(button("×", () => item.remove(), { class: "icon", "aria-label": "Dismiss this message" }));
      return item;
    });
    this.list.append(...items);
    this.shown.set(topic, { text, items });
  }
}
