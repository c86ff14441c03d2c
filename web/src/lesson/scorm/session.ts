import type { ProgressStore, Score } from "../progress";
import type { Api } from "./api";

/** A status may only rise in this order, so that no later visit spoils an earlier one. */
const statuses = ["incomplete", "failed", "completed", "passed"];

/** One visit to a lesson under SCORM 1.2. */
export class Session implements ProgressStore {
  readonly studentId: string;
  /** False in review or preview, and without credit. Then nothing is written. */
  readonly counts: boolean;
  /** Hears after each commit why the platform refused it, or nothing if all was taken. */
  onCommit?: (refusal?: string) => void;
  private readonly begun = performance.now();
  private readonly passMark?: number;
  private suspended: string;
  private best?: number;
  private status: string;
  /** What the platform has yet to take. It is sent again with the next commit. */
  private readonly unsent = new Map<string, string>();
  private ended = false;

  /** Throws if the platform refuses to begin. */
  constructor(private readonly api: Api) {
    if (!succeeded(api.LMSInitialize(""))) throw new Error(this.lastError());
    this.studentId = this.get("cmi.core.student_id");
    this.counts =
      !["review", "browse"].includes(this.get("cmi.core.lesson_mode")) && this.get("cmi.core.credit") !== "no-credit";
    this.suspended = this.get("cmi.suspend_data");
    this.passMark = numberIn(this.get("cmi.student_data.mastery_score"));
    this.best = numberIn(this.get("cmi.core.score.raw"));
    this.status = this.get("cmi.core.lesson_status");
    this.raiseStatus("incomplete");
    // Without this, a platform may start the next visit afresh.
    this.unsent.set("cmi.core.exit", "suspend");
  }

  load(): string {
    return this.suspended;
  }

  /** It goes to the platform with the next commit. */
  save(progress: string): void {
    this.suspended = progress;
    this.unsent.set("cmi.suspend_data", progress);
  }

  /** So does this. The best score counts. */
  report({ score, most, finished }: Score): void {
    const percent = Math.round((score / most) * 10_000) / 100;
    // A lesson that was only opened has no grade yet, rather than one of 0.
    if (most > 0 && (this.best === undefined ? score > 0 || finished : percent > this.best)) {
      this.best = percent;
      this.unsent.set("cmi.core.score.min", "0").set("cmi.core.score.max", "100");
      this.unsent.set("cmi.core.score.raw", String(percent));
    }
    if (finished) this.raiseStatus(this.finalStatus);
  }

  commit(): void {
    if (!this.counts || this.ended) return;
    this.unsent.set("cmi.core.session_time", timespan(performance.now() - this.begun));
    const refusal = this.send();
    if (!refusal) this.unsent.clear();
    this.onCommit?.(refusal);
  }

  end(): void {
    if (this.ended) return;
    this.commit();
    this.ended = true;
    try {
      this.api.LMSFinish("");
    } catch {
      // The platform's page has gone before this one.
    }
  }

  private get finalStatus(): string {
    if (!this.passMark || this.best === undefined) return "completed";
    return this.best >= this.passMark ? "passed" : "failed";
  }

  private raiseStatus(status: string): void {
    if (statuses.indexOf(status) <= statuses.indexOf(this.status)) return;
    this.status = status;
    this.unsent.set("cmi.core.lesson_status", status);
  }

  /** One value that is refused does not hold back the others. */
  private send(): string | undefined {
    try {
      const refusals = [...this.unsent].flatMap(([element, value]) =>
        succeeded(this.api.LMSSetValue(element, value)) ? [] : [this.lastError()],
      );
      return succeeded(this.api.LMSCommit("")) ? refusals[0] : this.lastError();
    } catch {
      return "its page cannot be reached";
    }
  }

  private get(element: string): string {
    return String(this.api.LMSGetValue(element) ?? "");
  }

  private lastError(): string {
    const code = String(this.api.LMSGetLastError());
    return `${String(this.api.LMSGetErrorString(code) ?? "") || "no reason given"}, code ${code}`;
  }
}

function succeeded(answer: unknown): boolean {
  return String(answer) === "true";
}

function numberIn(text: string): number | undefined {
  return text.trim() !== "" && Number.isFinite(Number(text)) ? Number(text) : undefined;
}

/** SCORM 1.2's HHHH:MM:SS. */
export function timespan(milliseconds: number): string {
  const seconds = Math.round(milliseconds / 1000);
  const [hours, minutes] = [Math.min(Math.floor(seconds / 3600), 9999), Math.floor(seconds / 60) % 60];
  return [hours, minutes, seconds % 60].map((part) => String(part).padStart(2, "0")).join(":");
}
