import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import type { Page } from "@playwright/test";
import type { Effort } from "./effort";
import { NotInstalled } from "./programs";
import { atMost, type Row } from "./row";
import { idle, type Site } from "./site";
import { moveSlider, scattered } from "./slider";

const readings = 4;

/** Growth over the second half of the moves, in percent, that still counts as level. */
const level = 5;

/** The proportional set size of a process. */
export async function processMegabytes(id: number | string): Promise<number> {
  return (Number(/^Pss:\s*(\d+)/m.exec(await readFile(`/proc/${id}/smaps_rollup`, "utf8"))?.[1]) * 1024) / 1e6;
}

export async function renderersMegabytes(site: Site): Promise<number[]> {
  const session = await site.browser.newBrowserCDPSession();
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  await session.detach();
  const renderers = processInfo.filter(({ type }) => type === "renderer");
  return Promise.all(renderers.map(({ id }) => processMegabytes(id)));
}

/** The largest renderer is the page's, with its workers. Chromium keeps a spare one, too. */
async function rendererMegabytes(site: Site): Promise<number> {
  return Math.max(...(await renderersMegabytes(site)));
}

declare const memories: WebAssembly.Memory[];

export function trackMemories(): void {
  Object.assign(globalThis, { memories: [] });
  WebAssembly.instantiate = new Proxy(WebAssembly.instantiate, {
    async apply(instantiate, _, [module, imports]: [WebAssembly.Module, WebAssembly.Imports]) {
      const instance = await instantiate(module, imports);
      if (instance.exports.mem instanceof WebAssembly.Memory) memories.push(instance.exports.mem);
      return instance;
    },
  });
}

/** The sizes of Go's memories: the view's, then each worker's. */
export async function goMegabytes(page: Page): Promise<number[]> {
  const read = (): number[] => memories.map(({ buffer }) => Math.round(buffer.byteLength / 1e6));
  return (await Promise.all([page.evaluate(read), ...page.workers().map((worker) => worker.evaluate(read))])).flat();
}

function pretendTwoCores(): void {
  Object.defineProperty(navigator, "hardwareConcurrency", { value: 2 });
}

export async function pageMemory(site: Site, { memoryMoves }: Effort): Promise<Row[]> {
  if (!existsSync("/proc/self/smaps_rollup")) throw new NotInstalled("only Linux reports proportional set sizes");
  const page = await site.open("#model=baek2012&view=phase,series", {
    page: [pretendTwoCores, trackMemories],
    worker: [trackMemories],
  });
  const sizes = [await rendererMegabytes(site)];
  for (let moved = 1; moved <= memoryMoves; moved++) {
    await moveSlider(page, { name: "q", share: scattered(moved), views: ["phase", "series"], untilMeshed: false });
    if (moved % (memoryMoves / readings) !== 0) continue;
    await idle(page);
    sizes.push(await rendererMegabytes(site));
  }
  const [halfway = Number.NaN, last = Number.NaN] = [sizes[readings / 2], sizes[readings]];
  const what = `Memory of the page and ${page.workers().length} workers after ${memoryMoves} slider moves`;
  const course = `every ${memoryMoves / readings} moves: ${sizes.map(Math.round).join(", ")} MB`;
  return [
    atMost(what, last, 250, "MB", `Go holds ${(await goMegabytes(page)).join(" + ")} MB`),
    atMost("Its growth over the second half of them", 100 * (last / halfway - 1), level, "%", course),
  ];
}
