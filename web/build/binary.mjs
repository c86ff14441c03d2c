// Reading and writing WebAssembly's binary format, as far as Go's modules use it.

export const codeSection = 10;

export class Reader {
  at = 0;

  constructor(bytes) {
    this.bytes = bytes;
  }

  get done() {
    return this.at === this.bytes.length;
  }

  byte() {
    if (this.done) throw new Error("The module ends early");
    return this.bytes[this.at++];
  }

  /** Reads LEB128. A signed number is only right if it is not negative. */
  number() {
    for (let value = 0, weight = 1; ; weight *= 128) {
      const byte = this.byte();
      value += (byte & 127) * weight;
      if (byte < 128) return value;
    }
  }

  take(count) {
    this.at += count;
    if (this.at > this.bytes.length) throw new Error("The module ends early");
    return this.bytes.subarray(this.at - count, this.at);
  }

  /** Passes over the given bytes if they come next, and tells whether they did. */
  skip(...bytes) {
    const found = bytes.every((byte, i) => this.bytes[this.at + i] === byte);
    if (found) this.at += bytes.length;
    return found;
  }

  expect(...bytes) {
    if (!this.skip(...bytes)) throw new Error("The module is not laid out as Go's are");
  }
}

/** The bytes of LEB128 for a number that is not negative. */
export function leb(value, signed = false) {
  return value < (signed ? 64 : 128) ? [value] : [(value & 127) | 128, ...leb(value >>> 7, signed)];
}

/** Returns a module with each section replaced by what `rewrite(id, content)` gives. */
export function mapSections(module, rewrite) {
  const reader = new Reader(module);
  const parts = [reader.take(8)];
  while (!reader.done) {
    const id = reader.number();
    const content = rewrite(id, reader.take(reader.number()));
    parts.push(Buffer.from([id, ...leb(content.length)]), content);
  }
  return Buffer.concat(parts);
}
