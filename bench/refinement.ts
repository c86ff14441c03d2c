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

/** The first of each study has chaos, and the second only smooth borders. */
const subjects: Request[] = [
  { study: "chart", model: "baek2012" },
  { study: "chart", model: "rosenzweig-macarthur" },
  { study: "basins", model: "zhao2014", set: { p: 1.2 } },
  { study: "basins", model: "competition" },
];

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

async function inCommand(subject: Request, rounds: number): Promise<Row[]> {
  const request = { ...subject, points: 129, workers: 1 };
  const { refined, every } = await bestInTurns(rounds, {
    refined: () => command(request),
    every: () => command({ ...request, "every-cell": true }),
  });
  const found: Cells = JSON.parse(refined.stdout);
  const wanted = verdicts(JSON.parse(command({ ...request, exhaustive: true }).stdout));
  const percent = (some: unknown[]): number => (100 * some.length) / wanted.length;
  const differing = percent(verdicts(found).filter((verdict, index) => verdict !== wanted[index]));
  const inferred = `${rounded(percent(found.inferred?.filter(Boolean) ?? []))}% are inferred`;
  const name = `\`${subject.study} ${subject.model}\``;
  return [
    gain(`${name}: refined against every cell`, refined, every),
    atMost(`${name}: cells other than under \`--exhaustive\``, differing, mostPercent, "%", inferred),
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
