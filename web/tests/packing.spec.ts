import { readdirSync, readFileSync } from "node:fs";
import { ZSTDDecoder } from "zstddec";
import { mapSections } from "../build/binary.mjs";
import { trimModule } from "../build/pack.mjs";
import { startingMemory } from "../build/segments.mjs";
import { splitModule } from "../build/streams.mjs";
import { joinModule } from "../src/packed/join";
import { expect, frames, test } from "./lab";

const release = readdirSync("dist").find((name) => name.startsWith("app-"));

test("the first module unpacks to the bytes that were packed", async () => {
  const decoder = new ZSTDDecoder();
  await decoder.init();
  const unpacked = joinModule(decoder.decode(readFileSync(`dist/${release}/first.bin`)));
  expect(trimModule(readFileSync(".tools/first.wasm")).equals(unpacked)).toBe(true);
});

test("any bytes come back from their streams, wherever the code ends", () => {
  const returning = [0x20, 1, 0x41, 8, 0x6b, 0x22, 1, 0x24, 0, 0x20, 1, 0x42];
  const likely = [returning, [0x0e], [0x0e, 2], [0x44], [0x20, 1], [0x29, 3], [0x80], [0], [1], [0xff], [0xc5]];
  let seed = 1;
  const below = (limit: number) => {
    seed = (seed * 48271) % 2147483647;
    return seed % limit;
  };
  for (let trial = 0; trial < 3000; trial++) {
    const pieces = Array.from({ length: below(40) }, () => likely[below(2 * likely.length)] ?? [below(256)]);
    const bytes = Buffer.from([7, ...pieces.flat(), 7]);
    const joined = joinModule(splitModule(bytes, { from: 1, to: bytes.length - 1 }));
    expect(Buffer.from(joined).toString("hex")).toBe(bytes.toString("hex"));
  }
});

test("a module that was cut short is reported", async ({ page }) => {
  const body = readFileSync(`dist/${release}/first.bin`).subarray(0, 100_000);
  await page.route("**/first.bin", (route) => route.fulfill({ body }));
  await page.goto("");
  await expect(page.locator("#notices")).toContainText("first.bin could not be unpacked");
  await expect(page.evaluate("saltus.solve({ study: 'models' })")).rejects.toThrow("could not be unpacked");
  // A rejection that nothing handles is reported in a later task.
  await frames(page, 2);
});

test("trimming takes away most of a module's data, which every worker would copy", () => {
  const original = readFileSync(".tools/first.wasm");
  let kept = Number.NaN;
  mapSections(trimModule(original), (id: number, section: Uint8Array) => {
    if (id === 11) kept = section.length;
    return section;
  });
  expect(kept).toBeLessThan(0.55 * startingMemory(original).length);
});
