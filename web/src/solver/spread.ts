import { limits, studies } from "../generated";
import type { SolverWorker } from "./client";
import { tooMuchWork } from "./limits";
import type { Description, Request } from "./protocol";

interface Sweep {
  warnings: string[];
  columns: { value: number }[];
}

/** Below this many columns for each, a worker costs more than it saves. */
const leastShare = 32;
/** Several pieces for each worker even out columns of unlike cost. */
const piecesEach = 6;

/** Solves a sweep on several workers, with the result that one would give. */
export async function spreadSweep(request: Request, workers: [SolverWorker, ...SolverWorker[]]): Promise<unknown> {
  const [first] = workers;
  const values = await valuesOf(request, first);
  const count = Math.min(workers.length * piecesEach, Math.floor(values.length / leastShare));
  if (count < 2) return first.solve(request);

  const pieces: Sweep[] = [];
  const edge = (piece: number): number => Math.floor((piece * values.length) / count);
  let next = 0;
  await Promise.all(
    workers.slice(0, count).map(async (worker) => {
      for (let piece = next++; piece < count; piece = next++) {
        pieces[piece] = await worker.solve<Sweep>({ ...request, values: values.slice(edge(piece), edge(piece + 1)) });
      }
    }),
  ).finally(() => {
    // After a failure, the other workers take no more pieces.
    next = count;
  });
  return pieces.reduce(join);
}

/** Beyond this many kept returns, one worker takes the whole request, and with it the check of its size. */
const mostKept = 500_000;

/** Returns the parameter's values, or none if the request is best left whole. */
async function valuesOf(request: Request, worker: SolverWorker): Promise<number[]> {
  const { defaults } = await worker.solve<Description>({ ...request, study: studies.describe.name });
  const listed = Array.isArray(request.values) && request.values.length > 0 ? (request.values as number[]) : undefined;
  const points = listed?.length ?? Number(request.points ?? defaults.points);
  const keep = Number(request.keep ?? defaults.keep);
  if (points < 2 * leastShare || points > limits.columns || points * keep > mostKept) return [];
  if (tooMuchWork(points, Number(request.transient ?? defaults.transient) + keep)) return [];
  if (listed) return listed;

  const ends = await worker.solve<Sweep>({ ...request, points: 2, transient: 0, keep: 1, measure: [], measures: [] });
  const [from = 0, to = 0] = ends.columns.map((column) => column.value);
  // The same arithmetic as the solver's, so that the values agree to the last bit.
  return Array.from({ length: points }, (_, i) => (i === points - 1 ? to : from + ((to - from) * i) / (points - 1)));
}

/** A sweep gives the first warning of each kind. */
function join(whole: Sweep, piece: Sweep): Sweep {
  const kind = (warning: string): string => warning.slice(0, warning.indexOf(":"));
  const fresh = piece.warnings.filter((warning) => !whole.warnings.some((known) => kind(known) === kind(warning)));
  return { ...whole, warnings: whole.warnings.concat(fresh), columns: whole.columns.concat(piece.columns) };
}
