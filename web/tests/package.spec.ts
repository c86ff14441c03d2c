import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { expect, openAsSvg, test } from "./lab";

test("the page links to the notices of what it bundles", async ({ page }) => {
  await openAsSvg(page, "#view=series");
  await page.getByRole("link", { name: "Licence notices" }).click();
  await expect(page.locator("body")).toContainText("gonum.org/v1/gonum");
});

test("the packaged command runs, and carries its notices", () => {
  const folder = test.info().outputPath();
  const platform = execFileSync("go", ["env", "GOOS", "GOARCH"], { encoding: "utf8" }).trim().split(/\s+/).join("/");
  execFileSync("node", ["web/package-command.mjs", folder, platform]);
  const [zip = ""] = readdirSync(folder);
  const { "THIRD-PARTY-NOTICES.txt": notices = [], ...programs } = unzipSync(readFileSync(join(folder, zip)));
  for (const name of ["The Go Authors", "gonum.org/v1/gonum", "tetratelabs/wazero", "alecthomas/kong"])
    expect(Buffer.from(notices).toString()).toContain(name);
  const [[name, bytes] = ["", new Uint8Array()]] = Object.entries(programs);
  writeFileSync(join(folder, name), bytes, { mode: 0o755 });
  expect(execFileSync(join(folder, name), ["--version"], { encoding: "utf8" })).toMatch(/^saltus /);
});
