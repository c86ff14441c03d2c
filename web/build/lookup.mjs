// Go's runtime finds the function of an address in a table with a bucket for every 4096 addresses. In WebAssembly
// each function has 65,536, and only its first bucket is read. The other fifteen are two fifths of a module's data,
// which every worker copies. The layout is that of moduledata and findfunc in Go's runtime.
import { codeSection, mapSections } from "./binary.mjs";
import { functionTable } from "./traces.mjs";

const bucketsField = 152;
const [bucketSize, bucketsPerFunction] = [20, 16];

/** findfunc shifts a function's index left by 16, and that right by 12 for the bucket, keeping the remainder. */
const indexing = /421086(?:..){20,40}42(0c)88(?:..){2,40}42ff1f83/dg;

/** Returns where the module's code has that 12, if in one place only. */
function shiftIn(module) {
  let places = [];
  mapSections(module, (id, section) => {
    const from = section.byteOffset - module.byteOffset;
    if (id === codeSection)
      places = [...section.toString("hex").matchAll(indexing)].map(({ indices }) => from + indices[1][0] / 2);
    return section;
  });
  return places.length === 1 && Number.isInteger(places[0]) ? places[0] : undefined;
}

/** Returns the buckets, if each function's first one names it. */
function bucketsIn(memory) {
  const { base, names, count } = functionTable(memory);
  const pointers = Buffer.from(new BigUint64Array([BigInt(base), BigInt(names)]).buffer);
  const start = memory.indexOf(pointers);
  if (start < 0) return undefined;
  const from = Number(memory.readBigUInt64LE(start + bucketsField));
  const stride = bucketSize * bucketsPerFunction;
  const table = memory.subarray(from, from + stride * (count - 1) + bucketSize);
  const firsts = Array.from({ length: count }, (_, index) => table.subarray(stride * index).subarray(0, bucketSize));
  const named = firsts.every(
    (first, index) => first.length === bucketSize && first.readUInt32LE() + first[4] === index,
  );
  return named ? { table, firsts } : undefined;
}

/** Leaves one bucket for each function, changing the code and the memory in place. Another layout stays as it is. */
export function shrinkLookup(module, memory) {
  const [shift, buckets] = [shiftIn(module), bucketsIn(memory)];
  if (shift === undefined || !buckets) return;
  const kept = Buffer.concat(buckets.firsts);
  kept.copy(buckets.table.fill(0));
  module[shift] = 16;
}
