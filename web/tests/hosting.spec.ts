import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { dirname, extname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, type Page, test } from "@playwright/test";
import { unzipSync } from "fflate";
import sharp from "sharp";
import { openAsSvg, settled } from "./lab";

test.use({ serviceWorkers: "allow" });

type Site = Record<string, Uint8Array>;

const types: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};
const policy =
  "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; worker-src 'self' blob:; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:";

let folder: string;
let packaged: Site;
let served: Site;
let server: Server;
let address: string;

test.beforeAll(() => {
  folder = mkdtempSync(join(tmpdir(), "saltus-"));
  execFileSync("node", ["web/package.mjs", join(folder, "site.zip")]);
  packaged = unzipSync(readFileSync(join(folder, "site.zip")));
});

test.afterAll(() => rmSync(folder, { recursive: true }));

test.beforeEach(async () => {
  served = packaged;
  server = createServer((request, response) => {
    const path = request.url?.slice(1) || "index.html";
    const body = served[path];
    const headers = { "Content-Type": types[extname(path)] ?? "application/octet-stream", "Cache-Control": "no-store" };
    response.writeHead(body ? 200 : 404, { ...headers, "Content-Security-Policy": policy }).end(body);
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  address = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
});

function unplug(): void {
  server.close();
  server.closeAllConnections();
}

test.afterEach(unplug);

async function keptReleases(page: Page): Promise<string[]> {
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  return page.evaluate(async () => (await caches.keys()).map((name) => name.split(" ").at(-1) ?? ""));
}

/** The same site as another release, whose folder is `name`. */
function released(name: string): Site {
  const renamed = (text: string) => text.replace(/app-[0-9a-f]{12}/g, name);
  const entries = Object.entries(packaged).map(([path, bytes]) => [
    renamed(path),
    /(\.html|sw\.js)$/.test(path) ? Buffer.from(renamed(Buffer.from(bytes).toString())) : bytes,
  ]);
  return Object.fromEntries(entries);
}

function releasesInUse(page: Page): Promise<string[]> {
  return page.evaluate(() => [
    ...new Set(performance.getEntriesByType("resource").flatMap(({ name }) => name.match(/app-\w+/) ?? [])),
  ]);
}

test("the package names what it contains", () => {
  const notices = Buffer.from(packaged["THIRD-PARTY-NOTICES.txt"] ?? []).toString();
  for (const name of [
    "The Go Authors",
    "gonum.org/v1/gonum",
    "hajimehoshi/ebiten",
    "stix-two-math",
    "Open Font License",
  ])
    expect(notices).toContain(name);
});

test("the package runs under a strict policy, stores no cookie, and works offline after one visit", async ({
  page,
}) => {
  const faults: string[] = [];
  page.on("console", (message) => message.text().includes("Content Security Policy") && faults.push(message.text()));
  page.on(
    "request",
    (request) => /^http/.test(request.url()) && !request.url().startsWith(address) && faults.push(request.url()),
  );
  await page.goto(address);
  await keptReleases(page);
  unplug();

  await page.goto(`${address}nie2009.html`);
  await expect(page.locator("main")).toContainText("5 differ");
  await page.goto(`${address}#tour=wei2012:1`);
  await expect(page.locator("#plots")).toHaveAttribute("data-surface", "canvas");
  await expect(page.getByRole("button", { name: "Next", exact: true })).toBeVisible();
  await expect(page.locator("#notices")).toBeEmpty();
  await page.goto(`${address}%23model=lorenz`, { waitUntil: "commit" });
  await expect(page.locator("#title")).toContainText("Lorenz");
  expect(faults).toEqual([]);
  const first = Object.keys(packaged).find((path) => path.endsWith("first.bin")) ?? "index.html";
  expect(await page.evaluate((path) => caches.match(path).then(Boolean), first)).toBe(false);
  expect(await page.context().cookies()).toEqual([]);
});

test("an update never mixes two releases", async ({ page, context }) => {
  served = released("app-first");
  await openAsSvg(page, address);
  expect(await keptReleases(page)).toEqual(["app-first"]);

  served = released("app-second");
  const later = await context.newPage();
  await openAsSvg(later, address);
  expect(await releasesInUse(later)).toEqual(["app-second"]);
  await expect.poll(() => keptReleases(later)).toEqual(["app-first", "app-second"]);
  // The first tab loads the rest of its own release, which the host no longer has.
  await page.getByRole("button", { name: "Take the tour" }).click();
  await expect(page.getByRole("button", { name: "Next", exact: true })).toBeVisible();
  expect(await releasesInUse(page)).toEqual(["app-first"]);

  // A release that is only half uploaded is not kept.
  served = released("app-third");
  delete served["app-third/view.bin"];
  const fate = await later.evaluate(async () => {
    const registration = await navigator.serviceWorker.ready;
    await registration.update();
    const worker = registration.installing;
    if (worker) await new Promise((resolve) => worker.addEventListener("statechange", resolve));
    return worker?.state ?? "redundant";
  });
  expect(fate).toBe("redundant");
  unplug();
  await later.reload();
  await settled(later);
  expect(await releasesInUse(later)).toEqual(["app-second"]);
});

test("a tab follows release after release, keeps its state, and stores only the last two", async ({ page }) => {
  const kept: string[] = [];
  for (const name of ["app-first", "app-second", "app-third"]) {
    served = released(name);
    const script = `${name}/main.js`;
    served[script] = Buffer.from(`${Buffer.from(served[script] ?? [])};document.body.dataset.release="${name}"`);
    if (kept.push(name) === 1) await openAsSvg(page, `${address}#set=q:14`);
    else await page.reload();
    await expect(page.locator("body")).toHaveAttribute("data-release", name);
    await expect.poll(() => keptReleases(page)).toEqual(kept.slice(-2));
  }
  unplug();
  await page.reload();
  await expect(page.locator("body")).toHaveAttribute("data-release", "app-third");
  await expect(page.locator("#status")).toContainText("order-4");
});

test("offline, a thumbnail that was seen is kept, and one that was not says so", async ({ page }) => {
  served = released("app-first");
  const blank = sharp({ create: { width: 8, height: 8, channels: 3, background: "blue" } });
  served["app-first/seen.webp"] = await blank.webp().toBuffer();
  const widthOf = (name: string): Promise<number> =>
    page.evaluate(async (src) => {
      const image = Object.assign(new Image(), { src });
      await image.decode();
      return image.naturalWidth;
    }, `app-first/${name}.webp`);
  await page.goto(`${address}gallery.html`);
  await keptReleases(page);
  expect(await widthOf("seen")).toBe(8);
  await expect.poll(() => page.evaluate(() => caches.match("app-first/seen.webp").then(Boolean))).toBe(true);
  unplug();
  await page.reload();
  expect([await widthOf("seen"), await widthOf("unseen")]).toEqual([8, 380]);
  expect(await page.evaluate(async () => (await fetch("app-first/unseen.webp")).text())).toContain("offline");
});

test("the page for unknown addresses leads home from any depth", async ({ page, baseURL }) => {
  for (const path of ["galery.html", "week/7/notes.html", "week//7/?from=mail#model=lorenz"]) {
    expect((await page.goto(path))?.status()).toBe(404);
    await expect(page.getByRole("link", { name: "Open Saltus" })).toHaveJSProperty("href", baseURL);
  }
});

test("opened as a file, the page says how to serve it", async ({ page }) => {
  for (const [path, bytes] of Object.entries(packaged)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), bytes);
  }
  await page.goto(pathToFileURL(join(folder, "index.html")).href);
  await expect(page.getByText("python3 -m http.server")).toBeVisible();
});

test("the installed command runs outside the checkout", () => {
  execFileSync("go", ["install", "./core/cmd/saltus"], { env: { ...process.env, GOBIN: folder } });
  const output = execFileSync(join(folder, "saltus"), ["check", "--claims=baek-q0", "--format=json"], { cwd: folder });
  expect(JSON.parse(output.toString()).claims[0].computed.at).toBeCloseTo(7 / 13, 8);
});
