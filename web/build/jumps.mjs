// Go compiles a function into pieces behind one table, so that a goroutine can resume in any. Every jump goes
// through that table too: it sets the local `pc` and returns to the top. Here a jump forward becomes a plain branch,
// and the table keeps only the pieces that are resumed or jumped back to. The code is then faster, and packs tighter.
import { codeSection, leb, mapSections, Reader } from "./binary.mjs";

const [block, loop, when, end, br, brIf, brTable] = [0x02, 0x03, 0x04, 0x0b, 0x0c, 0x0d, 0x0e];
const [localGet, localSet, globalGet, constant] = [0x20, 0x21, 0x23, 0x41];
const [empty, pc] = [0x40, 0];

/** How many numbers follow each plain instruction, by ranges of opcodes. */
const operandCounts = [
  [0x00, 0x01, 0],
  [0x05, 0x05, 0],
  [0x0f, 0x0f, 0],
  [0x10, 0x10, 1],
  [0x11, 0x11, 2],
  [0x1a, 0x1b, 0],
  [0x20, 0x24, 1],
  [0x28, 0x3e, 2],
  [0x3f, 0x42, 1],
  [0x45, 0xc4, 0],
];
const operands = Array.from(
  { length: 256 },
  (_, op) => operandCounts.find(([low, high]) => op >= low && op <= high)?.[2],
);

function skipOperands(reader, op) {
  const [float32, float64, prefix, copy, fill] = [0x43, 0x44, 0xfc, 10, 11];
  if (op === float32 || op === float64) reader.take(op === float32 ? 4 : 8);
  else if (op === prefix) reader.take({ [copy]: 2, [fill]: 1 }[reader.number()] ?? 0);
  else if (operands[op] === undefined) throw new Error(`The module has an instruction that Go's do not: ${op}`);
  for (let left = operands[op]; left > 0; left--) reader.number();
}

/** Reads `pc = N; br`, alone or as the whole of an `if`. If neither comes next it reads nothing. */
function readJump(reader) {
  const start = reader.at;
  const guarded = reader.skip(when, empty);
  const address = reader.skip(constant) ? reader.number() : undefined;
  if (address !== undefined && reader.skip(localSet, pc, br)) {
    reader.number();
    if (!guarded || reader.skip(end)) return { op: guarded ? brIf : br, address };
  }
  reader.at = start;
}

/**
 * Returns a piece as runs of bytes, jumps to an `address`, and branches that unwind the stack. Those know their
 * `depth` within the piece.
 */
function readPiece(reader) {
  const parts = [];
  for (let depth = 0, from = reader.at; ; ) {
    const start = reader.at;
    let part = readJump(reader);
    const op = part ? undefined : reader.byte();
    if (op === end && depth === 0) return [...parts, reader.bytes.subarray(from, start)];
    if (op === end) depth--;
    else if (op === block || op === loop || op === when) depth += Number(reader.skip(empty));
    else if (op === br || op === brIf) part = reader.number() < depth ? undefined : { op, unwinds: true };
    else if (!part) skipOperands(reader, op);
    if (part) {
      parts.push(reader.bytes.subarray(from, start), { ...part, depth });
      from = reader.at;
    }
  }
}

/** Returns nothing for a function without jumps. `table` gives the piece at each address. */
function readFunction(body) {
  const reader = new Reader(body);
  for (let numbers = 2 * reader.number(); numbers > 0; numbers--) reader.number();
  reader.skip(globalGet, 0, localSet, 1);
  const unwinds = reader.skip(block, empty, loop, empty);
  if (!unwinds && !reader.skip(loop, empty)) return;
  const head = body.subarray(0, reader.at - 2);
  let count = 0;
  while (reader.skip(block, empty)) count++;
  if (!reader.skip(localGet, pc, brTable)) return;
  const table = Array.from({ length: reader.number() + 1 }, () => reader.number());
  reader.expect(end);
  const pieces = Array.from({ length: count }, () => readPiece(reader));
  for (const part of pieces.flat()) {
    if (part.address !== undefined) part.to = table[Math.min(part.address, table.length - 1)];
  }
  return { head, table, pieces, tail: body.subarray(reader.at) };
}

/** Finds the pieces that the table must reach, and numbers those that anything must. */
function plan(pieces) {
  const [entered, targets] = [new Set([0]), new Set()];
  let loops = false;
  for (const [i, parts] of pieces.entries()) {
    for (const { to, unwinds, depth } of parts) {
      // A goroutine resumes after a call, or before one that runs deferred functions. A call within an `if`
      // panics, or grows the stack and resumes at the start.
      if (unwinds && depth === 0) entered.add(i).add(i + 1);
      if (to !== undefined) (to > i ? targets : entered).add(to);
      loops ||= to <= i;
    }
  }
  let count = 0;
  const labels = pieces.map((_, i) => (entered.has(i) || targets.has(i) ? count++ : count - 1));
  return { entered, labels, count, loops };
}

function dispatch(table, { entered, labels }) {
  if (entered.size === 1) return [];
  const rows = [];
  for (const piece of table) rows.push(entered.has(piece) ? labels[piece] : rows.at(-1));
  while (rows.length > 1 && rows.at(-2) === rows.at(-1)) rows.pop();
  return [localGet, pc, brTable, ...leb(rows.length - 1), ...rows.flatMap((row) => leb(row))];
}

function writeFunction({ head, table, pieces, tail }) {
  const planned = plan(pieces);
  const { labels, count, loops } = planned;
  const code = [head, loops ? [loop, empty] : [], Array(count).fill([block, empty]).flat(), dispatch(table, planned)];
  for (const [i, parts] of pieces.entries()) {
    if (labels[i] !== labels[i - 1]) code.push([end]);
    const open = count - 1 - labels[i];
    for (const part of parts) {
      if (part instanceof Uint8Array) code.push(part);
      else if (part.unwinds) code.push([part.op, ...leb(part.depth + open + Number(loops))]);
      else if (part.to > i) code.push([part.op, ...leb(part.depth + labels[part.to] - labels[i] - 1)]);
      else code.push([constant, ...leb(part.address, true), localSet, pc, part.op, ...leb(part.depth + open)]);
    }
  }
  code.push(loops ? [end] : [], tail);
  return Buffer.concat(code.map((bytes) => (bytes instanceof Uint8Array ? bytes : Buffer.from(bytes))));
}

/** Returns a module that does the same as one of Go's, with plain branches for its jumps forward. */
export function straightenJumps(module) {
  return mapSections(module, (id, section) => {
    if (id !== codeSection) return section;
    const reader = new Reader(section);
    const parts = [Buffer.from(leb(reader.number()))];
    while (!reader.done) {
      const body = reader.take(reader.number());
      const read = readFunction(body);
      const written = read ? writeFunction(read) : body;
      parts.push(Buffer.from(leb(written.length)), written);
    }
    return Buffer.concat(parts);
  });
}
