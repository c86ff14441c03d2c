// Firefox and WebKit as the system has them. Playwright drives only its own builds.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdir, readdir, readFile } from "node:fs/promises";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { launch } from "puppeteer-core";

export interface Driver {
  goto(address: string): Promise<void>;
  /** Runs a function in the page. It takes and gives what JSON can hold. */
  evaluate<A, R>(script: (argument: A) => R, argument?: A): Promise<Awaited<R>>;
  /** Clicks what an XPath names, once it is there. */
  click(path: string): Promise<void>;
  clickAt(x: number, y: number): Promise<void>;
  /** Presses a key for each character. */
  type(text: string): Promise<void>;
  selectAll(): Promise<void>;
  /** The content of a file that the page has saved, if it has. */
  saved(name: RegExp): Promise<Buffer | undefined>;
  close(): Promise<void>;
}

/** Notes uncaught errors in `faults`, from now on. */
function watchFaults(): void {
  const faults: string[] = [];
  addEventListener("error", ({ message }) => faults.push(message));
  addEventListener("unhandledrejection", ({ reason }) => faults.push(String(reason)));
  Object.assign(window, { faults });
}

export async function startFirefox(folder: string): Promise<Driver> {
  await mkdir(folder, { recursive: true });
  const browser = await launch({
    browser: "firefox",
    executablePath: process.env.FIREFOX,
    defaultViewport: { width: 1120, height: 860 },
    extraPrefsFirefox: {
      "browser.download.folderList": 2,
      "browser.download.dir": folder,
      "browser.download.alwaysOpenPanel": false,
    },
  });
  const page = await browser.newPage();
  await page.evaluateOnNewDocument(watchFaults);
  const modifier = process.platform === "darwin" ? "Meta" : "Control";
  return {
    goto: async (address) => void (await page.goto(address)),
    evaluate: (script, argument) => page.evaluate(`(${script})(${JSON.stringify(argument)})`) as never,
    click: (path) => page.locator(`xpath/${path}`).click(),
    clickAt: (x, y) => page.mouse.click(x, y),
    type: (text) => page.keyboard.type(text),
    selectAll: async () => {
      await page.keyboard.down(modifier);
      await page.keyboard.press("a");
      await page.keyboard.up(modifier);
    },
    saved: async (name) => {
      const file = (await readdir(folder)).find((other) => name.test(other));
      return file ? readFile(join(folder, file)) : undefined;
    },
    close: () => browser.close(),
  };
}

export const hasWebKit = spawnSync("sh", ["-c", "command -v WebKitWebDriver && command -v xvfb-run"]).status === 0;

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** WebDriver cannot answer MiniBrowser's “Save file” dialog, so files are taken from the link that offers them. */
function catchDownloads(): void {
  const [blobs, files] = [new Map<string, unknown>(), new Map<string, unknown>()];
  const { createObjectURL } = URL;
  URL.createObjectURL = (blob): string => {
    const address = createObjectURL(blob);
    blobs.set(address, blob);
    return address;
  };
  HTMLAnchorElement.prototype.click = function (this: HTMLAnchorElement): void {
    files.set(this.download, blobs.get(this.href));
  };
  Object.assign(window, { files });
}

async function caught(name: string): Promise<number[] | undefined> {
  const files: Map<string, Blob> = Reflect.get(window, "files");
  const file = [...files].find(([other]) => new RegExp(name).test(other))?.[1];
  return file && [...new Uint8Array(await file.arrayBuffer())];
}

export interface WebKit extends Driver {
  /** Turns to the page's first frame. */
  enterFrame(): Promise<void>;
}

/** WebKitGTK's MiniBrowser on a display of its own, by the W3C's WebDriver protocol. */
export async function startWebKit(folder: string): Promise<WebKit> {
  const port = await freePort();
  const env = { ...process.env, XDG_CACHE_HOME: folder, XDG_DATA_HOME: folder };
  const server = spawn("xvfb-run", ["-a", "WebKitWebDriver", `--port=${port}`], {
    detached: true,
    stdio: "ignore",
    env,
  });
  const stop = (): void => void (server.pid && server.exitCode === null && process.kill(-server.pid));
  let root = `http://127.0.0.1:${port}`;
  const send = async <T = void>(path: string, body?: object, method = body ? "POST" : "GET"): Promise<T> => {
    const response = await fetch(root + path, { method, body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${path}: ${value.error}: ${value.message}`);
    return value;
  };
  try {
    await expect(() => send("/status")).toPass({ timeout: 60_000 });
    const capabilities = { alwaysMatch: { timeouts: { implicit: 60_000, script: 120_000 } } };
    root += `/session/${(await send<{ sessionId: string }>("/session", { capabilities })).sessionId}`;
  } catch (error) {
    stop();
    throw error;
  }

  const evaluate: Driver["evaluate"] = (script, argument) =>
    send("/execute/sync", { script: `return (${script})(...arguments)`, args: [argument ?? null] });
  const act = (type: string, actions: object[]): Promise<void> =>
    send("/actions", { actions: [{ type, id: type, actions }] });
  const down = (value: string): object => ({ type: "keyDown", value });
  const up = (value: string): object => ({ type: "keyUp", value });
  const [enter, control] = ["\ue007", "\ue009"];
  return {
    goto: async (url) => {
      await send("/url", { url });
      await evaluate(watchFaults);
      await evaluate(catchDownloads);
    },
    evaluate,
    click: async (value) => {
      const [element] = Object.values(await send<object>("/element", { using: "xpath", value }));
      await send(`/element/${element}/click`, {});
    },
    clickAt: (x, y) =>
      act("pointer", [
        { type: "pointerMove", x, y },
        { type: "pointerDown", button: 0 },
        { type: "pointerUp", button: 0 },
      ]),
    type: (text) =>
      act(
        "key",
        [...text.replaceAll("\n", enter)].flatMap((key) => [down(key), up(key)]),
      ),
    selectAll: () => act("key", [down(control), down("a"), up("a"), up(control)]),
    saved: async (name) => {
      const bytes = await evaluate(caught, name.source);
      return bytes ? Buffer.from(bytes) : undefined;
    },
    enterFrame: () => send("/frame", { id: 0 }),
    close: () => send("", undefined, "DELETE").finally(stop),
  };
}
