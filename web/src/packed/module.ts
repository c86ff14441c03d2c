import { download, downloadWorker } from "../download";
import { share, sharedModule } from "./shared";

let unpacker: string | undefined;

async function unpack(name: string): Promise<ArrayBuffer> {
  const packed = download(name);
  // It is awaited below, unless the unpacker fails first.
  packed.catch(() => undefined);
  unpacker ??= await downloadWorker("unpacker.js");
  const worker = new Worker(unpacker);
  try {
    return await new Promise((resolve, reject) => {
      const fail = (): void => reject(new Error(`The file ${name} could not be unpacked. It may have been cut short.`));
      worker.onmessage = ({ data }: MessageEvent<ArrayBuffer | undefined>): void => (data ? resolve(data) : fail());
      worker.onerror = fail;
      packed.then((file) => file.arrayBuffer()).then((bytes) => worker.postMessage(bytes, [bytes]), reject);
    });
  } finally {
    worker.terminate();
  }
}

/** Compiles a module that web/build/pack.mjs has packed. */
export async function downloadModule(name: string): Promise<WebAssembly.Module> {
  return sharedModule(name) ?? share(name, await WebAssembly.compile(await unpack(name)));
}
