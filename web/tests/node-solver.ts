// The page's solver in the test's own process, for tests that need no browser.
import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { buildSync } from "esbuild";
import type { Solver, startSolver } from "../gallery/solver";

export async function nodeSolver(): Promise<Solver> {
  const goRoot = execFileSync("go", ["env", "GOROOT"], { encoding: "utf8" }).trim();
  const { outputFiles } = buildSync({
    entryPoints: ["web/gallery/solver.ts"],
    alias: { wasm_exec: `${goRoot}/lib/wasm/wasm_exec.js` },
    bundle: true,
    format: "esm",
    write: false,
  });
  const address = `data:text/javascript,${encodeURIComponent(outputFiles[0]?.text ?? "")}`;
  const bundled: { startSolver: typeof startSolver } = await import(address);
  return bundled.startSolver(await WebAssembly.compile(await readFile(".tools/solver.wasm")));
}
