/** The host's side of core/internal/kernel/engine_browser.go. */

/**
 * This module, in bytes. Go calls a kernel through it, with no JavaScript in between.
 *
 *     (module
 *       (table (export "table") 0 funcref)
 *       (func (export "call") (param $entry i32) (param $address i32) (param $slot i32)
 *         (call_indirect (param i32 i32) (local.get $entry) (local.get $address) (local.get $slot))))
 */
const trampoline = new Uint8Array(
  [
    [0, 97, 115, 109, 1, 0, 0, 0],
    [1, 12, 2, 96, 3, 127, 127, 127, 0, 96, 2, 127, 127, 0], // types
    [3, 2, 1, 0], // functions
    [4, 4, 1, 112, 0, 0], // the table
    [7, 16, 2, 5, 116, 97, 98, 108, 101, 1, 0, 4, 99, 97, 108, 108, 0, 0], // exports
    [10, 13, 1, 11, 0, 32, 0, 32, 1, 32, 2, 17, 1, 0, 11], // code
  ].flat(),
);

/** Returns the imports that load generated kernels. If the browser refuses one, Go uses its tape. */
export function kernelImports(memoryOf: () => WebAssembly.Memory): WebAssembly.ModuleImports {
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(trampoline));
  const table = exports.table as WebAssembly.Table;
  const free: number[] = [];
  return {
    call: exports.call as WebAssembly.ExportValue,
    load(address: number, length: number): number {
      try {
        const memory = memoryOf();
        const module = new WebAssembly.Module(new Uint8Array(memory.buffer, address >>> 0, length));
        const kernel = new WebAssembly.Instance(module, { env: { memory } });
        const slot = free.pop() ?? table.grow(1);
        table.set(slot, kernel.exports.run);
        return slot;
      } catch {
        // The browser has no SIMD.
        return -1;
      }
    },
    unload(slot: number): void {
      table.set(slot, null);
      free.push(slot);
    },
  };
}
