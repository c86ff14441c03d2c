// The page cuts a survey into pieces, each within the solver's limits. These checks hold for the whole.
import { limits } from "../generated";

function beyond(amount: number, limit: number, what: string, advice: string): string | undefined {
  const grouped = (count: number): string => count.toLocaleString("en");
  return amount > limit
    ? `This would take ${grouped(amount)} ${what}, but the limit is ${grouped(limit)}. ${advice}`
    : undefined;
}

/** Why so many trajectories cannot be followed for so many returns each, if they cannot. */
export function tooMuchWork(trajectories: number, returns: number): string | undefined {
  return beyond(
    trajectories * returns,
    limits.returns,
    "returns in all",
    "Ask for fewer points, or drop and keep fewer.",
  );
}

/** Why an orbit diagram cannot keep so many points in each column, if it cannot. */
export function tooMuchKept(columns: number, keep: number): string | undefined {
  return beyond(columns * keep, limits.keptPoints, "kept points", "Ask for fewer columns, or keep fewer.");
}
