// The service worker. Each release has a cache of its own, which is complete before it is used.
import { isMetered } from "../src/metered";

declare const self: ServiceWorkerGlobalScope;
/** Filled in by the build. */
declare const release: { folder: string; files: string[] };

/** Several copies of the site may share an origin. */
const prefix = `saltus ${self.registration.scope} `;
const own = prefix + release.folder;
/** How long a page waits for the network, in milliseconds, if there is a copy to show. */
const patience = 3000;

async function fetchForRelease(file: string): Promise<[string, Response]> {
  const response = await fetch(file, { cache: file.startsWith(release.folder) ? "default" : "no-cache" });
  const body = await response.blob();
  // A host in the middle of an update may still give the last release's page.
  if (!response.ok || (file.endsWith(".html") && !(await body.text()).includes(release.folder)))
    throw new Error(`${file} is not of this release`);
  // A copy, since a redirected response cannot answer a navigation.
  const headers = new Headers(response.headers);
  for (const name of ["Content-Encoding", "Content-Length", "Vary"]) headers.delete(name);
  return [file, new Response(body, { headers })];
}

async function install(): Promise<void> {
  // The browser tries again at a later visit. Until then the new release is fetched as it is used.
  if (self.registration.active && isMetered()) throw new Error("The update waits for a connection that is not metered");
  const responses = await Promise.all(release.files.map(fetchForRelease));
  const cache = await caches.open(own);
  await Promise.all(responses.map(([file, response]) => cache.put(file, response)));
  await self.skipWaiting();
}

/** The release before this one stays, for tabs that are still open on it. */
async function activate(): Promise<void> {
  const earlier = (await caches.keys()).filter((name) => name.startsWith(prefix) && name !== own);
  await Promise.all(earlier.slice(0, -1).map((name) => caches.delete(name)));
  await self.clients.claim();
}

/** A file in a release's folder never changes. */
async function fromRelease(request: Request, folder: string): Promise<Response> {
  const kept = await caches.match(request.url, { cacheName: prefix + folder });
  if (kept) return kept;
  const response = await fetch(request);
  if (response.status === 200 && folder === release.folder) {
    const copy = response.clone();
    // Full storage costs only the copy.
    void caches.open(own).then((cache) => cache.put(request.url, copy).catch(() => {}));
  }
  return response;
}

/** Stands in for a thumbnail that was never seen, and so never kept. Its grey suits both themes. */
function blankThumbnail(): Response {
  const picture = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 380 280" width="380" height="280" fill="#7d8088">
<rect width="380" height="280" opacity=".1"/>
<text x="190" y="146" text-anchor="middle" font-family="system-ui, sans-serif" font-size="17">No preview while offline</text></svg>`;
  return new Response(picture, { headers: { "Content-Type": "image/svg+xml", "Cache-Control": "no-store" } });
}

/** The copy stands in for a response whose status is `failed` or above. */
async function newestOrKept(request: Request, file: string, failed = 500): Promise<Response> {
  const kept = await caches.match(file, { cacheName: own });
  const newest = fetch(request);
  if (!kept) return newest;
  const late = new Promise<Response>((resolve) => setTimeout(resolve, patience, kept));
  const answered = newest.then((response) => (response.status < failed ? response : kept)).catch(() => kept);
  return Promise.race([answered, late]);
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(activate()));
self.addEventListener("fetch", (event) => {
  const { request } = event;
  const { scope } = self.registration;
  if (request.method !== "GET" || !request.url.startsWith(scope)) return;
  const path = request.url.slice(scope.length).replace(/[?#].*/, "") || "index.html";
  const folder = /^(app-\w+)\//.exec(path)?.[1];
  const file = [path, `${path}.html`].find((name) => release.files.includes(name));
  if (folder && path.endsWith(".webp")) event.respondWith(fromRelease(request, folder).catch(blankThumbnail));
  else if (folder) event.respondWith(fromRelease(request, folder));
  else if (file) event.respondWith(newestOrKept(request, file));
  // The site's page for unknown addresses mends a link whose # was encoded, also offline.
  else if (request.mode === "navigate" && /^(index\.html)?%(25)*23/.test(path))
    event.respondWith(newestOrKept(request, "404.html", 400));
});
