import { firstModel, type State } from "./state";

/** What the bare address shows. No link leads to it, so it may change. The run is short enough to see each spray. */
export const introduction = {
  model: firstModel,
  views: ["phase", "series", "diagram"],
  until: 40,
} satisfies State;

/** Whether the address is the bare one. A query may hold a link whose # was percent-encoded. */
export function isBare({ hash, search }: Location): boolean {
  return hash === "" && !/%(25)*23/.test(search);
}
