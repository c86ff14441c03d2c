import { download } from "../download";
import { readLink, writeLink } from "../link";
import type { State } from "../state";

/** One step of models/NAME/tour.json. */
export interface Step {
  title: string;
  text: string;
  link: string;
  try: string;
}

/** A step in its tour. */
export interface Stop {
  name: string;
  /** From 1. */
  number: number;
  step: Step;
  steps: Step[];
}

const fetched = new Map<string, Promise<unknown>>();

/** Fetches a file once, or again after a failure. */
function fetchOnce<T>(path: string): Promise<T> {
  if (!fetched.has(path)) {
    const content = download(`papers/${path}`)
      .then(async (file) => JSON.parse(await file.text()))
      .catch(() => {
        fetched.delete(path);
        throw new Error(`The tour could not be loaded: papers/${path} did not arrive.`);
      });
    fetched.set(path, content);
  }
  return fetched.get(path) as Promise<T>;
}

export function touredModels(): Promise<string[]> {
  return fetchOnce("tours.json");
}

/** Finds a place such as "baek2012:3", or says why there is none. */
export async function stopAt(place: string): Promise<Stop> {
  const [name = "", digits] = place.split(":");
  const names = await touredModels();
  if (!names.includes(name)) throw new Error(`There is no tour of “${name}”. The choices are: ${names.join(", ")}.`);
  const { steps } = await fetchOnce<{ steps: Step[] }>(`${name}/tour.json`);
  const number = Number(digits);
  const step = steps[number - 1];
  if (!step) throw new Error(`The tour of ${name} has no step “${digits}”. Its steps are 1 to ${steps.length}.`);
  return { name, number, step, steps };
}

/** What a tour takes along from step to step. */
type Framing = Pick<State, "embed" | "hide">;

/** The link that holds both a step and its state. */
export function linkOf({ name, number, step }: Stop, { embed, hide }: Framing): string {
  const named = new URLSearchParams(step.link.replace(/^#/, ""));
  const model = named.has("model") || named.has("src") ? undefined : name;
  // The step's text goes in as written, so that the page complains of any fault in it.
  return [writeLink({ model, tour: `${name}:${number}`, embed, hide }), step.link.replace(/^#/, "")]
    .filter(Boolean)
    .join("&");
}

/** The step that the address names, if it holds no state of its own. */
export function bareStep(): ({ tour: string } & Framing) | undefined {
  const { tour, embed, hide, ...state } = readLink(location.hash, () => {});
  return tour && Object.keys(state).length === 0 ? { tour, embed, hide } : undefined;
}
