import { isPackaged } from "./packaged";

/** Has the site kept for use without a network. An embed stores nothing, and plain http cannot. */
export function keepOffline(): void {
  if (window !== top || isPackaged() || !("serviceWorker" in navigator)) return;
  // Where the browser refuses, the site works as ever while there is a network.
  navigator.serviceWorker.register("sw.js").catch(() => {});
}
