import { readFileSync } from "node:fs";
import AxeBuilder from "@axe-core/playwright";
import type { Locator, Page } from "@playwright/test";
import { readGlossary } from "../build/terms.mjs";
import { mentions, type OwnWords, termIds } from "../src/terms/vocabulary";
import { test as courseTest, visit } from "./course";
import { expect, field, linkTo, open, openAsSvg, plot, test, type, within } from "./lab";
import { solverTexts, unexplained } from "./wording";

const card = (page: Page): Locator => page.locator("dialog.term-card");
const term = (within: Locator, id: string): Locator => within.locator(`.term[data-term="${id}"]`);
const termsOf = (text: string, own?: OwnWords): string[] => mentions(text, own).map(({ term }) => term);

async function expectEntry(dialog: Locator, title: string): Promise<void> {
  await expect(dialog.getByRole("heading")).toHaveText(title);
  await expect.poll(() => dialog.locator("img").evaluate((img: HTMLImageElement) => img.naturalWidth)).toBe(260);
}

test("every term has an entry of two sentences, and every entry is a term", async () => {
  const glossary = await readGlossary();
  expect(Object.keys(glossary).sort()).toEqual([...termIds].sort());
  for (const { title, text } of Object.values(glossary)) expect(text.match(/\.(?= |$)/g), title).toHaveLength(2);
});

