import { readFile } from "node:fs/promises";
import AxeBuilder from "@axe-core/playwright";
import type { Locator, Page } from "@playwright/test";
import { functions, reserved } from "../src/editor/words";
import type { Saltus } from "../src/script";
import { expect, field, linkTo, openAsSvg, plot, pressInHeader, settled, test, type } from "./lab";

const decay = "x' = -k*x + c\nk = 1\nc = 0\nx(0) = 1";

const text = (page: Page): Locator => field(page, "Model text");
const press = (page: Page, name: string): Promise<void> => page.getByRole("button", { name, exact: true }).click();

async function checked(page: Page): Promise<void> {
  await expect(page.locator("#editor")).toHaveAttribute("aria-busy", "false");
  await settled(page);
}

async function edit(page: Page, link = ""): Promise<void> {
  await openAsSvg(page, link);
  await pressInHeader(page, "Edit");
  await checked(page);
}

async function write(page: Page, source: string): Promise<void> {
  await text(page).press("ControlOrMeta+a");
  await page.keyboard.insertText(source);
  await checked(page);
}

async function expectText(page: Page, source: string): Promise<void> {
  await expect(page.locator(".cm-line")).toHaveText(source.split("\n"));
}

async function storedTexts(page: Page): Promise<string[]> {
  return page.evaluate(() =>
    Object.values(localStorage)
      .map((value) => JSON.parse(value).text)
      .sort(),
  );
}

