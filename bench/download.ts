import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { atMost, type Row, rounded } from "./row";
import { sum } from "./samples";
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

/** A host gzips text on the way, and sends what is already packed as it is. */
function megabytes(files: string[]): number {
  const sizes = files.map((name) => {
    const bytes = readFileSync(`dist/${name}`);
    return /\.(gz|woff2|png)$/.test(name) ? bytes.length : gzipSync(bytes).length;
  });
  return sum(sizes) / 1e6;
}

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
  const part = (files: string[]): string => `${rounded(megabytes(files))} MB`;
  const first = requestedBefore(shown);
  const all = readdirSync("dist", { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && !entry.name.endsWith(".webp") && !entry.parentPath.includes("parcels"))
    .map(({ parentPath, name }) => `${parentPath}/${name}`.replace(/^dist\//, ""));
  const visit = requestedBefore(Number.POSITIVE_INFINITY);
  return [
    atMost(
      "Download until the first plot",
      megabytes(first),
      1.8,
      "MB",
      `${first.length} files; the solver is ${part([inRelease("solver.wasm.gz")])}`,
    ),
    atMost(
      "Download of everything",
      megabytes(all),
      5.5,
      "MB",
      `a first visit requests ${part(visit)}; the view is ${part([inRelease("view.wasm.gz")])}`,
    ),
  ];
}
