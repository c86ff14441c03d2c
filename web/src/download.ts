import { fetchFile } from "./fetch-file";

/** Fetches a file that lies beside the page's script. */
export function download(name: string): Promise<Blob> {
  // Chromium now and then aborts the body of a preloaded file, and a phone may lose its network.
  return fetchFile(name).catch(() => fetchFile(name));
}

/** Compiles a gzipped module. Some hosts unpack it on the way, and most would not have packed it. */
export async function downloadModule(name: string): Promise<WebAssembly.Module> {
  const file = await download(name);
  const packed = new Uint8Array(await file.slice(0, 1).arrayBuffer())[0] === 0x1f;
  const stream = packed ? file.stream().pipeThrough(new DecompressionStream("gzip")) : file.stream();
  return WebAssembly.compileStreaming(new Response(stream, { headers: { "Content-Type": "application/wasm" } }));
}
