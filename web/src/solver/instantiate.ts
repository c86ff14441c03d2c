import "wasm_exec";
import type { Answer, Bytes } from "./protocol";

export type Call = (operation: string, json: string, bytes: Bytes) => Answer;

/** Starts wasm/solver in this worker, and returns its one function. */
export async function instantiate(module: WebAssembly.Module): Promise<Call> {
  const go = new Go();
  void go.run(await WebAssembly.instantiate(module, go.importObject));
  return (globalThis as unknown as { saltusCall: Call }).saltusCall;
}
