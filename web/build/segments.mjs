// Go's linker leaves the zeros out of a module's data by cutting it into as many as 100,000
// segments. Zeros pack to nothing but those addresses do not, so one segment is smaller.
import { leb, mapSections, Reader } from "./binary.mjs";

const dataSection = 11;
const dataCountSection = 12;
const constant = 0x41;
const end = 0x0b;

function joined(section, edit) {
  const reader = new Reader(section);
  const segments = Array.from({ length: reader.number() }, () => {
    reader.expect(0, constant);
    const address = reader.number();
    reader.expect(end);
    return { address, bytes: reader.take(reader.number()) };
  });
  const memory = Buffer.alloc(segments.reduce((most, { address, bytes }) => Math.max(most, address + bytes.length), 0));
  for (const { address, bytes } of segments) bytes.copy(memory, address);
  edit?.(memory);
  return Buffer.concat([Buffer.from([1, 0, constant, 0, end, ...leb(memory.length)]), memory]);
}

/** Returns a module that starts with the same memory, from a single data segment. `edit` may change that memory. */
export function joinDataSegments(module, edit) {
  return mapSections(module, (id, section) => {
    if (id === dataCountSection) throw new Error("The module's code refers to its segments");
    return id === dataSection ? joined(section, edit) : section;
  });
}
