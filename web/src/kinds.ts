// Which studies and views take a model that has a map, a delay, a lag or randomness.
import { type Description, modelKinds, studies, type Verb, type View } from "./generated";

type Refusals = Record<string, string>;

export function isMap({ kinds }: Description): boolean {
  return kinds.includes("map");
}

export function isRandom({ kinds }: Description): boolean {
  return modelKinds.some(({ name, random }) => random && kinds.includes(name));
}

export function takes(verb: Verb, { kinds }: Description): boolean {
  return !kinds.some((kind) => kind in studies[verb].refuses);
}

/** Says why what has this title is not there for a model, or nothing if it is. */
export function refusal(title: string, refuses: Refusals, { kinds }: Description): string {
  const foreign = modelKinds.filter(({ name }) => kinds.includes(name) && name in refuses);
  if (foreign.length === 0) return "";
  const reason = foreign.map(({ name }) => refuses[name]).find(Boolean);
  const usual = foreign.some(({ random }) => random) ? "Each path of such a model is another one." : "";
  const phrases = foreign.map(({ phrase }) => phrase).join(" and ");
  return `“${title}” is not available for a model with ${phrases}. ${reason ?? usual}`.trim();
}

export function viewRefusal({ title, study, refuses }: View, model: Description): string {
  return refusal(title, { ...refuses, ...(study && studies[study].refuses) }, model);
}
