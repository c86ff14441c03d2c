// Code packs a quarter tighter when numbers of one kind lie together. So the instructions that Go uses most become
// tokens of one byte, and their operands go to streams of their own. Any bytes come back unchanged, and
// web/src/packed/join.ts says how.
import { leb, Reader } from "./binary.mjs";

/** Bytes from here on are no opcodes of Go's, and stand for tokens. The last escapes the others. */
const [firstToken, escaping] = [0xc5, 0xff];

const stackPointer = [0x20, 1];
const afterCall = [0x23, 0, 0x21, 1];
const numbers = (stream, ...prefixes) => prefixes.map((prefix) => ({ prefix, stream, operand: "number" }));
const tokens = [
  {
    prefix: [...stackPointer, 0x41, 8, 0x6b, 0x22, 1, 0x24, 0, ...stackPointer, 0x42],
    stream: "returns",
    operand: "address",
  },
  { prefix: [0x0e], stream: "tables", operand: "table" },
  { prefix: [0x44], stream: "floats", operand: "float" },
  ...[afterCall, [0x02, 0x40], [0x04, 0x40]].map((prefix) => ({ prefix, stream: "tokens", operand: "none" })),
  ...numbers("tokens", [0x20], [0x21], [0x22], [0x23], [0x24]),
  ...numbers("calls", [0x10], [0x37, 3, 0, 0x41, 0, 0x10]),
  ...numbers("branches", [0x0c], [0x0d]),
  ...numbers("unwinding", [...afterCall, 0x0d]),
  ...numbers("short constants", [0x41]),
  ...numbers("long constants", [0x42]),
  ...numbers("stack loads", [...stackPointer, 0x29, 3]),
  ...numbers("stack addresses", [...stackPointer, 0xad, 0x42]),
  ...numbers("loads", [0x29, 3], [0x2b, 3]),
  ...numbers("stores", [0x37, 3], [0x39, 3]),
  ...numbers("narrow offsets", [0x31, 0], [0x3c, 0], [0x35, 2], [0x34, 2], [0x3e, 2], [0x28, 2]),
].sort((one, other) => other.prefix.length - one.prefix.length);

/** Reads a number if `leb` would write it just so. */
function readCanonical(reader, signed) {
  const start = reader.at;
  const value = reader.number();
  const written = value < 2 ** 31 ? leb(value, signed) : [];
  return reader.bytes.subarray(start, reader.at).equals(Buffer.from(written)) ? value : undefined;
}

/** Each reads an operand, and returns its bytes for the stream, or nothing if it cannot stand for it. */
const encoders = {
  none: () => [],
  float: (reader) => reader.take(8),
  number(reader) {
    const start = reader.at;
    reader.number();
    return reader.bytes.subarray(start, reader.at);
  },
  address(reader, stream) {
    const [last, next] = [stream.last, readCanonical(reader, true)];
    if (!(next > last)) return;
    stream.last = next;
    const functions = (next >> 16) - (last >> 16);
    return functions === 0 ? leb(next - last) : [0, ...leb(functions), ...leb(next & 0xffff)];
  },
  table(reader) {
    const count = readCanonical(reader);
    if (count === undefined) return;
    const bytes = leb(count);
    for (let row = 0, last = 0; row <= count; row++) {
      const next = readCanonical(reader);
      if (!(next >= last)) return;
      bytes.push(...leb(next - last));
      last = next;
    }
    return bytes;
  },
};

class Stream {
  length = 0;
  last = 0;

  constructor(room) {
    this.bytes = Buffer.allocUnsafe(room);
  }

  put(bytes) {
    for (const byte of bytes) this.bytes[this.length++] = byte;
  }
}

/** Returns the streams of some code, by name. */
function split(code) {
  const streams = new Map(
    ["tokens", ...tokens.map(({ stream }) => stream)].map((name) => [name, new Stream(2 * code.length)]),
  );
  const main = streams.get("tokens");
  const byFirstByte = Array.from({ length: 256 }, (_, byte) => tokens.filter(({ prefix }) => prefix[0] === byte));
  // The padding ends any operand, and one that reaches into it is refused.
  const reader = new Reader(Buffer.concat([code, Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 1, 0])]));
  const write = (token) => {
    const [start, stream] = [reader.at, streams.get(token.stream)];
    const operand = reader.skip(...token.prefix) && encoders[token.operand](reader, stream);
    if (!operand || reader.at > code.length) {
      reader.at = start;
      return false;
    }
    main.put([firstToken + tokens.indexOf(token)]);
    stream.put(operand);
    return true;
  };
  while (reader.at < code.length) {
    if (byFirstByte[code[reader.at]].some(write)) continue;
    const byte = reader.byte();
    main.put(byte < firstToken ? [byte] : [escaping, byte]);
  }
  return streams;
}

/** Returns a module in parts: a line of JSON, and then its streams. `code` is the place of its instructions. */
export function splitModule(module, code) {
  const streams = split(module.subarray(code.from, code.to));
  const names = [...streams.keys()];
  const parts = [
    ...[...streams.values()].map(({ bytes, length }) => bytes.subarray(0, length)),
    module.subarray(0, code.from),
    module.subarray(code.to),
  ];
  const layout = {
    size: module.length,
    lengths: parts.map(({ length }) => length),
    firstToken,
    tokens: tokens.map((token) => ({ ...token, stream: names.indexOf(token.stream) })),
  };
  return Buffer.concat([Buffer.from(`${JSON.stringify(layout)}\n`), ...parts]);
}
