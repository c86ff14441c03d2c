// The page cuts a survey into pieces, each within the solver's limits. These hold for the whole, as
// in core/study/limits.go.
export const mostColumns = 100_000;
const mostKeptPoints = 10_000_000;
const mostReturns = 1_000_000_000;

function beyond(amount: number, limit: number, what: string, advice: string): string | undefined {
  const grouped = (count: number): string => count.toLocaleString("en");
  return amount > limit
    ? `This would take ${grouped(amount)} ${what}, but the limit is ${grouped(limit)}. ${advice}`
    : undefined;
}

/** Why so many trajectories cannot be followed for so many returns each, if they cannot. */
export function tooMuchWork(trajectories: number, returns: number): string | undefined {
  return beyond(trajectories * returns, mostReturns, "returns in all", "Ask for fewer points, or drop and keep fewer.");
}

/** Why an orbit diagram cannot keep so many points in each column, if it cannot. */
export function tooMuchKept(columns: number, keep: number): string | undefined {
  return beyond(columns * keep, mostKeptPoints, "kept points", "Ask for fewer columns, or keep fewer.");
}
