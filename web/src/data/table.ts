// The part of the state that is about observations. `data` is a text packed as `src` is, the name of a
// built-in model that has a table, or "none".
import { limits, modelsWithData } from "../generated";
import type { State } from "../state";

export const tableKeys = ["data", "match", "timeZero", "timeUnit", "decimal", "dateOrder"] as const;

/** A table, and how it is read. */
export type Table = Pick<State, (typeof tableKeys)[number]>;

export const none = "none";

/** Has every key, so that it replaces all of another table. It names a built-in model's own, which so outlasts an edit. */
export function tableOf(state: State): Table {
  const own = modelsWithData.find((name) => name === state.model);
  return { ...Object.fromEntries(tableKeys.map((key) => [key, state[key]])), data: state.data ?? own };
}

export function hasData(state: State): boolean {
  return (tableOf(state).data ?? none) !== none;
}

export function fitsInLink(data = ""): boolean {
  return data.length <= limits.linkedTable;
}

export const tooLargeForLink =
  "The data are too large for a link, so they stay in this browser. Send the table’s file along with the link.";
