/** More layers of encoding than mail and a course platform add between them. */
const mostLayers = 5;
const closers = ".,;:!?)]}>'\"*/»”’…";

/**
 * Undoes what happens to a link's fragment on its way through mail and course platforms. No value
 * in a link holds a percent sign, an ampersand or other closing punctuation than a formula's, so nothing is lost.
 * `elided` says that it ended in an ellipsis, as a link does that was shortened for display.
 */
export function mend(fragment: string): { text: string; elided: boolean } {
  let text = fragment;
  for (let layer = 0; layer < mostLayers; layer++) {
    text = text.replace(/(?:%[\da-f]{2})+/gi, decoded).replace(/&(?:amp|#0*38|#x0*26);/gi, "&");
  }
  text = text.replace(/^#+|[\r\n\u00ad\u200b]/g, "").replace(/&(?:gt|quot);/g, ">");
  let end = text.length;
  while (end > 0 && (closers.includes(text.charAt(end - 1)) || text.charAt(end - 1).trim() === "")) end--;
  const last = (): string => text.slice(0, end).split("&").at(-1) ?? "";
  // A formula keeps the brackets that close its own.
  while (text.charAt(end) === ")" && last().split("(").length > last().split(")").length) end++;
  return { text: text.slice(0, end), elided: /…|\.\.\./.test(text.slice(end)) };
}

function decoded(escapes: string): string {
  const bytes = Uint8Array.from(escapes.slice(1).split("%"), (digits) => Number.parseInt(digits, 16));
  return new TextDecoder().decode(bytes);
}