test("an edited built-in model is the reader's own, until the edit is undone", async ({ page }) => {
  await edit(page, "#model=baek2012&set=q:14&figure=baek2012:3a&tour=baek2012:2");
  await expect(page.locator("#theorems")).toBeVisible();
  await text(page).press("ControlOrMeta+Home");
  await page.keyboard.insertText("w = 3\n");
  await checked(page);
  await expect(page).toHaveURL(/#v=1&set=q:14&src=[\w-]+$/);
  for (const part of ["#theorems", "#caption", "#take-tour"]) await expect(page.locator(part)).toBeHidden();
  await page.keyboard.press("ControlOrMeta+z");
  await expect(page).toHaveURL(/#v=1&model=baek2012&set=q:14$/);
  await expect(page.locator("#theorems")).toBeVisible();
});

test("sliders and starts outlast an edit, unless the text changes their value", async ({ page }) => {
  await edit(page, `${linkTo(decay)}&set=k:2,c:3&init=x:4&view=series&until=7`);
  await plot(page, "series").evaluate((element) => element.setAttribute("data-kept", ""));
  await write(page, decay.replace("c = 0", "c = 5"));
  await expect(page).toHaveURL(/#v=1&set=k:2&init=x:4&.*until=7/);
  await expect(field(page, "c")).toHaveValue("5");
  await expect(plot(page, "series")).toHaveAttribute("data-kept");
  await expect(page.getByRole("status")).toContainText("2.5");
  await write(page, "x' = -a*x^3\na = 6\nx(0) = 9");
  await expect(field(page, "x at start 1")).toHaveValue("9");
  await expect(page.locator(".slider")).toHaveCount(1);
  await expect(page.locator("#equations msup")).toHaveCount(1);
  await page.goBack();
  await expectText(page, decay);
});

test("the sweep stays on its parameter, and a link shared at once has the last edit", async ({ page }) => {
  await edit(page, `${linkTo(decay)}&from=0.5&to=1.5`);
  await text(page).press("ControlOrMeta+Home");
  await page.keyboard.insertText("a = 2\n");
  await press(page, "Share");
  await expect(field(page, "Link")).toHaveValue(/&param=k&from=0.5&to=1.5&/);
});

test("errors are underlined and mended by a click, while the plots stay", async ({ page }) => {
  await edit(page, linkTo(decay));
  await write(page, "𝑥' = -k𝑥 + α\nk = 1");
  await expect(page.locator(".cm-lintRange-error")).toHaveText("k𝑥");
  await expect(plot(page, "series").locator("svg")).toBeVisible();
  await expect(field(page, "c")).toBeVisible();
  for (const fix of ["Write k*x", "Make α a parameter", "Add x(0) = 1"]) await press(page, fix);
  await expectText(page, "𝑥' = -k*x + α\nk = 1\nα = 1\nx(0) = 1");
  await expect(field(page, "alpha")).toHaveValue("1");
  await write(page, "x' = 1 - e^x\ne = 2\nx(0) = 1");
  await expect(page.locator(".diagnosis.warning")).toContainText("model's own e");
});

test("completion knows the model's names, and Enter and Tab keep their jobs", async ({ page }) => {
  await edit(page, linkTo(decay));
  await write(page, "growth = 2; x(0) = 1\nx' = ");
  await page.keyboard.type("-gr");
  await page.getByRole("option", { name: "growth" }).click();
  await page.keyboard.type("*sq");
  await page.getByRole("option", { name: "sqrt" }).click();
  await page.keyboard.type("2)*x\nwhen x fa");
  await page.getByRole("option", { name: "falls" }).click();
  await expectText(page, "growth = 2; x(0) = 1\nx' = -growth*sqrt(2)*x\nwhen x falls to");
  await expect(page.locator(".code-keyword")).toHaveText(["when", "falls", "to"]);
  await page.keyboard.press("Tab");
  await expect(text(page)).not.toBeFocused();
});

test("words that are free to be names are coloured only where they are keywords", async ({ page }) => {
  await edit(page, linkTo(decay));
  await write(page, "dx = rate*dt + dW; rate = stop; stop = 1\nhistory x = 1\nrandomly at rate 2: x -> rate, stop");
  await expect(page.locator(".code-keyword")).toHaveText(["dt", "dW", "history", "randomly", "at", "rate", "stop"]);
});

test("the editor's words are the parser's", async ({ page }) => {
  await openAsSvg(page);
  const refused = (statements: string[]): Promise<string[]> =>
    page.evaluate(async (list) => {
      const { solve } = (globalThis as unknown as { saltus: Saltus }).saltus;
      const tried = list.map((line) =>
        solve({ study: "describe", source: `y' = 1; y(0) = 1; x = y; a = 1; b = 2; ${line}` }).then(
          () => "",
          () => line,
        ),
      );
      return (await Promise.all(tried)).filter(Boolean);
    }, statements);
  const given = (usage: string): string => usage.replace("E, s, from, to", "s, s, a, b").replace(/[a-z]{3,}/g, "a");
  const calls = [...functions].map(([name, usage]) => `z = ${name}(${given(usage)})`);
  expect(await refused(calls)).toEqual([]);
  const definitions = reserved.map((word) => `${word} = 1`);
  expect(await refused(definitions)).toEqual(definitions);
});

test("files are opened, dropped and saved, and a bad one costs no text", async ({ page }) => {
  await edit(page);
  await press(page, "New model");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("My model");
  const choose = (buffer: Buffer): Promise<void> =>
    page.locator("#editor input").setInputFiles({ name: "mine.saltus", mimeType: "text/plain", buffer });
  const source = (title: string): string => `title "${title} é"\n${decay}`;
  const encoders: Record<string, (text: string) => Buffer> = {
    marked: (text) => Buffer.from(`\ufeff${text}`),
    little: (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"),
    big: (text) => Buffer.from(text, "utf16le").swap16(),
    western: (text) => Buffer.from(text, "latin1"),
  };
  for (const [title, encode] of Object.entries(encoders)) {
    await choose(encode(source(title)));
    await expect(page.getByRole("heading", { level: 1 })).toHaveText(`${title} é`);
  }
  await choose(Buffer.alloc(300_000, "#"));
  await expect(page.locator("#notices")).toContainText("256 KiB");
  await choose(Buffer.from("89504e470d0a1a0a0000000d49484452", "hex"));
  await expect(page.locator("#notices")).toContainText("not a text file");
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Save")]);
  expect(download.suggestedFilename()).toBe("mine.saltus");
  expect(await readFile(await download.path(), "utf8")).toBe(source("western"));

  const dataTransfer = await page.evaluateHandle((content) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([content], "dropped.saltus"));
    return transfer;
  }, decay);
  await text(page).dispatchEvent("drop", { dataTransfer });
  await expectText(page, decay);
});

test("a link whose model has an error opens the editor, and keeps its values", async ({ page }) => {
  await openAsSvg(page, `${linkTo("x' = -k*x\nx(0) = 1")}&set=k:3`);
  await press(page, "Make k a parameter");
  await expect(field(page, "k")).toHaveValue("3");
  await expect(page.locator("#notices")).not.toContainText("not defined");
});

test("broken text survives a reload, and two tabs keep each other's work", async ({ page, context }) => {
  const append = async (tab: Page, more: string): Promise<void> => {
    await text(tab).press("ControlOrMeta+End");
    await tab.keyboard.insertText(more);
    await checked(tab);
  };
  await edit(page);
  await write(page, "x' = (one");
  await page.reload();
  await expectText(page, "x' = (one");
  await append(page, " a");

  const second = await context.newPage();
  await edit(second);
  await press(second, "Drafts");
  await second.getByRole("button", { name: /^Model of x/ }).click();
  await append(second, " b");
  await expect.poll(() => storedTexts(second)).toEqual(["x' = (one a", "x' = (one a b"]);
  await append(page, " c");
  await expect.poll(() => storedTexts(second)).toEqual(["x' = (one a b", "x' = (one a c"]);
  await second.reload();
  await expectText(second, "x' = (one a b");
});

test("a text that is replaced keeps its draft, and drafts tell themselves apart", async ({ page }) => {
  const [faster, other] = [decay.replace("k = 1", "k = 2"), "y' = 1\ny(0) = 0"];
  await edit(page);
  await write(page, decay);
  await write(page, faster);
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.press("Backspace");
  await write(page, other);
  expect(await storedTexts(page)).toEqual([decay, faster, other]);
  await press(page, "Drafts");
  await expect(page.locator(".drafts b")).toHaveText(["Model of y", "Model of x", "Model of x"]);
  await expect(page.locator(".drafts code")).toHaveText(["y' = 1", "k = 2", "k = 1"]);
});

test("Enter takes only a completion that was chosen", async ({ page }) => {
  await edit(page, linkTo(decay));
  await write(page, "beta0 = 1\nx' = ");
  await page.keyboard.type("beta");
  await expect(page.getByRole("option", { name: "beta0" })).toBeVisible();
  await checked(page);
  await page.keyboard.press("Enter");
  await page.keyboard.type("y' = be");
  await expect(page.getByRole("option", { name: "beta0" })).toBeVisible();
  await checked(page);
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  await expectText(page, "beta0 = 1\nx' = beta\ny' = beta0");
});

for (const button of ["Save", "Save as .ode"]) {
  test(`${button}: the file reopens as what was on screen`, async ({ page }) => {
    await edit(page, "#model=baek2012&set=q:14&init=x:0.03&init=x:0.07&until=50");
    const [download] = await Promise.all([page.waitForEvent("download"), press(page, button)]);
    await expect(page.locator(".notice.file").first()).toContainText(
      "with the values on screen: q = 14, x(0) = 0.03, until 50. Only a link keeps the further starts",
    );
    const file = { name: download.suggestedFilename(), mimeType: "", buffer: await readFile(await download.path()) };
    await expect(page.locator("#editor input")).not.toHaveAttribute("accept");
    await page.locator("#editor input").setInputFiles(file);
    await expect(page).toHaveURL(/#v=1&src=[\w-]+$/);
    await expect(field(page, "q")).toHaveValue("14");
    await expect(field(page, "x at start 1")).toHaveValue("0.03");
  });
}

test("with an error in the text, Save keeps it as typed and Export warns", async ({ page }) => {
  await edit(page, `${linkTo(decay)}&set=k:2&view=series`);
  await write(page, `${decay} +`);
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Save")]);
  expect(await readFile(await download.path(), "utf8")).toBe(`${decay} +`);
  await expect(page.locator(".notice.file")).toContainText("without the sliders’ values");
  await page.getByRole("button", { name: /^Export/ }).click();
  await expect(page.getByRole("dialog").getByRole("alert")).toContainText("the last model without one");
});

// People keep drafts. Add to this sample; never change it.
const versionOne = String.raw`{"version":1,"text":"title \"<img src=x onerror=alert(1)>\"\nx' = -k*x; k = 4; x(0) = 1","saved":1790000000000}`;

test("a stored draft is listed as text, deleted, restored and reopened", async ({ page }) => {
  await edit(page);
  await page.evaluate((draft) => localStorage.setItem("saltus.draft.sample", draft), versionOne);
  await press(page, "Drafts");
  await page.getByRole("button", { name: /^Delete/ }).click();
  expect(await storedTexts(page)).toEqual([]);
  await page.getByRole("button", { name: /^Restore/ }).click();
  await page.getByRole("button", { name: /^<img/ }).click();
  await expect(field(page, "k")).toHaveValue("4");
  await expect(page.locator("img[onerror]")).toHaveCount(0);
});

const refusals: Record<string, () => void> = {
  blocked: () => {
    const get = (): never => {
      throw new DOMException("", "SecurityError");
    };
    for (const name of ["localStorage", "sessionStorage"]) Object.defineProperty(window, name, { get });
  },
  full: () => {
    Storage.prototype.setItem = () => {
      throw new DOMException("", "QuotaExceededError");
    };
  },
};

for (const [kind, refuse] of Object.entries(refusals)) {
  test(`${kind} storage costs a notice, and not the text`, async ({ page }) => {
    await page.addInitScript(refuse);
    await edit(page);
    await write(page, decay);
    await expect(page.locator("#notices")).toContainText("cannot store drafts");
    await type(page, "k", "2");
    await press(page, "New model");
    await press(page, "Drafts");
    await page.getByRole("button", { name: /^Model of x/ }).click();
    await expectText(page, decay);
  });
}

test("an embed has no editor and stores nothing", async ({ page }) => {
  await page.goto(`${linkTo("x' = -k*x")}&embed=1`);
  await expect(page.locator("#notices")).toContainText("not defined");
  await settled(page);
  await expect(page.locator(".cm-editor")).toHaveCount(0);
  expect(await page.evaluate(() => localStorage.length + sessionStorage.length)).toBe(0);
});

test("the editor and its drafts pass axe, light and dark, at 360 px", async ({ page }) => {
  await page.setViewportSize({ width: 360, height: 700 });
  await edit(page);
  await text(page).press("ControlOrMeta+Home");
  await page.keyboard.insertText("z' = bx\n");
  await expect(page.locator(".diagnosis.error")).toBeVisible();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
  for (const colorScheme of ["light", "dark"] as const) {
    await page.emulateMedia({ colorScheme });
    expect((await new AxeBuilder({ page }).include("header").include("#editor").analyze()).violations).toEqual([]);
    await press(page, "Drafts");
    await expect(page.getByRole("dialog")).toBeVisible();
    expect((await new AxeBuilder({ page }).include("dialog").analyze()).violations).toEqual([]);
    await page.keyboard.press("Escape");
  }
});
