// Gathers the files of the release that this page belongs to.
import { download } from "../../download";

export interface Release {
  /** The folder that is named after the release. */
  folder: string;
  /** By path from the site's root. */
  files: Map<string, Uint8Array>;
}

/** Fetches all that the offline copy keeps. `progressed` hears the share of the files that have come. */
export async function fetchRelease(progressed: (share: number) => void): Promise<Release> {
  const listed: { folder: string; files: string[] } = JSON.parse(await (await download("release.json")).text());
  let count = 0;
  const entries = listed.files.map(async (path): Promise<[string, Uint8Array]> => {
    const file = await download(`../${path}`);
    if (path.endsWith(".html") && !(await file.text()).includes(listed.folder))
      throw new Error("Saltus was updated while this page was open. Reload the page, and try again.");
    const bytes = new Uint8Array(await file.arrayBuffer());
    progressed(++count / listed.files.length);
    return [path, bytes];
  });
  return { folder: listed.folder, files: new Map(await Promise.all(entries)) };
}
