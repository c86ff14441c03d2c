// A compiled solver takes 30 to 100 MB, so frames keep one between them, on a host of their own origin.
import { addressOf } from "../fetch-file";

type Host = Window & typeof globalThis & { saltusModules?: Record<string, WebAssembly.Module> };

const host = parent as Host;

export function sharedModule(name: string): WebAssembly.Module | undefined {
  try {
    return host.saltusModules?.[addressOf(name).href];
  } catch {
    // The host has another origin.
    return undefined;
  }
}

/** Returns the module to use: this one, unless another frame was quicker. */
export function share(name: string, module: WebAssembly.Module): WebAssembly.Module {
  try {
    if (host === window) return module;
    // What the host makes does not keep this frame alive once it is removed.
    host.saltusModules ??= new host.Object() as Record<string, WebAssembly.Module>;
    host.saltusModules[addressOf(name).href] ??= host.structuredClone(module);
  } catch {
    // The host has another origin.
  }
  return sharedModule(name) ?? module;
}

/** Lets a module go once the frames that have it do. */
export function stopSharing(name: string): void {
  if (sharedModule(name)) delete host.saltusModules?.[addressOf(name).href];
}