test("verdicts, labels and tables use no word that is neither everyday nor in the glossary", () => {
  const everyday = new Set(readFileSync("web/tests/everyday.txt", "utf8").replace(/^#.*/, "").split(/\s+/));
  const strange = (text: string): string[] => unexplained(text).filter((word) => !everyday.has(word));
  const texts = solverTexts();
  expect(texts).toEqual(expect.arrayContaining(["image of ", "Chaotic.", "separatrix"]));
  expect(strange("a canard with a stable multiplier")).toEqual(["canard"]);
  const advice = "Explain these in docs/glossary.md and terms/vocabulary.ts, or list them in everyday.txt";
  expect([...new Set(texts.flatMap(strange))], advice).toEqual([]);
});

test("the longest term wins, and a model's own words are none", () => {
  expect(termsOf("a semi-stable pseudo-equilibrium on the return map")).toEqual([
    "semi-stable",
    "pseudo-equilibrium",
    "return-map",
  ]);
  expect(termsOf("recycled overflow, flip_rate, “at the threshold”")).toEqual([]);
  const own = { names: ["saddle", "T"], labels: ["period", "the cell cycle"] };
  expect(termsOf("saddle grows; The cell cycle, x, dies out; period, T", own)).toEqual([]);
  expect(termsOf("a cycle: period 2", own)).toEqual(["cycle", "period"]);
});

test("the verdict leads with plain words, and its terms open by keyboard", async ({ page }) => {
  const requested: string[] = [];
  page.on("request", (request) => requested.push(request.url()));
  // Doubling at the rate 0.1 takes 10 ln 2.
  await openAsSvg(page, linkTo("x' = k*x; k = 0.1; x(0) = 1; when x rises to 2: x -> 1"));
  const status = page.locator("#status");
  await expect(status).toHaveText(/^Settles into a steady rhythm: one jump every 6\.93 time units\. Settles on a/);
  expect(requested.filter((url) => url.includes("terms"))).toEqual([]);

  await term(status, "order").press("Enter");
  await expectEntry(card(page), "Order");
  const address = await card(page)
    .getByRole("link")
    .evaluate((link: HTMLAnchorElement) => link.href);
  expect(address).toMatch(/\/manual-glossary\.html#order$/);
  expect(await (await page.request.get(address)).text()).toContain('id="order"');
  await term(card(page), "return").press(" ");
  await expectEntry(card(page), "Return");
  await page.keyboard.press("Escape");
  await expect(card(page)).toHaveCount(0);
  await expect(term(status, "order")).toBeFocused();

  await type(page, "k", "0.2");
  await expect(status).toContainText("one jump every 3.47 time units");
});

test("a long verdict runs under the buttons, and leaves the plots where they are", async ({ page }) => {
  await page.setViewportSize({ width: 1366, height: 768 });
  await openAsSvg(page, "#view=series");
  const before = await page.locator("#plots").boundingBox();
  await type(page, "q", "0.42");
  await expect(page.locator("#status .plain")).toHaveText(
    "y fades to zero; what is left settles into a steady rhythm.",
  );
  expect((await page.locator("#plots").boundingBox())?.y).toBe(before?.y);
  const statement = await page.locator("#status .technical").boundingBox();
  const play = await page.locator("#play").boundingBox();
  expect(statement?.y).toBeGreaterThan(Number(play?.y) + Number(play?.height) - 1);
});

test("a run that breaks down is told in plain words too", async ({ page }) => {
  await openAsSvg(page, "#model=bouncing-ball");
  await expect(page.locator("#status")).toHaveText(/^Sudden changes come ever faster.* pile up at t/);
});

test("a plot lists the terms that its canvas shows", async ({ page }) => {
  await open(page, "#view=phase");
  await page.getByRole("button", { name: "Terms in the phase plane" }).click();
  await expectEntry(card(page), "Phase plane");
  await expect(card(page).getByRole("group")).toContainText("Nullcline");
  await card(page).getByRole("button", { name: "Image of a threshold" }).click();
  await expectEntry(card(page), "Image of a threshold");
});

test("a term in a table is marked once, and does not act as its row", async ({ page }) => {
  const hopf = "s = m - x^2 - y^2; x' = s*x - y; y' = s*y + x; m = 0.5 in [-1, 1]; x(0) = 0.1; y(0) = 0";
  await openAsSvg(page, `${linkTo(hopf)}&view=diagram&show=branches&points=4`);
  const mark = term(page.locator("figure .tables"), "hopf-bifurcation");
  await mark.click();
  await expectEntry(card(page), "Hopf bifurcation");
  await expect(field(page, "m")).toHaveValue("0.5");
  for (const colorScheme of ["light", "dark"] as const) {
    await page.emulateMedia({ colorScheme });
    const axe = new AxeBuilder({ page }).options({ rules: { "target-size": { enabled: true } } });
    expect((await axe.include(".term-card").analyze()).violations).toEqual([]);
  }
});

test("a model's names and labels stay its own text", async ({ page }) => {
  const source = `saddle' = -saddle "cash flow <img src=x>"; y' = -y "basin"; saddle(0) = 1; y(0) = 1
    every 1: y -> y + 1 "flip the switch"`;
  await openAsSvg(page, linkTo(source));
  await page.getByText("In numbers").click();
  await expect(page.locator("#status")).toContainText("The cash flow <img src=x>, saddle, dies out");
  await expect(page.locator("#numbers")).toContainText("flip the switch");
  await expect(term(page.locator("#status"), "cycle")).toBeVisible();
  const theirs = /saddle|flow|basin|flip|switch/i;
  await expect(page.locator(".summary .term", { hasText: theirs }).or(page.locator(".summary img"))).toHaveCount(0);
  await page.getByRole("button", { name: "Terms in the phase plane" }).click();
  await expectEntry(card(page), "Phase plane");
  await expect(card(page).locator(".chip", { hasText: theirs })).toHaveCount(0);
});

test("an explanation that cannot be fetched says so, and comes at the next press", async ({ page }) => {
  await page.route("**/terms.json", (route) => route.abort());
  await openAsSvg(page, "#view=series");
  await term(page.locator("#status"), "period").click();
  await expect(card(page)).toContainText("could not be loaded");
  await page.unroute("**/terms.json");
  await page.keyboard.press("Escape");
  await term(page.locator("#status"), "period").click();
  await expectEntry(card(page), "Period");
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 360, height: 700 }, hasTouch: true, isMobile: true });
  test("a tap opens a card within the screen, and the tap that closes it does nothing else", async ({ page }) => {
    await openAsSvg(page, "#view=phase");
    await term(page.locator("#status"), "multiplier").tap();
    await expectEntry(card(page), "Multiplier");
    await expect(card(page)).toBeInViewport({ ratio: 1 });
    await page.keyboard.press("Escape");
    await page.getByRole("button", { name: "Terms in the phase plane" }).tap();
    await expect(card(page)).toBeInViewport({ ratio: 1 });
    const address = page.url();
    const { y } = await within(plot(page, "phase"), 0.5, 0.5);
    await page.touchscreen.tap(2, y);
    await expect(card(page)).toHaveCount(0);
    expect(page.url()).toBe(address);
  });
});

courseTest("terms open in a sandboxed embed without CORS", async ({ page, course }) => {
  const src = `${course.site}embed.html#embed=1&view=series`;
  await course.show(`<iframe title="Plot" width="700" height="420" sandbox="allow-scripts" src="${src}"></iframe>`);
  const frame = await visit(page, "iframe");
  await frame.locator('#status .term[data-term="multiplier"]').click();
  await expectEntry(frame.locator(".term-card"), "Multiplier");
  await expect(frame.locator(".term-card")).toBeInViewport({ ratio: 1 });
});
