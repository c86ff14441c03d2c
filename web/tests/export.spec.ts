import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { delimiter, resolve } from "node:path";
import type { Locator, Page } from "@playwright/test";
import sharp from "sharp";
import { expect, linkTo, openAsSvg, plot, test } from "./lab";

const bin = resolve(".tools/bin");
test.beforeAll(() => void execFileSync("go", ["build", "-buildvcs=false", "-o", `${bin}/saltus`, "./core/cmd/saltus"]));

function shell(command: string): string {
  const env = { ...process.env, PATH: `${bin}${delimiter}${process.env.PATH}` };
  return execFileSync("sh", ["-ec", command], { env, encoding: "utf8", stdio: "pipe", maxBuffer: 1 << 28 });
}

async function openExport(page: Page, view: string): Promise<Locator> {
  await page
    .locator(`figure[data-view="${view}"]`)
    .getByRole("button", { name: /^Export/ })
    .click();
  await expect(page.getByRole("dialog").getByRole("img")).toBeVisible();
  return page.getByRole("dialog");
}

async function saved(dialog: Locator, format: string): Promise<Buffer> {
  const download = dialog.page().waitForEvent("download");
  await dialog.getByRole("button", { name: format }).click();
  return readFile(await (await download).path());
}

function text(dialog: Locator, name: string): Promise<string> {
  return dialog.getByRole("textbox", { name }).inputValue();
}

function parse(csv: string): Record<string, string>[] {
  const cells = (line: string): string[] => line.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/);
  const [header = [], ...rows] = csv.trimEnd().split("\n").map(cells);
  const body = rows.filter((row) => String(row) !== String(header));
  return body.map((row) => Object.fromEntries(header.map((name, index) => [name, row[index] ?? ""])));
}

/** The last digits of a branch and its points depend on the processor. */
function linesOf(csv: string): string[] {
  const rounded = (line: string): string => line.replace(/\d+\.\d+/g, (digits) => Number(digits).toPrecision(6));
  return csv.split("\n").map((line) => (/,(branch |bifurcation,)/.test(line) ? rounded(line) : line));
}

const links = [
  "view=phase&set=q:1.3&init=x:0.03,y:0.2&init=x:0.06,y:0.1&until=20&vs=q:3,y:0.3&vs=baek2012-calendar,shared",
  "view=phase,orbits&set=q:10&order=1&until=20&show=equilibria,tangency&zoom=phase.x:0.02..0.12,phase.y:0..2",
  "view=phase&model=lorenz&until=2&turn=-40,15",
  "view=series&model=lorenz&set=rho:27&init=x:-12&start=-1&until=3&zoom=series.t:0..1",
  "view=diagram&param=q&from=14&to=2&points=13&keep=20&under=rate&show=branches&max-order=2&log=diagram",
  "view=chart&cells=5&color=peak.y",
  "view=chart&model=wei2012&cells=50",
  "view=basins&model=zhao2014&set=p:1.2&cells=4&transient=200",
  "view=basins&cells=4&until=3&init=x:0.02&init=y:0.3&zoom=basins.x:0.01..0.09",
  "view=map&set=q:5&order=2&vs=q:3",
  "view=map&model=nie2009&zoom=map.before:0.1..0.5",
  "view=orbits&set=q:5&order=1",
  "view=lyapunov&set=q:5",
  "view=spectrum&variable=y&length=256&window=hamming",
];

/** What a figure says and how many shapes of each kind it has, which the last digits do not change. */
function outline(svg: string): unknown {
  const labels = [...svg.matchAll(/<text.*?<\/text>/g)].map(([label]) => label.replace(/<.*?>/g, ""));
  const shapes = ["polyline", "polygon", "circle", "image"].map((kind) => svg.split(`<${kind} `).length);
  return { size: /viewBox=".*?"/.exec(svg)?.[0], labels, shapes };
}

