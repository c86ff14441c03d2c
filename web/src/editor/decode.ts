/** Tells the encodings apart as core/internal/lang/decode.go does. What is not UTF-8 is taken for Western European. */
export function decode(bytes: Uint8Array): string {
  const zeros = (side: number): boolean =>
    bytes.filter((byte, index) => byte === 0 && index % 2 === side).length > bytes.length / 4;
  const mark = bytes.subarray(0, 2).join();
  if (mark === "255,254" || (mark !== "254,255" && zeros(1))) return new TextDecoder("utf-16le").decode(bytes);
  if (mark === "254,255" || zeros(0)) return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}
