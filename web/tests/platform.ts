// A course platform for tests: it serves an unzipped package, and keeps what scorm-again commits.
import { readFileSync } from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname } from "node:path";
import { text } from "node:stream/consumers";

export interface Cmi {
  core: Partial<Record<"student_id" | "lesson_status" | "lesson_mode" | "credit" | "exit" | "session_time", string>> & {
    score?: Record<string, string>;
  };
  suspend_data?: string;
  student_data?: { mastery_score: string };
}

export interface Platform {
  address: string;
  /** The address of the package's first page. */
  launch: string;
  /** As the last commit left it. The next visit starts from this. */
  record: Cmi;
  /** The headers with which the modules are served. */
  packedAs: Record<string, string>;
  refusesCommits: boolean;
  /** What was asked for, and is not in the package. */
  missing: string[];
  close(): void;
}

const folder = "/plugin file.php/7/content/";
const types: Record<string, string> = {
  ".html": "text/html",
  ".js": "application/x-javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".txt": "text/plain; charset=iso-8859-1",
};

/** The lesson is two frames deep, or in a window that the button opens. */
function player({ record, launch }: Platform, popup: boolean): string {
  const frame = `<iframe title='Lesson' src='${launch}' style='width: 100%; height: 94vh; border: 0'></iframe>`;
  const outer = `<iframe title="Player" srcdoc="<body style='margin: 0'>${frame}" style="width: 100%; height: 96vh; border: 0"></iframe>`;
  return `<!doctype html><meta name="viewport" content="width=device-width"><link rel="icon" href="data:,">
<body style="margin: 0"><script src="/scorm12.js"></script><script>
  window.API = new Scorm12API({ lmsCommitUrl: "/commit", logLevel: 5 });
  API.loadFromJSON(${JSON.stringify(record)}, "cmi");
  window.refused = [];
  const set = API.LMSSetValue.bind(API);
  API.LMSSetValue = (name, value) => {
    const taken = set(name, value);
    if (taken !== "true") refused.push(name + "=" + value);
    return taken;
  };
</script>${popup ? `<button onclick="window.open('${launch}')">Enter</button>` : outer}`;
}

export async function startPlatform(files: Record<string, Uint8Array>, firstPage: string): Promise<Platform> {
  const commit = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    const { core, suspend_data }: Cmi = JSON.parse(await text(request)).cmi;
    const taken = !platform.refusesCommits;
    if (taken) platform.record = { ...platform.record, core, suspend_data };
    response.end(JSON.stringify({ result: taken, errorCode: taken ? 0 : 101 }));
  };
  const serve = (path: string, response: ServerResponse): void => {
    const body = path.startsWith(folder) ? files[path.slice(folder.length)] : undefined;
    const type = { "Content-Type": types[extname(path)] ?? "application/octet-stream" };
    if (body) response.writeHead(200, path.endsWith(".bin") ? platform.packedAs : type).end(body);
    else response.writeHead(404).end(void platform.missing.push(path));
  };
  const server = createServer((request, response) => {
    const path = decodeURI(request.url ?? "");
    if (path === "/commit") void commit(request, response);
    else if (path === "/scorm12.js") response.end(readFileSync("node_modules/scorm-again/dist/scorm12.min.js"));
    else if (path === "/" || path === "/popup")
      response.writeHead(200, { "Content-Type": "text/html" }).end(player(platform, path === "/popup"));
    else serve(path, response);
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const address = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const platform: Platform = {
    address,
    launch: address + encodeURI(folder + firstPage),
    record: { core: { student_id: "s-1001" } },
    packedAs: { "Content-Type": "text/plain" },
    refusesCommits: false,
    missing: [],
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
  return platform;
}
