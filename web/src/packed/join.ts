// Puts a module together from the streams that web/build/streams.mjs has split it into.

interface Token {
  prefix: number[];
  stream: number;
  operand: keyof typeof decoders;
}

interface Layout {
  size: number;
  /** Those of the streams, of which the first has the tokens, and then of what precedes and follows the code. */
  lengths: number[];
  firstToken: number;
  tokens: Token[];
}

/** A place in some bytes, for reading or writing. */
class Cursor {
  at = 0;
  /** The latest return address. */
  last = 0;

  constructor(readonly bytes: Uint8Array) {}

  read(): number {
    return this.bytes[this.at++] ?? 0;
  }

  write(byte: number): void {
    this.bytes[this.at++] = byte;
  }

  readNumber(): number {
    for (let value = 0, shift = 0; ; shift += 7) {
      const byte = this.read();
      value |= (byte & 127) << shift;
      if (byte < 128) return value;
    }
  }

  /** LEB128 ends on a byte below 128, or below 64 if it has a sign. */
  writeNumber(value: number, limit = 128): void {
    let rest = value;
    for (; rest >= limit; rest >>>= 7) this.write(rest | 128);
    this.write(rest);
  }
}

const decoders = {
  none(): void {},
  float(from: Cursor, to: Cursor): void {
    for (let i = 0; i < 8; i++) to.write(from.read());
  },
  number(from: Cursor, to: Cursor): void {
    for (let byte = 128; byte >= 128; to.write(byte)) byte = from.read();
  },
  /** A step from the last address, or 0, a step in functions, and the place within that one. */
  address(from: Cursor, to: Cursor): void {
    const step = from.readNumber();
    from.last = step > 0 ? from.last + step : (((from.last >> 16) + from.readNumber()) << 16) + from.readNumber();
    to.writeNumber(from.last, 64);
  },
  /** The number of rows less one, and the steps between them. */
  table(from: Cursor, to: Cursor): void {
    const count = from.readNumber();
    to.writeNumber(count);
    for (let row = 0, value = 0; row <= count; row++) {
      value += from.readNumber();
      to.writeNumber(value);
    }
  },
};

function writeCode({ firstToken, tokens }: Layout, streams: Cursor[], to: Cursor): void {
  const [main = to] = streams;
  const expansions = tokens.map(({ prefix, stream, operand }) => ({
    prefix,
    from: streams[stream] ?? main,
    decode: decoders[operand],
  }));
  while (main.at < main.bytes.length) {
    const byte = main.read();
    if (byte < firstToken) {
      to.write(byte);
      continue;
    }
    const token = expansions[byte - firstToken];
    // A byte that is no token escapes the next.
    if (!token) to.write(main.read());
    else {
      for (const fixed of token.prefix) to.write(fixed);
      token.decode(token.from, to);
    }
  }
}

export function joinModule(split: Uint8Array): Uint8Array<ArrayBuffer> {
  let end = split.indexOf(10) + 1;
  const layout: Layout = JSON.parse(new TextDecoder().decode(split.subarray(0, end)));
  const parts = layout.lengths.map((length) => {
    end += length;
    return split.subarray(end - length, end);
  });
  const [head = [], tail = []] = parts.splice(-2);
  const module = new Uint8Array(layout.size);
  const to = new Cursor(module);
  module.set(head);
  to.at = head.length;
  writeCode(
    layout,
    parts.map((part) => new Cursor(part)),
    to,
  );
  module.set(tail, to.at);
  return module;
}
