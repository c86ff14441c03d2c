import { limits } from "./generated";

/** The language's limit on a model's text. */
export const mostBytes = limits.modelBytes;
export const sizeLimit = `the limit of ${mostBytes / 1024} KiB`;

class TooLarge extends Error {}

/** Unpacks the `src` of a link: base64url of a raw or zlib deflate stream. */
export async function unpackSource(packed: string): Promise<string> {
  // The zlib form goes first, since its header and checksum rule out a misreading.
  for (const format of ["deflate", "deflate-raw"] as const) {
    try {
      const bytes = Uint8Array.from(atob(packed.replaceAll("-", "+").replaceAll("_", "/")), (char) =>
        char.charCodeAt(0),
      );
      return await inflate(bytes, format);
    } catch (error) {
      if (error instanceof TooLarge) throw error;
    }
  }
  throw new Error("The model in this link cannot be read; the link may have been cut short.");
}

async function inflate(bytes: Uint8Array<ArrayBuffer>, format: CompressionFormat): Promise<string> {
  const parts: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  const sink = new WritableStream<Uint8Array<ArrayBuffer>>({
    write(part) {
      size += part.length;
      if (size > mostBytes) throw new TooLarge(`The model in this link is larger than ${sizeLimit}.`);
      parts.push(part);
    },
  });
  await new Blob([bytes]).stream().pipeThrough(new DecompressionStream(format)).pipeTo(sink);
  return new Blob(parts).text();
}

/** Packs a model's text for the `src` of a link. */
export async function packSource(text: string): Promise<string> {
  const stream = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate-raw"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const binary = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  return btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}
