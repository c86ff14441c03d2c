// Makes a module of Go's as small as a download can be. web/src/packed unpacks it.
import { createHash } from "node:crypto";
import { copyFile, readFile, writeFile } from "node:fs/promises";
import zstd from "@bokuweb/zstd-wasm";
import { codeSection, mapSections } from "./binary.mjs";
import { straightenJumps } from "./jumps.mjs";
import { shrinkLookup } from "./lookup.mjs";
import { startingMemory, withMemory } from "./segments.mjs";
import { splitModule } from "./streams.mjs";
import { eraseTraces } from "./traces.mjs";

const level = 19;
const steps = ["binary", "jumps", "lookup", "pack", "segments", "streams", "traces"].map(
  (name) => `web/build/${name}.mjs`,
);

await zstd.init();

/** The module that the browser compiles. */
export function trimModule(original) {
  const [module, memory] = [Buffer.from(original), startingMemory(original)];
  shrinkLookup(module, memory);
  eraseTraces(memory);
  return straightenJumps(withMemory(module, memory));
}

function pack(module) {
  let code;
  mapSections(module, (id, section) => {
    const from = section.byteOffset - module.byteOffset;
    if (id === codeSection) code = { from, to: from + section.length };
    return section;
  });
  return zstd.compress(splitModule(module, code), level);
}

/** Packs .tools/NAME.wasm as dist/NAME.bin. That takes seconds, so the last result is kept. */
export async function packModule(name) {
  const [module, packed] = [await readFile(`.tools/${name}.wasm`), `.tools/${name}.bin`];
  const sources = await Promise.all(steps.map((step) => readFile(step)));
  const hash = createHash("sha256").update(module).update(Buffer.concat(sources)).digest("hex");
  if (hash !== (await readFile(`${packed}.hash`, "utf8").catch(() => ""))) {
    await writeFile(packed, pack(trimModule(module)));
    await writeFile(`${packed}.hash`, hash);
  }
  await copyFile(packed, `dist/${name}.bin`);
}