for (const link of links) {
  const view = /view=(\w+)/.exec(link)?.[1] ?? "";
  test(`${link}: the commands and the link give the very CSV and figure, on white`, async ({ page }, info) => {
    await page.emulateMedia({ colorScheme: "dark" });
    await openAsSvg(page, `#${link}`);
    await expect(page.locator(".notice")).toHaveCount(0);
    const linked = `saltus figure '${page.url()}' --view ${view}`;
    const dialog = await openExport(page, view);
    const csv = String(await saved(dialog, "CSV"));
    expect(parse(csv).length).toBeGreaterThan(0);
    expect(linesOf(shell(await text(dialog, "Command for the numbers")))).toEqual(linesOf(csv));
    expect(linesOf(shell(`${linked} --format data`))).toEqual(linesOf(csv));

    const svg = await saved(dialog, "SVG");
    expect(String(svg)).toContain("<text");
    const { data } = await sharp(svg).raw().toBuffer({ resolveWithObject: true });
    expect([...data.subarray(0, 3)]).toEqual([255, 255, 255]);
    expect(data.some((level) => level < 80)).toBe(true);
    const figure = await text(dialog, "Command for the figure");
    const drawn = shell(`mkdir -p '${info.outputDir}'; cd '${info.outputDir}'\n${figure}\ncat ${view}.svg`);
    expect(outline(shell(linked))).toEqual(outline(String(svg)));
    expect(outline(drawn)).toEqual(outline(String(svg)));
  });
}

const hostile = `<img src=x onerror=alert(1)> it's $(false) \`false\` $HOME`;
const source = `title "=1+1 ${hostile}"\nk = 1 in [0, 2]\nx' = -k*x "${hostile}"\nx(0) = 1\nevery 1: x -> 2*x\n`;

test("an edited model's text stays text, and its numbers are those of the closed form", async ({ page }) => {
  await openAsSvg(page, `${linkTo(source)}&set=k:1e-7&until=2.5&view=series&vs=drug-doses`);
  await expect(plot(page, "series")).toHaveAccessibleDescription(/<img src=x onerror/);
  const dialog = await openExport(page, "series");
  const own = parse(String(await saved(dialog, "CSV"))).filter((row) => row["compared setting"]?.includes("1+1"));
  expect(own[0]?.["compared setting"]).toMatch(/^"?'=1\+1/);
  expect(Number(own.at(-1)?.x)).toBeCloseTo(4 * Math.exp(-2.5e-7), 12);
  expect(shell(await text(dialog, "Command for the numbers"))).toContain(`,2.5,${own.at(-1)?.x}\n`);
  const svg = String(await saved(dialog, "SVG"));
  expect(svg).toContain("&lt;img src=x");
  expect(svg).not.toContain("<img");
  await expect(page.locator('img[src="x"]')).toHaveCount(0);
  expect(await text(dialog, "LaTeX")).toMatch(
    /^\\begin\{align\*\}\n {2}& x' = -k x \\\\.*k = 1 \\times 10\^\{-7\}.*x\(0\) = 1/s,
  );

  const [png, drawn] = [await sharp(await saved(dialog, "PNG")).metadata(), await sharp(Buffer.from(svg)).metadata()];
  expect([png.format, png.width, png.height]).toEqual(["png", 3 * drawn.width, 3 * drawn.height]);
});

test("the command has the very columns of an orbit diagram, or the dialog says that it has not", async ({ page }) => {
  await openAsSvg(page, "#view=diagram&keep=2&transient=2");
  const dialog = await openExport(page, "diagram");
  const values = (csv: string): Set<string | undefined> => new Set(parse(csv).map(({ q }) => q));
  expect(values(String(await saved(dialog, "CSV")))).toEqual(
    values(shell(await text(dialog, "Command for the numbers"))),
  );
  await expect(dialog).not.toContainText("evenly");
  await page.goto("#view=diagram&keep=2&transient=2&from=1.234&to=3.21");
  await page.reload();
  const zoomed = await openExport(page, "diagram");
  await expect(zoomed).toContainText("Type a number in “Columns”");
  // The link has the page's own spacing, though perhaps twice as fine.
  const linked = values(shell(`saltus figure '${page.url()}' --format data`));
  expect([...values(String(await saved(zoomed, "CSV")))].filter((value) => !linked.has(value))).toEqual([]);
});
