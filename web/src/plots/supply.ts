import type { SolverWorker } from "../solver/client";
import { Pool } from "../solver/pool";
import type { Request } from "../solver/protocol";
import type { Scheduler } from "../solver/scheduler";
import { type Plan, Survey } from "../solver/survey";
import type { Stage } from "./dimmer";
import { standsIn } from "./studies";

/** The milliseconds between redrawings of a picture that is filling in. They grow with its age. */
const refresh = { least: 100, most: 600 };

/** Browsers keep every image of an SVG decoded, so there a survey is redrawn once it has doubled, or grown by this share. */
const svgStride = 0.25;

/** Keeps the drawing worker supplied with the parts of one view's survey. */
export class Supply {
  /** Changes whenever the drawing worker's parts do. */
  version = 0;
  private key = "";
  private running?: Survey;
  /** The plan that waits for the running survey's first picture. */
  private next?: Plan;
  /** The survey being drawn, which stays until the running one can be shown. */
  private shown?: Survey;
  private sent: { pool?: Pool; parts: number; generation: number; time: number; share: number };

  constructor(
    private readonly name: string,
    private readonly scheduler: Scheduler,
    private readonly drawnAsSvg: () => boolean,
  ) {
    this.sent = { parts: 0, generation: -1, time: 0, share: 0 };
  }

  get error(): unknown {
    return this.running?.error;
  }

  get progress(): number {
    return this.next ? 0 : (this.running?.progress ?? 1);
  }

  /** The share of the wanted survey that the drawing worker has. */
  get supplied(): number {
    return !this.next && this.running === this.shown ? this.sent.share : 0;
  }

  /** Whether enough has arrived to draw the picture again. */
  get news(): boolean {
    const { running, sent } = this;
    if (!running?.presentable) return Boolean(running?.error);
    if (running.error || running !== this.shown) return true;
    const pause = Math.min(Math.max((sent.time - running.began) / 2, refresh.least), refresh.most);
    if (running.progress === 1) return sent.share < 1;
    const stride = this.drawnAsSvg() ? Math.min(sent.share, svgStride) : 0;
    return running.progress > sent.share + stride && performance.now() - sent.time > pause;
  }

  /** Whether the drawing worker's parts belong on the axes that the state asks for. */
  get drawable(): boolean {
    const [old, wanted] = [this.shown?.plan.request, (this.next ?? this.running?.plan)?.request];
    // A line shows its measures in panels of their own, but a plane may have nothing else to show.
    const line = this.shown?.plan.sides.length === 1;
    return standsIn(old, wanted) && (line || String(old?.measures) === String(wanted?.measures));
  }

  /** Whether the drawing worker's parts are for an earlier setting. */
  get outdated(): boolean {
    return this.source("arrived") !== this.source("wanted");
  }

  /** Identifies the request of the survey. */
  source(stage: Stage): string | undefined {
    return JSON.stringify((stage === "wanted" ? (this.next ?? this.running?.plan) : this.shown?.plan)?.request);
  }

  /** The options that tell the drawing worker which of its nodes to draw. */
  get nodes(): Request {
    return { values: this.shown?.grid.xs, values2: this.shown?.grid.ys };
  }

  /** The one request that would give all that is drawn. */
  get request(): Request {
    const { values, values2 } = this.nodes;
    const request = this.shown?.plan.request;
    return { ...request, values, values2: request?.param2 ? values2 : undefined };
  }

  /** Starts a survey, unless that is the present one. */
  want(plan: Plan): void {
    const key = JSON.stringify(plan);
    if (key === this.key) return;
    this.key = key;
    const { running } = this;
    // A moving slider would otherwise overtake every survey before its first picture.
    const awaited = running && running !== this.shown && !running.error && (running.urgent || running.presentable);
    if (awaited && !plan.refusal && standsIn(running.plan.request, plan.request)) this.next = plan;
    else this.start(plan);
  }

  /** Starts the waiting plan once the running survey has had its chance. */
  moveOn(): void {
    const { running, next } = this;
    if (next && running && (running.error || running === this.shown || !(running.urgent || running.presentable)))
      this.start(next);
  }

  private start(plan: Plan): void {
    const pools = [this.running?.pool, this.shown?.pool];
    const pool = pools.find((old) => JSON.stringify(old?.request) === JSON.stringify(plan.request));
    this.next = undefined;
    this.running = new Survey(plan, pool ?? new Pool(plan.request));
    this.scheduler.set(this.name, this.running);
  }

  /** Stops the survey. What is solved is kept in case it is wanted again. */
  rest(): void {
    if (!this.running) return;
    this.key = "";
    this.running = this.next = undefined;
    this.scheduler.set(this.name, undefined);
  }

  /** Queues for the drawing worker the parts that it lacks. */
  supply(drawer: SolverWorker): void {
    this.send(drawer);
    this.moveOn();
    // A plan that was waiting may be served from the pool, and then no step would announce it.
    if (this.running?.progress === 1) this.send(drawer);
  }

  private send(drawer: SolverWorker): void {
    const survey = this.running?.presentable ? this.running : this.shown;
    const lost = drawer.generation !== this.sent.generation;
    if (!survey || !(lost || (this.news && !this.error))) return;
    const { pool, progress, plan, inferred } = survey;
    const fresh = lost || pool !== this.sent.pool;
    const parts = pool.parts.slice(fresh ? 0 : this.sent.parts).map(({ bytes }) => bytes);
    for (const [index, bytes] of [...parts, ...(inferred ? [inferred] : [])].entries()) {
      // If this fails so does the drawing that follows, which reports it.
      drawer.ask("keep", { study: plan.request.study, fresh: fresh && index === 0 }, bytes).catch(() => undefined);
    }
    this.shown = survey;
    this.sent = {
      pool,
      parts: pool.parts.length,
      generation: drawer.generation,
      time: performance.now(),
      share: progress,
    };
    this.version++;
  }
}
