// Go's linker leaves the zeros out of a module's data by cutting it into as many as 100,000
// segments. Gzip packs zeros to nothing but cannot pack those addresses, so one segment is smaller.

const dataSection = 11;
const dataCountSection = 12;
const constant = 0x41;
const end = 0x0b;

class Reader {
  at = 0;

  constructor(bytes) {
    this.bytes = bytes;
  }

  /** Reads LEB128. Addresses are signed, but never negative. */
  number() {
    for (let value = 0, weight = 1; ; weight *= 128) {
      const byte = this.take(1)[0];
      value += (byte & 127) * weight;
      if (byte < 128) return value;
    }
  }

  take(count) {
    this.at += count;
    if (this.at > this.bytes.length) throw new Error("The module ends early");
    return this.bytes.subarray(this.at - count, this.at);
  }

  expect(...bytes) {
    if (!this.take(bytes.length).equals(Buffer.from(bytes))) throw new Error("The module is not laid out as Go's are");
  }
}

/** Five bytes of LEB128, which read the same signed or unsigned. */
function padded(value) {
  return [0, 7, 14, 21, 28].map((shift) => ((value >> shift) & 127) | (shift < 28 ? 128 : 0));
}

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
  return Buffer.concat([Buffer.from([1, 0, constant, 0, end, ...padded(memory.length)]), memory]);
}

/** Returns a module that starts with the same memory, from a single data segment. `edit` may change that memory. */
export function joinDataSegments(module, edit) {
  const reader = new Reader(module);
  const parts = [reader.take(8)];
  while (reader.at < module.length) {
    const id = reader.number();
    if (id === dataCountSection) throw new Error("The module's code refers to its segments");
    const section = reader.take(reader.number());
    const content = id === dataSection ? joined(section, edit) : section;
    parts.push(Buffer.from([id, ...padded(content.length)]), content);
  }
  return Buffer.concat(parts);
}
