import type { When } from "../generated";
import type { Model } from "../state";

const flowing = ({ states }: Model): number => states.filter(({ discrete }) => !discrete).length;

const conditions: Record<When, (model: Model) => boolean> = {
  impulses: ({ impulses }) => impulses.some(({ jumpless }) => !jumpless),
  twoImpulses: ({ impulses }) => impulses.length > 1,
  twoParameters: ({ parameters }) => parameters.length > 1,
  twoVariables: ({ states }) => states.length > 1,
  planarThreshold: (model) => flowing(model) === 2 && model.impulses.some(({ timed }) => !timed),
  line: (model) => flowing(model) === 1 && !model.states.some(({ forced }) => forced),
  space: (model) => flowing(model) > 1 && !model.states.some(({ forced }) => forced),
};

/** Whether a tool or a view is offered for a model. */
export function suits({ when }: { when?: When }, model: Model): boolean {
  return !when || conditions[when](model);
}
