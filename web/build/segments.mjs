// Go's linker leaves the zeros out of a module's data by cutting it into as many as 100,000
// segments. Zeros pack to nothing but those addresses do not, so a few segments are smaller.
import { leb, mapSections, Reader } from "./binary.mjs";

const dataSection = 11;
const dataCountSection = 12;
const constant = 0x41;
const end = 0x0b;

/** A page of memory that is never written takes no room. */
const blankPage = Buffer.alloc(4096);

function memoryFrom(section) {
  const reader = new Reader(section);
  const segments = Array.from({ length: reader.number() }, () => {
    reader.expect(0, constant);
    const address = reader.number();
    reader.expect(end);
    return { address, bytes: reader.take(reader.number()) };
  });
  const memory = Buffer.alloc(segments.reduce((most, { address, bytes }) => Math.max(most, address + bytes.length), 0));
  for (const { address, bytes } of segments) bytes.copy(memory, address);
  return memory;
}

function sectionFrom(memory) {
  const runs = [];
  for (let from = 0; from < memory.length; from += blankPage.length) {
    const page = memory.subarray(from, from + blankPage.length);
    if (page.equals(blankPage)) continue;
    if (runs.at(-1)?.to !== from) runs.push({ from });
    runs.at(-1).to = from + page.length;
  }
  const segments = runs.flatMap(({ from, to }) => [
    Buffer.from([0, constant, ...leb(from, true), end, ...leb(to - from)]),
    memory.subarray(from, to),
  ]);
  return Buffer.concat([Buffer.from(leb(runs.length)), ...segments]);
}

/** Returns the memory that a module starts with. */
export function startingMemory(module) {
  let memory = Buffer.alloc(0);
  mapSections(module, (id, section) => {
    if (id === dataCountSection) throw new Error("The module's code refers to its segments");
    if (id === dataSection) memory = memoryFrom(section);
    return section;
  });
  return memory;
}

/** Returns a module that starts with the given memory, from segments that only blank pages part. */
export function withMemory(module, memory) {
  return mapSections(module, (id, section) => (id === dataSection ? sectionFrom(memory) : section));
}
