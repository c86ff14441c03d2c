/** Fetches a file that lies beside the page's script. */
export function download(name: string): Promise<Blob> {
  // Chromium now and then aborts the body of a preloaded file, and a phone may lose its network.
  return fetchWhole(name).catch(() => fetchWhole(name));
}

async function fetchWhole(name: string): Promise<Blob> {
  const response = await fetch(new URL(name, import.meta.url));
  if (!response.ok) throw new Error(`${name} could not be loaded (status ${response.status})`);
  return new Blob([await response.arrayBuffer()]);
}

/** Compiles a gzipped module. Some hosts unpack it on the way, and most would not have packed it. */
export async function downloadModule(name: string): Promise<WebAssembly.Module> {
  const file = await download(name);
  const packed = new Uint8Array(await file.slice(0, 1).arrayBuffer())[0] === 0x1f;
  const stream = packed ? file.stream().pipeThrough(new DecompressionStream("gzip")) : file.stream();
  return WebAssembly.compileStreaming(new Response(stream, { headers: { "Content-Type": "application/wasm" } }));
}
