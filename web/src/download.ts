import { addressOf, fetchFile } from "./fetch-file";

/** Fetches a file that lies beside the page's script. */
export function download(name: string): Promise<Blob> {
  // A phone may lose its network for a moment.
  return fetchFile(name).catch(() => fetchFile(name));
}

/** Whether the service worker would answer for a file from its store. */
export async function isKeptOffline(name: string): Promise<boolean> {
  try {
    return Boolean(navigator.serviceWorker.controller && (await caches.match(addressOf(name))));
  } catch {
    // Plain http has no service worker, and a sandboxed frame may not ask.
    return false;
  }
}

/** Fetches a worker's script, and gives its address as a blob: a sandboxed frame may start workers only from those. */
export async function downloadWorker(name: string): Promise<string> {
  return URL.createObjectURL(new Blob([await download(name)], { type: "text/javascript" }));
}
