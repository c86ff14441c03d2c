// Makes the zip for a course platform: a lesson, and the offline copy of Saltus.
import { strFromU8, strToU8, type Zippable, zipSync } from "fflate";
import { escaped, launchFile, lessonFile, manifest } from "./manifest";
import { fetchRelease } from "./release";

function launchPage(title: string, folder: string): string {
  const policy = document.querySelector<HTMLMetaElement>('meta[http-equiv="Content-Security-Policy"]')?.content ?? "";
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${escaped(policy)}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta name="color-scheme" content="light dark">
    <title>${escaped(title)}</title>
    <link rel="icon" href="icon.svg">
    <link rel="stylesheet" href="${folder}/lesson.css">
    <script src="saltus-plot.js" defer></script>
    <script type="module" src="${folder}/launch.js"></script>
  </head>
  <body>
    <main>
      <p id="problem" role="alert"></p>
      <p id="standing"></p>
      <noscript>This lesson is solved in your browser, and needs JavaScript for that.</noscript>
      <div id="lesson"></div>
      <p id="unsent" class="unsaved" role="alert"></p>
    </main>
  </body>
</html>
`;
}

/** A package lacks the gallery's thumbnails, and a platform serves no page for a folder. See also ../../packaged.ts. */
function packagedPage(page: string): string {
  return page
    .replace("<html", "<html data-packaged")
    .replace("</head>", '<style>img[src$=".webp"]:not([src*="shelf/"]) { visibility: hidden }</style></head>')
    .replace(/\bhref="\.\/(?=["#])/g, 'href="index.html');
}

/** `progressed` hears the share of the files that have come. */
export async function makePackage(title: string, text: string, progressed: (share: number) => void): Promise<Blob> {
  const { folder, files } = await fetchRelease(progressed);
  files.set(launchFile, strToU8(launchPage(title, folder))).set(lessonFile, strToU8(text));
  const entries: Zippable = { "imsmanifest.xml": strToU8(manifest(title, [...files.keys()])) };
  for (const [path, bytes] of files) {
    const content = path.endsWith(".html") ? strToU8(packagedPage(strFromU8(bytes))) : bytes;
    entries[path] = [content, { level: /\.(gz|woff2|png)$/.test(path) ? 0 : 6 }];
  }
  return new Blob([zipSync(entries) as Uint8Array<ArrayBuffer>], { type: "application/zip" });
}
