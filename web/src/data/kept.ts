// Tables that are too large for a link. The link has a key in their place, so that Back and a reload find them here.
import { hashOf } from "../hash";
import { fitsInLink } from "./table";

const mark = "kept.";
const entry = "saltus.tables";
/** Older tables leave the storage beyond this many characters, so that there is room for drafts. */
const room = 1_200_000;

const met = new Map<string, string>();

/** What stands for a table in a link. */
export function toLink(data: string): string {
  if (fitsInLink(data)) return encodeURIComponent(data);
  const known = [...met].find(([, table]) => table === data)?.[0];
  if (known) return known;
  const key = `${mark}${data.length.toString(36)}-${hashOf(data).toString(36)}`;
  met.set(key, data);
  let size = 0;
  const newest = Object.entries({ [key]: data, ...stored() }).filter(([, table], index) => {
    size += table.length;
    return index === 0 || size <= room;
  });
  try {
    localStorage.setItem(entry, JSON.stringify(Object.fromEntries(newest)));
  } catch {
    // It lasts as long as the page, and a reload says that it is gone.
  }
  return key;
}

/** The table that a link's text stands for, unless that is in another browser. */
export function fromLink(text: string): string | undefined {
  return text.startsWith(mark) ? (met.get(text) ?? stored()[text]) : text;
}

function stored(): Record<string, string> {
  try {
    const entries = Object.entries(JSON.parse(localStorage.getItem(entry) ?? "{}"));
    return Object.fromEntries(entries.filter((pair): pair is [string, string] => typeof pair[1] === "string"));
  } catch {
    return {};
  }
}
