// Builds the command for each platform named, such as linux/amd64, and zips it with its licence notices.
import { execFileSync } from "node:child_process";
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { zipSync } from "fflate";
import { commandNotices, noticesFile } from "./build/notices.mjs";

const [folder, ...platforms] = process.argv.slice(2);

/** A zip holds Unix permissions in the upper half of a file's attributes. */
const executable = { os: 3, attrs: 0o100755 << 16 };

await mkdir(folder, { recursive: true });
for (const platform of platforms) {
  const [GOOS, GOARCH] = platform.split("/");
  const target = { GOOS, GOARCH, CGO_ENABLED: "0" };
  const name = GOOS === "windows" ? "saltus.exe" : "saltus";
  const built = `.tools/command/${GOOS}-${GOARCH}/${name}`;
  execFileSync("go", ["build", "-trimpath", "-ldflags=-s -w", "-o", built, "./core/cmd/saltus"], {
    env: { ...process.env, ...target },
    stdio: "inherit",
  });
  const entries = {
    [name]: [await readFile(built), executable],
    [noticesFile]: Buffer.from(await commandNotices(target)),
  };
  await writeFile(`${folder}/saltus-${GOOS === "darwin" ? "macos" : GOOS}-${GOARCH}.zip`, zipSync(entries));
}
