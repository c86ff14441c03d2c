import type { SolverWorker } from "../solver/client";
import type { Operations, Point, Probe } from "../solver/protocol";
import type { Values } from "../state";
import type { Pointable } from "./pointable";

interface Query {
  question: Operations["probe"][0];
  answered(probe: Probe): void;
}

/** Marks one point of the motion in every plot: that under the pointer, or that being played. */
export class Prober {
  private latest?: Query;
  private asking = false;
  private playing = false;
  private pinned = false;

  constructor(
    private readonly drawer: SolverWorker,
    private readonly figures: ReadonlyMap<string, Pointable>,
  ) {
    for (const type of ["pointerdown", "resize"]) addEventListener(type, () => this.unpin());
  }

  /** Shows a reading until the next touch or change, since a finger cannot hover. */
  pin(figure: Pointable, at: Point, probe: Probe): void {
    if (this.playing) return;
    this.pinned = true;
    this.show(probe);
    figure.showProbe(probe, at);
  }

  unpin(): void {
    if (this.pinned) this.show(undefined);
    this.pinned = false;
  }

  hover(figure: Pointable, at: Point | undefined, read?: (probe: Probe) => void): void {
    if (this.playing) return;
    const answered = (probe: Probe): void => {
      figure.showProbe(probe, at);
      read?.(probe);
    };
    void this.ask(at && { question: { view: figure.view.name, at }, answered });
  }

  /** The start that a point of a figure stands for, if there is one. */
  async startAt(figure: Pointable, at: Point): Promise<Values | undefined> {
    return (await this.drawer.ask("start", { view: figure.view.name, at }).catch(() => undefined))?.value ?? undefined;
  }

  /** What the readout names at a point. */
  async probeAt(figure: Pointable, at: Point): Promise<Probe | undefined> {
    return (await this.drawer.ask("probe", { view: figure.view.name, at }).catch(() => undefined))?.value;
  }

  /** Marks the moment at a share of the run, or ends playing. */
  play(share: number | undefined, answered: (probe: Probe) => void): void {
    this.playing = share !== undefined;
    void this.ask(share === undefined ? undefined : { question: { share }, answered });
  }

  /** Keeps one question in flight, and skips those that a later one overtakes. */
  private async ask(query: Query | undefined): Promise<void> {
    this.latest = query;
    if (!query) this.show(undefined);
    if (this.asking) return;
    this.asking = true;
    for (let asked: Query | undefined; this.latest && this.latest !== asked; ) {
      asked = this.latest;
      // A probe lost to a restart is not worth a message.
      const probe = (await this.drawer.ask("probe", asked.question).catch(() => undefined))?.value;
      if (!probe || !this.latest) continue;
      this.show(probe);
      asked.answered(probe);
    }
    this.asking = false;
  }

  private show(probe: Probe | undefined): void {
    for (const figure of this.figures.values()) figure.showProbe(probe);
  }
}
