import type { Request } from "../generated";
import type { Analysis } from "../solver/analysis";
import { keptEntries } from "../state";

/** A study that has taken so many milliseconds is not begun again just because a slider moves. */
const slow = 1500;

/** Identifies a request, but for some of its parameters and starts. */
function without(request: Request | undefined, ignored: (name: string) => boolean): string {
  const [set, init] = [
    keptEntries(request?.set, (name) => !ignored(name)),
    keptEntries(request?.init, (name) => !ignored(`${name}(0)`)),
  ];
  return JSON.stringify({ ...request, set: Object.entries(set).sort(), init: Object.entries(init).sort() });
}

/** The study of a deliberate view, which is worth keeping: decides when it is begun again. */
export class Errand {
  /** What the state asks for, and what is solved or being solved. */
  asked?: Request;
  analysis?: Analysis;
  stopped = false;
  /** Set to begin afresh at the next change. */
  renewed = false;
  /** How long the one before took. */
  private pace = 0;
  private unaffected?: { source?: string; names: string[] };

  /** Takes note of the values that do not matter to a request's result. */
  learn(source: string | undefined, names: string[] = []): void {
    this.unaffected = { source, names };
  }

  begin(analysis: Analysis): void {
    if (this.analysis?.progress === 1) this.pace = this.analysis.duration;
    [this.analysis, this.stopped, this.renewed] = [analysis, false, false];
  }

  /** Whether an analysis answers what is asked. */
  isAnswered(analysis = this.analysis): boolean {
    const known = !this.renewed && this.unaffected?.source === JSON.stringify(analysis?.request);
    const ignored = (name: string): boolean => (known && this.unaffected?.names.includes(name)) === true;
    return without(analysis?.request, ignored) === without(this.asked, ignored);
  }

  /** Whether it began from the very values that are asked for. */
  get isExact(): boolean {
    return without(this.analysis?.request, () => false) === without(this.asked, () => false);
  }

  /** Whether its analysis stays, though the sliders have moved on. */
  get lingers(): boolean {
    const { analysis, asked } = this;
    if (!analysis || analysis.error || this.renewed) return false;
    const long = this.stopped || Math.max(analysis.duration, analysis.progress < 1 ? this.pace : 0) > slow;
    return long && without(analysis.request, () => true) === without(asked, () => true);
  }
}
