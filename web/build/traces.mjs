// Go keeps the names, files and lines of all functions for its stack traces, even in a stripped module.
// They are a tenth of a module, which can do without: its faults recur in the command, and under Node.
// The layout is that of pcHeader and _func in Go's runtime, where an offset of 0 means that there is no table.

const signature = Buffer.from([0xf1, 0xff, 0xff, 0xff, 0, 0, 1, 8]);
const header = { functions: 8, names: 32, units: 40, tables: 56, records: 64 };
const record = { name: 4, stack: 16, file: 20, line: 24, dataCount: 28, unit: 32, firstLine: 36, data: 44 };

/** The runtime goes by these names, to tell its own goroutines and the stubs of reflection. */
const neededName = /^(runtime\.|reflect\.(makeFuncStub|methodValueCall)$)/;

/** A table is pairs of varints, up to a zero in the place of a later pair. */
function tableAt(tables, start) {
  let end = start;
  do {
    while (tables[end++] >= 128);
    while (tables[end++] >= 128);
  } while (tables[end]);
  return tables.subarray(start, end + 1);
}

function nameAt(names, start) {
  return names.subarray(start, names.indexOf(0, start) + 1);
}

/** Empties a region, and returns what puts one of its pieces back and gives the new offset. */
function repack(region, pieceAt) {
  const [old, places] = [Buffer.from(region), new Map([[0, 0]])];
  region.fill(0);
  let end = 1;
  return (offset, keeps = () => true) => {
    if (places.has(offset)) return places.get(offset);
    const piece = pieceAt(old, offset);
    if (!keeps(piece)) return 0;
    places.set(offset, end);
    end += piece.copy(region, end);
    return places.get(offset);
  };
}

/** Where a module's memory has its table of functions, and their names, and how many there are. */
export function functionTable(memory) {
  const base = memory.indexOf(signature);
  if (base < 0 || base !== memory.lastIndexOf(signature)) throw new Error("The module is not laid out as Go's are");
  const word = (field) => Number(memory.readBigUInt64LE(base + header[field]));
  return { base, names: base + word("names"), count: word("functions") };
}

/** Erases from a module's memory what only stack traces read. Nothing moves that the code refers to. */
export function eraseTraces(memory) {
  const { base, count } = functionTable(memory);
  const word = (field) => Number(memory.readBigUInt64LE(base + header[field]));
  const region = (from, to) => memory.subarray(base + word(from), to && base + word(to));
  const records = region("records");
  const keepName = repack(region("names", "units"), nameAt);
  const keepTable = repack(region("tables", "records"), tableAt);
  region("units", "tables").fill(0);
  for (let index = 0; index < count; index++) {
    const own = records.subarray(records.readUInt32LE(8 * index + 4));
    const change = (field, to) => own.writeUInt32LE(to(own.readUInt32LE(field)), field);
    change(record.name, (offset) => keepName(offset, (name) => neededName.test(name.subarray(0, -1).toString())));
    for (const field of [record.file, record.line, record.unit, record.firstLine]) change(field, () => 0);
    change(record.stack, keepTable);
    for (let i = 0; i < own.readUInt32LE(record.dataCount); i++) change(record.data + 4 * i, keepTable);
  }
}
