// A lecturer's site for the tests of embedding, and a host for Saltus on another origin that counts what it sends.
import { readFile } from "node:fs/promises";
import { createServer, type RequestListener, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { extname } from "node:path";
import { test as base, expect, type FrameLocator, type Page } from "@playwright/test";
import type { Report, Sealed } from "../src/embed/messages";

export type Heard = Sealed<Report> & Record<string, unknown>;

declare global {
  /** What the frames have told the course's page. */
  var heard: Heard[];
}

export interface Course {
  /** The address of Saltus, which ends with a slash. */
  site: string;
  /** The paths that it has sent in full. */
  sent: string[];
  /** Its headers. It begins with no caching and no CORS. */
  headers: Record<string, string>;
  /** Gives the course's page this content, and returns its address. */
  publish(body: string): string;
  /** Opens a page of the course with this content. */
  show(body: string): Promise<void>;
  /** The line that loads the element. */
  script: string;
}

const types: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

async function serve(answer: RequestListener): Promise<[Server, number]> {
  const server = createServer(answer);
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  return [server, (server.address() as AddressInfo).port];
}

export const test = base.extend<{ course: Course }>({
  course: async ({ page }, use) => {
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    const sent: string[] = [];
    const headers = { "Cache-Control": "no-store" };
    const [saltus, saltusPort] = await serve(async ({ url = "", method }, response) => {
      const path = url.replace(/^\/lab\//, "") || "index.html";
      const file = await readFile(`dist/${path}`).catch(() => undefined);
      if (file && method === "GET") sent.push(path);
      const type = types[extname(path)] ?? "application/octet-stream";
      response.writeHead(file ? 200 : 404, { ...headers, "Content-Type": type }).end(file);
    });
    let content = "";
    const [notes, notesPort] = await serve(({ url }, response) => {
      if (url === "/decay.saltus") response.end("x' = -k*x; k = 3; x(0) = 1");
      else response.writeHead(url === "/" ? 200 : 404, { "Content-Type": "text/html; charset=utf-8" }).end(content);
    });
    const site = `http://127.0.0.1:${saltusPort}/lab/`;
    const publish = (body: string): string => {
      const listener = "heard = []; addEventListener('message', ({ data }) => data.url || heard.push(data))";
      content = `<!doctype html><html lang="en"><title>Week 7</title><script>${listener}</script>${body}`;
      return `http://localhost:${notesPort}/`;
    };
    const show = async (body: string): Promise<void> => void (await page.goto(publish(body)));
    await use({ site, sent, headers, publish, show, script: `<script src="${site}saltus-plot.js"></script>` });
    for (const server of [saltus, notes]) server.close().closeAllConnections();
    expect(faults).toEqual([]);
  },
});

/** Waits for a message of a type, and forgets it and all before it. */
export async function next(page: Page, type: string): Promise<Heard> {
  const found = await page.waitForFunction((wanted) => {
    const index = heard.findIndex((message) => message.type === wanted);
    return index >= 0 && heard.splice(0, index + 1).at(-1);
  }, type);
  return (await found.jsonValue()) as Heard;
}

export async function post(page: Page, message: object): Promise<void> {
  await page.evaluate((data) => {
    heard.length = 0;
    frames[0]?.postMessage({ saltus: 1, ...data }, "*");
  }, message);
}

/** Scrolls to a frame, or to the element that will make it, and waits for its plots. */
export async function visit(page: Page, selector: "iframe" | "saltus-plot", index = 0): Promise<FrameLocator> {
  const holder = page.locator(selector).nth(index);
  await holder.evaluate((element) => element.scrollIntoView());
  const frame = (selector === "iframe" ? holder : holder.locator("iframe")).contentFrame();
  await expect(frame.locator(".paper svg").first()).toBeVisible();
  await expect(frame.locator(".judging, #plots.solving")).toHaveCount(0);
  return frame;
}
