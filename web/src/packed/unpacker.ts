// A worker that unpacks one module, which would hold up the page's thread. It answers nothing if the file is damaged.
import { ZSTDDecoder } from "zstddec";
import { joinModule } from "./join";

// The decoder fetches its own code from a data: address, which the page's policy forbids.
self.fetch = async (address): Promise<Response> =>
  new Response(Uint8Array.from(atob(String(address).replace(/^[^,]*,/, "")), (char) => char.charCodeAt(0)));

const decoder = new ZSTDDecoder();
const ready = decoder.init();

self.onmessage = async ({ data }: MessageEvent<ArrayBuffer>): Promise<void> => {
  try {
    await ready;
    const { buffer } = joinModule(decoder.decode(new Uint8Array(data)));
    postMessage(buffer, { transfer: [buffer] });
  } catch {
    postMessage(undefined);
  }
};
