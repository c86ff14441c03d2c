// Charts and basins at the page's usual detail, refined at borders against computed in every cell.
import type { Request } from "../web/src/solver/protocol";
import type { Effort } from "./effort";
import { command } from "./programs";
import { atMost, type Row, rounded } from "./row";
import { bestInTurns, type Timed } from "./samples";
import { idle, type Site } from "./site";
import { moveSlider } from "./slider";

interface Cells {
  cells: (number | object)[];
  attractors?: { description: string }[];
  inferred?: boolean[];
}

/** Each study has one with only smooth borders, one with some chaos, and one that is speckled or fractal. */
const subjects: Request[] = [
  { study: "chart", model: "rosenzweig-macarthur" },
  { study: "chart", model: "baek2012" },
  { study: "chart", model: "birth-pulses" },
  { study: "basins", model: "competition" },
  { study: "basins", model: "zhao2014", set: { p: 1.2 } },
  { study: "basins", model: "bench/henon.saltus", from: -2, to: 2, from2: -2, to2: 2 },
];

const side = 129;
const [leastGain, mostPercent] = [4, 0.5];

function gain(what: string, refined: Timed, every: Timed): Row {
  const ratio = every.seconds / refined.seconds;
  const detail = `${rounded(refined.seconds)} s against ${rounded(every.seconds)} s`;
  return { what, result: `${rounded(ratio)} × as fast`, target: `≥ ${leastGain} ×`, met: ratio >= leastGain, detail };
}

/** What each cell says, with a state at rest to six digits. */
function verdicts({ cells, attractors }: Cells): string[] {
  const short = (_: string, value: unknown): unknown => (typeof value === "number" ? value.toPrecision(6) : value);
  return cells.map((cell) =>
    typeof cell === "number" ? `${cell} ${attractors?.[cell]?.description}` : JSON.stringify(cell, short),
  );
}

/** The cells that differ in kind from a neighbour. No refinement can do without them, and they are the slowest. */
function onBorders({ cells }: Cells): unknown[] {
  const kinds = cells.map((cell) => JSON.stringify(cell, (key, value) => (key === "rest" ? undefined : value)));
  return kinds.filter((kind, index) => {
    const across = [index - 1, index + 1].filter((other) => Math.floor(other / side) === Math.floor(index / side));
    return [...across, index - side, index + side].some((other) => (kinds[other] ?? kind) !== kind);
  });
}

async function inCommand(subject: Request, rounds: number): Promise<Row[]> {
  const request = { ...subject, points: side, workers: 1 };
  const { refined, every } = await bestInTurns(rounds, {
    refined: () => command(request),
    every: () => command({ ...request, "every-cell": true }),
  });
  const found: Cells = JSON.parse(refined.stdout);
  const exhaustive: Cells = JSON.parse(command({ ...request, exhaustive: true }).stdout);
  const wanted = verdicts(exhaustive);
  const percent = (some: unknown[]): number => (100 * some.length) / wanted.length;
  const differing = percent(verdicts(found).filter((verdict, index) => verdict !== wanted[index]));
  const inferred = rounded(percent(found.inferred?.filter(Boolean) ?? []));
  const detail = `${inferred}% are inferred, and ${rounded(percent(onBorders(exhaustive)))}% lie on a border`;
  const name = `\`${subject.study} ${subject.model}\``;
  return [
    gain(`${name}: refined against every cell`, refined, every),
    atMost(`${name}: cells other than under \`--exhaustive\``, differing, mostPercent, "%", detail),
  ];
}

/** Times a whole picture, after a move of a parameter that lies along no axis. */
async function inPage(site: Site, view: string, keys: string): Promise<Timed> {
  const page = await site.open(`#model=baek2012&view=${view}${keys}`);
  await moveSlider(page, { name: "b", share: 0.38, views: [view], untilMeshed: false });
  await idle(page);
  const seconds = await page.evaluate((name) => {
    const last = (mark: string): number => performance.getEntriesByName(mark).at(-1)?.startTime ?? Number.NaN;
    return (last(`saltus:done:${name}`) - last("saltus:change")) / 1000;
  }, view);
  await site.closePages();
  return { seconds };
}

export async function refinement(site: Site, { rounds }: Effort): Promise<Row[]> {
  const rows: Row[] = [];
  for (const subject of subjects) rows.push(...(await inCommand(subject, Math.min(rounds, 2))));
  for (const view of ["chart", "basins"]) {
    const [refined, every] = [await inPage(site, view, ""), await inPage(site, view, "&every-cell=1")];
    rows.push(gain(`The ${view} of \`baek2012\` in the page: refined against every cell`, refined, every));
  }
  return rows;
}
