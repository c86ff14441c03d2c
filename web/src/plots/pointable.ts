import type { Panel, Picture, Point, Probe, View } from "../generated";

/** A figure, as far as the pointer and the keys need it. */
export interface Pointable {
  readonly view: View;
  /** Takes the pointer, and has the picture's size. */
  readonly plot: HTMLElement;
  readonly picture?: Picture;
  /** The panels with the ranges that the state asks for, which the picture may not show yet. */
  panels(): Panel[];
  /** Keeps a panel's axes still, or they would slide away under whatever is being dragged. */
  hold(panel: Panel | undefined): void;
  /** Marks the probe's points, and writes its text beside the pointer if that is given. */
  showProbe(probe: Probe | undefined, pointer?: Point): void;
}
