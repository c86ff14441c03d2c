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

/** Compiles a gzipped module. Some hosts unpack it on the way, and most would not have packed it. */
export async function downloadModule(name: string): Promise<WebAssembly.Module> {
  const file = await download(name);
  const packed = new Uint8Array(await file.slice(0, 1).arrayBuffer())[0] === 0x1f;
  const stream = packed ? file.stream().pipeThrough(new DecompressionStream("gzip")) : file.stream();
  return WebAssembly.compileStreaming(new Response(stream, { headers: { "Content-Type": "application/wasm" } }));
}
