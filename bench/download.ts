import { readdirSync } from "node:fs";
import { budget, bytesSent } from "../web/build/budget.mjs";
import { isStoredOffline } from "../web/build/seal.mjs";
import { atMost, type Row, rounded } from "./row";
import { inRelease, type Site } from "./site";

/** Notes the moment at which a plot enters the document. */
function markFirstPlot(): void {
  const observer = new MutationObserver(() => {
    if (!document.querySelector(".plot svg")) return;
    performance.mark("first plot");
    observer.disconnect();
  });
  observer.observe(document, { childList: true, subtree: true });
}

const megabytes = (files: string[]): number => bytesSent(files) / 1e6;
const sizeOf = (name: string): string => `${rounded(megabytes([inRelease(name)]))} MB`;

export async function downloadSize(site: Site): Promise<Row[]> {
  const page = await site.open("", { page: [markFirstPlot] });
  const { shown, requests } = await page.evaluate(() => ({
    shown: performance.getEntriesByName("first plot")[0]?.startTime,
    requests: performance.getEntriesByType("resource").map(({ name, startTime }) => ({ name, startTime })),
  }));
  if (shown === undefined) throw new Error("The first plot was not seen");
  const requestedBefore = (time: number): string[] => {
    const made = requests.filter(({ name, startTime }) => name.startsWith("http") && startTime < time);
    return [...new Set(["index.html", ...made.map(({ name }) => new URL(name).pathname.slice(1))])];
  };
  const [first, visit] = [requestedBefore(shown), requestedBefore(Number.POSITIVE_INFINITY)];
  const stored = readdirSync("dist", { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => `${parentPath}/${name}`.replace(/^dist\//, ""))
    .filter((file) => isStoredOffline(file.replace(inRelease(""), "")));
  const added = stored.filter((file) => !visit.includes(file));
  return [
    atMost(
      "Download until the first live plot",
      megabytes(first),
      budget / 1e6,
      "MB",
      `${first.length} files; the solver's first module is ${sizeOf("first.bin")}`,
    ),
    atMost(
      "Download of a first visit",
      megabytes(visit),
      5.5,
      "MB",
      `the whole solver is ${sizeOf("solver.bin")}, and the view ${sizeOf("view.bin")}`,
    ),
    {
      what: "The offline copy",
      result: `${rounded(megabytes(stored))} MB`,
      detail: `${rounded(megabytes(added))} MB of it is downloaded besides the first visit`,
    },
  ];
}
