// How embed.html gets its files. The build puts this in the place of ../fetch-file.ts.
import { inElement, listen, tell } from "./host";

/** The SHA-256 of each file, filled in by the build. */
declare const digests: Record<string, string>;

const folder = (document.currentScript as HTMLScriptElement).src;
const sandboxed = origin === "null";

const lenders = new Map<string, (file: unknown) => void>();
listen(({ type, url, file }) => type === "lend" && lenders.get(String(url))?.(file));

export function addressOf(name: string): URL {
  return new URL(name, folder);
}

export async function fetchFile(name: string): Promise<Blob> {
  if (!inElement || !Object.hasOwn(digests, name)) return fetchOrUnwrap(name);
  const url = addressOf(name).href;
  const lent = await new Promise((resolve) => {
    lenders.set(url, resolve);
    tell({ type: "want", url });
  });
  if (lent instanceof Blob) return (await isGenuine(name, lent)) ? lent : fetchOrUnwrap(name);
  let file: Blob | undefined;
  try {
    file = await fetchOrUnwrap(name);
    return file;
  } finally {
    tell({ type: "bring", url, file });
  }
}

/** A host must not get code of its own run under this site's origin. A sandboxed frame has no origin to lose. */
async function isGenuine(name: string, file: Blob): Promise<boolean> {
  if (sandboxed) return true;
  if (!isSecureContext) return false;
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", await file.arrayBuffer()));
  return btoa(String.fromCharCode(...digest)) === digests[name];
}

/** Whether this frame may fetch, asked of a small file: a refused answer is downloaded all the same. */
let mayFetch: Promise<boolean> | undefined;

async function fetchOrUnwrap(name: string): Promise<Blob> {
  mayFetch ??= sandboxed
    ? fetch(addressOf("boot.js"), { method: "HEAD" }).then(Boolean, () => false)
    : Promise.resolve(true);
  if (!(await mayFetch)) return unwrap(name);
  // The folder is named after its content, so a copy of any age is right.
  const response = await fetch(addressOf(name), { cache: "force-cache" });
  if (!response.ok) throw new Error(`${name} could not be loaded (status ${response.status})`);
  return new Blob([await response.arrayBuffer()]);
}

/** Without CORS headers a sandboxed frame can still load a classic script, which leaves the file on its element. */
function unwrap(name: string): Promise<Blob> {
  const script: HTMLScriptElement & { parcel?: string } = document.createElement("script");
  script.src = addressOf(`parcels/${name}.js`).href;
  return new Promise<Blob>((resolve, reject) => {
    script.onerror = () => reject(new Error(`parcels/${name}.js could not be loaded`));
    script.onload = () => {
      const text = atob(script.parcel ?? "");
      const bytes = new Uint8Array(text.length);
      for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
      resolve(new Blob([bytes]));
    };
    document.head.append(script);
  }).finally(() => script.remove());
}
