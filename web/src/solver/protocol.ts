// How questions and answers travel between the page and a worker. What they hold is generated from Go.
import type { Failure, Operations } from "../generated";

export type * from "../generated";

export type Bytes = Uint8Array<ArrayBuffer>;

export interface Question {
  operation: keyof Operations;
  json: string;
  bytes: Bytes;
}

export type Answer = { json: string; bytes: Bytes } | { error: Failure };

/** What a worker says when it takes up a question, and now and then until it answers. */
export type Pulse = "working";
