import "wasm_exec";
import { kernelImports } from "./kernels";
import type { Answer, Bytes } from "./protocol";

export type Call = (operation: string, json: string, bytes: Bytes) => Answer;

/** Starts core/cmd/worker in this worker, and returns its one function. */
export async function instantiate(module: WebAssembly.Module): Promise<Call> {
  const go = new Go();
  const kernels = kernelImports(() => instance.exports.mem as WebAssembly.Memory);
  const instance: WebAssembly.Instance = await WebAssembly.instantiate(module, { ...go.importObject, kernels });
  void go.run(instance);
  return (globalThis as unknown as { saltusCall: Call }).saltusCall;
}
