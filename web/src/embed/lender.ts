import { type Errand, version } from "./messages";

/** Keeps what one frame has downloaded for the others, which share no cache if they are sandboxed. */
export class Lender {
  private readonly files = new Map<string, Blob>();
  /** The frames that want each file. The first is fetching it. */
  private readonly queues = new Map<string, Window[]>();

  hear(frame: Window, { type, url, file }: Errand): void {
    const queue = this.queues.get(url) ?? [];
    if (type === "want") {
      this.queues.set(url, [...queue, frame]);
      if (queue.length === 0) this.serve(url);
    } else if (queue[0] === frame) {
      if (file) this.files.set(url, file);
      queue.shift();
      this.serve(url);
    }
  }

  /** Passes on the turn of a frame that has left the page. */
  forget(frame: Window): void {
    for (const [url, queue] of this.queues) {
      this.queues.set(
        url,
        queue.filter((other) => other !== frame),
      );
      if (queue[0] === frame) this.serve(url);
    }
  }

  private serve(url: string): void {
    const [file, queue = []] = [this.files.get(url), this.queues.get(url)];
    for (const frame of file ? queue.splice(0) : queue.slice(0, 1))
      frame.postMessage({ saltus: version, type: "lend", url, file }, "*");
  }
}
