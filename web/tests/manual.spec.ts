import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import AxeBuilder from "@axe-core/playwright";
import type { Locator, Page } from "@playwright/test";
import { firstLoad } from "../build/budget.mjs";
import { readManual } from "../manual/document";
import { exampleIn, fragmentIn } from "../manual/examples";
import { writeManual } from "../manual/write";
import { check } from "../src/check";
import { readLink } from "../src/link";
import type { Saltus } from "../src/script";
import type { Description } from "../src/solver/protocol";
import { modelFrom } from "../src/state";
import { expect, linkTo, openAsSvg, test } from "./lab";

declare const saltus: Saltus;

const pages = readdirSync("docs")
  .filter((name) => name.endsWith(".md") && name !== "README.md")
  .map((name) => `manual-${name.replace(/md$/, "html")}`);

const results = (page: Page): Locator => page.getByRole("region", { name: "Search results" }).getByRole("link");

test("the contents lead to every page, and each link and picture of the site's manual exists", async ({ page }) => {
  await page.goto("manual.html");
  const listed = await page.locator(".contents a").evaluateAll((links) => links.map((a) => a.getAttribute("href")));
  expect(listed.sort()).toEqual(pages.sort());
  const broken = ["manual.html", ...pages].flatMap((name) =>
    [...readFileSync(`dist/${name}`, "utf8").matchAll(/ (?:href|src)="(?!https:|\.\/)([^"#]*)#?([^"]*)"/g)]
      .filter(([, file = "", anchor]) => {
        const target = readFileSync(`dist/${file || name}`, "utf8");
        return anchor && /^(manual|$)/.test(file) && !target.includes(` id="${anchor}"`);
      })
      .map(([link]) => name + link),
  );
  expect(broken).toEqual([]);
  expect(firstLoad().join()).not.toContain("manual");
});

test("a forgotten page and a broken link are faults, and a file outside the site is named", async () => {
  const root = test.info().outputPath();
  const files = {
    "models/decay.saltus": "",
    "site/index.html": "",
    "docs/README.md": "# Manual\n\n## Read\n\n- [One](one.md): the first",
    "docs/two.md": "# Two\n\n## Why, and `how`?\n\n## Why, and `how`?\n\n<b>bold</b>",
    "docs/one.md": `# One

[good](two.md#why-and-how-1), [the model](../models/decay.saltus) and
[renamed](two.md#what)

| a |
|---|
| [gone](three.md) ![lost](lost.svg) |`,
  };
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  expect(await writeManual(root, join(root, "site"))).toEqual([
    "docs/one.md:4: docs/two.md has no heading #what",
    "docs/one.md:8: the link three.md leads to no file",
    "docs/one.md:8: the picture lost.svg is no file of the repository",
    "docs/README.md: list docs/two.md under one of its headings",
  ]);
  expect(readFileSync(join(root, "site/manual-one.html"), "utf8")).toContain(
    '<a href="manual-two.html#why-and-how-1">good</a>, the model (<code>models/decay.saltus</code> in the source)',
  );
  expect(readFileSync(join(root, "site/manual-two.html"), "utf8")).toContain("&lt;b&gt;bold&lt;/b&gt;");
});

test("every example compiles, and its link opens without a complaint", async ({ page }) => {
  const tokens = readManual(".").flatMap(({ tokens }) => tokens);
  const fragments = tokens.flatMap(({ children }) => children ?? []).flatMap((token) => fragmentIn(token) ?? []);
  const offered = [
    ...tokens.flatMap((token) => exampleIn(token) ?? []).filter(({ kind }) => kind !== "wrong"),
    ...fragments.map((link) => ({ kind: "link", text: link, link })),
  ];
  expect(offered.length).toBeGreaterThan(50);
  await openAsSvg(page);
  const faults: string[] = [];
  for (const { kind, text, link } of offered) {
    const complain = (fault: string): void => void faults.push(`${text}\n${fault}`);
    const state = readLink(link, complain);
    const request = kind === "model" ? { source: text } : { model: state.model ?? "baek2012" };
    await page
      .evaluate((request) => saltus.solve({ study: "describe", ...request }), request)
      .then((description) => check(state, modelFrom(description as Description, request, new Map()), complain))
      .catch((error) => complain(error.message));
  }
  expect(faults).toEqual([]);
});

test("an example is plotted only on request, and opens in the laboratory", async ({ page }) => {
  const requested: string[] = [];
  page.on("request", (request) => requested.push(request.url()));
  await page.goto("manual-language.html", { waitUntil: "networkidle" });
  expect(requested.filter((url) => /wasm|saltus-plot|passages|finder/.test(url))).toEqual([]);

  const example = page.locator(".example").first();
  await example.getByRole("button", { name: "Plot it here" }).click();
  // The stock regrows from 4 to 8 of K = 10 in ln 6.
  await expect(example.frameLocator("iframe").locator("#status")).toContainText("1.792");
  await example.getByRole("button", { name: "Close the plot" }).click();
  await expect(page.locator("iframe")).toHaveCount(0);
  await example.getByRole("link", { name: "Open in Saltus" }).click();
  await expect(page.locator("#title")).toHaveText("Logistic stock with a harvest");
});

test("search finds a passage from a question or a misspelling, and Back returns to the results", async ({ page }) => {
  await page.goto("manual.html");
  const field = page.getByRole("searchbox");
  await field.fill("what is a basin?");
  await expect(results(page).first()).toHaveText(/^Basins?$/);
  await field.fill("<qqq> qqqq");
  await expect(page.getByRole("status")).toContainText("Nothing is found for “<qqq> qqqq”");
  await field.fill("stratonovitch");
  await expect(results(page).first()).toHaveText("Stratonovich noise");
  await field.press("Enter");
  await expect(results(page).first()).toBeFocused();
  await page.keyboard.press("Enter");
  await expect(page.locator(":target")).toBeInViewport();

  // This result is on the page that is open.
  await field.fill("unclosed bracket");
  await results(page).first().click();
  await expect(page.getByRole("heading", { name: "Unclosed bracket" })).toBeInViewport();
  await page.goBack();
  await expect(field).toHaveValue("unclosed bracket");
  await expect(results(page).first()).toBeVisible();
  await field.fill("");
  await expect(page.getByRole("heading", { level: 1 })).toBeVisible();
});

test("an error and a warning in the editor lead to their entries", async ({ page, context }) => {
  await openAsSvg(page, linkTo("x' = -x\nx(0) = 1"));
  await page.locator("#edit-open").click();
  const explain = page.locator("#problems").getByRole("link", { name: "Explain" });
  await page.locator(".cm-content").fill("x' = -x");
  const [manual] = await Promise.all([context.waitForEvent("page"), explain.click()]);
  await expect(manual.locator(":target")).toHaveText("No start value");
  await expect(manual.locator(":target")).toBeInViewport();

  await page.locator(".cm-content").fill("x' = e^-x; e = 2; x(0) = 1");
  await expect(explain).toHaveAttribute("href", "manual-errors.html#warning-euler");
  await page.locator("#editor input[type=file]").setInputFiles({
    name: "cell.ode",
    mimeType: "text/plain",
    buffer: Buffer.from("x'=-y\n0=2*y-x\nsolve y=1"),
  });
  await expect(page.locator(".notice.file a")).toHaveAttribute("href", "manual-errors.html#xppaut-feature");
});

test("no page or table is wider than a phone", async ({ page }) => {
  await page.setViewportSize({ width: 360, height: 700 });
  for (const name of ["manual.html", ...pages]) {
    await page.goto(name);
    expect.soft(await page.evaluate(() => document.documentElement.scrollWidth), name).toBe(360);
  }
});

test("pages and results are accessible in both themes, and print without their controls", async ({ page }) => {
  for (const [name, width, colorScheme] of [
    ["manual.html", 1366, "light"],
    ["manual.html?q=cycle", 360, "dark"],
    ["manual-noise.html", 360, "light"],
    ["manual-delays.html", 1366, "dark"],
  ] as const) {
    await page.setViewportSize({ width, height: 700 });
    await page.emulateMedia({ colorScheme });
    await page.goto(name, { waitUntil: "networkidle" });
    const rules = { "target-size": { enabled: true } };
    const { violations } = await new AxeBuilder({ page }).options({ rules }).analyze();
    const found = violations.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id}: ${target}`));
    expect.soft(found, name).toEqual([]);
  }
  await page.emulateMedia({ media: "print" });
  await expect(page.locator(":is(nav, form, button):visible")).toHaveCount(0);
  await expect(page.locator("article")).toHaveCSS("color", "rgb(0, 0, 0)");
});

test.describe(() => {
  test.use({ serviceWorkers: "allow" });

  test("after one visit, search, pictures and live plots work offline", async ({ page, context }) => {
    await page.goto("manual.html");
    await page.waitForFunction(() => navigator.serviceWorker.controller);
    await context.setOffline(true);
    await page.goto("manual.html?q=attractor");
    await results(page).getByText("Attractor", { exact: true }).click();
    await expect(page.locator("article img").first()).toHaveJSProperty("naturalWidth", 260);
    await page.goto("manual-maps.html");
    await page.getByRole("button", { name: "Plot it here" }).first().click();
    await expect(page.frameLocator("iframe").locator(".plot svg").first()).toBeVisible();
  });
});
