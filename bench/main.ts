// The benchmark; docs/contributing/performance.md has the methods. `./build.sh bench` runs it from the root.
import { auto } from "./auto";
import { branch } from "./branch";
import { chain } from "./chain";
import { dede } from "./dede";
import { downloadSize } from "./download";
import { type Effort, full, quick } from "./effort";
import { ensemble } from "./ensemble";
import { fit } from "./fit";
import { kernelGain } from "./kernels";
import { firstChart, firstDiagram, sliderLatency } from "./latency";
import { describeMachine } from "./machine";
import { pageMemory } from "./memory";
import { notesInChromium, notesInWebKit } from "./notes";
import { scipy, xppaut } from "./others";
import { outsize } from "./outsize";
import { NotInstalled } from "./programs";
import { refinement } from "./refinement";
import { type Row, table } from "./row";
import { scaling } from "./scaling";
import { Site } from "./site";
import { commandSpeed, pageSpeed } from "./speed";
import { stiff } from "./stiff";
import { tenfold } from "./tenfold";

type Measure = (site: Site, effort: Effort) => Promise<Row[]>;

const measures: Record<string, Measure> = {
  page: pageSpeed,
  kernels: kernelGain,
  command: commandSpeed,
  slider: sliderLatency,
  diagram: firstDiagram,
  chart: firstChart,
  refinement,
  ensemble,
  scaling,
  tenfold,
  outsize,
  chain,
  memory: pageMemory,
  notes: notesInChromium,
  webkit: notesInWebKit,
  download: downloadSize,
  xppaut,
  scipy,
  fit,
  auto,
  branch,
  dede,
  stiff,
};

const words = process.argv.slice(2);
const effort = words.includes("--quick") ? quick : full;
const chosen = words.filter((word) => word !== "--quick");
if (!chosen.every((name) => Object.hasOwn(measures, name))) {
  console.error(`usage: ./build.sh bench [--quick] [${Object.keys(measures).join("|")}]...`);
  process.exit(2);
}

async function attempt(name: string, measure: Measure, site: Site): Promise<Row[]> {
  try {
    return await measure(site, effort);
  } catch (error) {
    if (error instanceof NotInstalled) return [{ what: `\`${name}\``, result: "skipped", detail: error.message }];
    console.error(error);
    process.exitCode = 1;
    return [{ what: `\`${name}\``, result: "failed", met: false }];
  } finally {
    await site.closePages();
  }
}

const site = await Site.start();
const rows: Row[] = [];
for (const [name, measure] of Object.entries(measures)) {
  if (chosen.length > 0 && !chosen.includes(name)) continue;
  const began = performance.now();
  rows.push(...(await attempt(name, measure, site)));
  console.error(`${name} took ${Math.round((performance.now() - began) / 1000)} s`);
}
console.log(`${table(rows)}\n\n${describeMachine(site)}`);
await site.browser.close();
process.exit();
