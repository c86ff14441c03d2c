import { availableParallelism, cpus, machine, totalmem, type } from "node:os";
import { compiler, NotInstalled, run } from "./programs";
import type { Site } from "./site";

function compilerVersion(): string {
  try {
    return run(compiler, ["--version"]).stdout.split("\n")[0] ?? compiler;
  } catch (error) {
    if (error instanceof NotInstalled) return "no C compiler";
    throw error;
  }
}

export function describeMachine(site: Site): string {
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  const hardware = [cpus()[0]?.model.trim(), `${availableParallelism()} cores`, memory, `${type()} ${machine()}`];
  const software = [
    `Chromium ${site.browser.version()}`,
    run("go", ["env", "GOVERSION"]).stdout.trim(),
    compilerVersion(),
  ];
  return `${hardware.join(", ")}.\n${software.join(", ")}.`;
}
