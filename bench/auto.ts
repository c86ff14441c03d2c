// AUTO-07p, on the whole bifurcation diagram of Rosenzweig and MacArthur's model.
import { copyFileSync, existsSync, readdirSync, writeFileSync } from "node:fs";
import type { Effort } from "./effort";
import { command, compiler, NotInstalled, run, scratch } from "./programs";
import { atMost, type Row, rounded } from "./row";
import { bestInTurns, sum, type Timed } from "./samples";
import type { Site } from "./site";

const library = `${process.env.AUTO_DIR || "/usr/lib/auto-07p"}/lib`;
const from = 0.5;
const to = 5;

const model = `x' = x*(1 - x/K) - x*y/(1 + x)
y' = y*(x/(1 + x) - 0.5)
K = 2
x(0) = 1; y(0) = 0.5`;

// The steps give about as many points as Saltus has. The lower bound leaves room for the start.
const constants = `NDIM=2 JAC=1 ICP=[1,11] NTST=20 NCOL=4 IAD=3 ISP=2 ILP=1 ISW=1 NMX=500 NPR=500 IID=0 MXBF=5
EPSL=1e-7 EPSU=1e-7 EPSS=1e-5 DS=0.02 DSMIN=1e-6 DSMAX=0.15 IADS=1 ITMX=8 ITNW=7 NWTN=3 RL0=${from - 0.01} RL1=${to}`;

interface Diagram extends Timed {
  hopf: number;
}

function link(): void {
  if (!existsSync(library)) throw new NotInstalled("auto-07p is not installed; AUTO_DIR chooses its folder");
  const objects = readdirSync(library).filter((name) => name.endsWith(".o"));
  const libraries = [...objects.map((name) => `${library}/${name}`), "-l:libgfortran.so.5", "-l:libgomp.so.1", "-lm"];
  run(compiler, ["-O2", "bench/rosenzweig.c", ...libraries, "-o", `${scratch}/rosenzweig`]);
}

function follow(start: string): Timed & { stdout: string } {
  writeFileSync(`${scratch}/fort.2`, `${constants} ${start}\n`.replaceAll(" ", "\n"));
  return run("./rosenzweig", [], { cwd: scratch, env: { ...process.env, OMP_NUM_THREADS: "1" } });
}

function theirDiagram(): Diagram {
  const empty = follow(`IPS=1 IRS=0 PAR={1:${from}} U={1:0,2:0}`);
  const others = follow(`IPS=1 IRS=0 PAR={1:${from}} U={1:${from},2:0}`);
  copyFileSync(`${scratch}/fort.8`, `${scratch}/fort.3`);
  const cycles = follow("IPS=2 IRS='HB1'");
  if (!cycles.stdout.includes("EP")) throw new Error(`AUTO did not finish the cycles: ${cycles.stdout}`);
  const hopf = Number(/HB\s+\d+\s+(\S+)/.exec(others.stdout)?.[1]);
  return { seconds: sum([empty, others, cycles].map(({ seconds }) => seconds)), hopf };
}

function ourDiagram(): Diagram {
  const { seconds, stdout } = command({ study: "branch", model: `${scratch}/rosenzweig.saltus`, param: "K", from, to });
  const { points }: { points: { value: number }[] } = JSON.parse(stdout);
  return { seconds, hopf: points[0]?.value ?? Number.NaN };
}

export async function auto(_: Site, { rounds }: Effort): Promise<Row[]> {
  link();
  writeFileSync(`${scratch}/rosenzweig.saltus`, model);
  const { theirs, ours } = await bestInTurns(rounds, { theirs: theirDiagram, ours: ourDiagram });
  const times = `${rounded(1000 * ours.seconds)} ms against ${rounded(1000 * theirs.seconds)} ms`;
  const detail = `${times}; Hopf points at ${rounded(ours.hopf)} and ${rounded(theirs.hopf)}`;
  return [
    atMost("Rosenzweig–MacArthur's whole diagram, in the command", ours.seconds / theirs.seconds, 1, "× AUTO", detail),
  ];
}
