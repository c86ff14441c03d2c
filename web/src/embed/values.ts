import { limits } from "../generated";
import { isSeed, type Model, mostStarts, type State, type Values } from "../state";

/** The change that a host's `set` asks for. It throws at the first fault, so that none of it is applied. */
export function readValues({ parameters, starts, seed }: Record<string, unknown>, state: State, model: Model): State {
  if (parameters === undefined && starts === undefined && seed === undefined)
    throw new Error("“set” needs “parameters”, “starts” or “seed”.");
  const change: State = {};
  if (parameters !== undefined) {
    const names = model.parameters.map(({ name }) => name);
    change.set = { ...state.set, ...numbersFor("parameter", names, parameters, "“parameters”") };
  }
  if (starts !== undefined) {
    if (!Array.isArray(starts) || starts.length < 1 || starts.length > mostStarts)
      throw new Error(`“starts” must be a list of 1 to ${mostStarts} starts.`);
    change.starts = Array.from(starts, (start, index) =>
      numbersFor("variable", model.variables, start, `Start ${index + 1}`),
    );
  }
  if (seed !== undefined) {
    if (!isSeed(seed)) throw new Error(`“seed” must be a whole number from 0 to ${limits.seed}.`);
    change.seed = seed;
  }
  return change;
}

function numbersFor(kind: string, names: string[], given: unknown, place: string): Values {
  if (typeof given !== "object" || given === null || Object.getPrototypeOf(given) !== Object.prototype)
    throw new Error(`${place} must be an object of names and numbers.`);
  for (const [name, value] of Object.entries(given)) {
    if (!names.includes(name))
      throw new Error(`There is no ${kind} “${name}”. The choices are: ${names.join(", ") || "none"}.`);
    if (!Number.isFinite(value)) {
      const found = typeof value === "string" ? `the text “${value}”` : String(value);
      throw new Error(`The ${kind} “${name}” must be a finite number, not ${found}.`);
    }
  }
  return given as Values;
}
