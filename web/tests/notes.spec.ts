import { AxeBuilder } from "@axe-core/playwright";
import { visit } from "./course";
import { expect, test } from "./lab";

/** Exercise 2: the share of the period after which the pest's multiplier is below 1. */
function leastDelay(R: number): number {
  const [r, d, T, p, q] = [1, 0.3, 5, 0.7, 0.5];
  const kept = 1 - (1 - q) * Math.exp(-d * T);
  return -Math.log((kept - ((r * T + Math.log(1 - p)) * d * kept) / R) / q) / (d * T);
}

/** For each figure, what the notes say and the values at which the engine must say it too. */
const statements: [figure: number, notes: string, parameters: object, verdict: RegExp][] = [
  [1, "0.736", {}, /multiplier 0\.736/],
  [2, "0.632", { p: 0.631 }, /^Settles/],
  [2, "0.632", { p: 0.633 }, /dies out/],
  [3, "1.46", {}, /order-1 cycle: period 5,/],
  [4, "1.65", { R: 1.655 }, /pest, x, dies out/],
  [4, "1.65", { R: 1.64 }, /^Settles/],
  [5, "5.19", {}, /period 5\.187/],
  [6, "−0.744", {}, /multiplier −0\.744/],
  [6, "7.12", { q: 7.1 }, /order-1 /],
  [6, "7.12", { q: 7.13 }, /order-2 /],
  [7, "13.17", { q: 13.16 }, /order-2 /],
  [7, "13.17", { q: 13.18 }, /order-4 /],
  [7, "15.23", { q: 15.22 }, /order-4 /],
  [7, "15.23", { q: 15.24 }, /order-8 /],
  [7, "chaotic", { q: 16 }, /^Chaotic/],
  [7, "order 3", { q: 26 }, /order-3 /],
  [8, "5.49", {}, /period 5\.49/],
  [9, leastDelay(1.6).toFixed(3), { phi: 0.44 }, /^Settles/],
  [9, leastDelay(1.6).toFixed(3), { phi: 0.45 }, /pest, x, dies out/],
];

test("the course notes say what the engine finds", async ({ page }) => {
  await page.goto("notes.html");
  for (const [figure, notes, parameters, verdict] of statements) {
    const frame = await visit(page, "saltus-plot", figure - 1);
    const plot = page.locator(`#figure-${figure} saltus-plot`);
    await plot.evaluate((element, values) => Object.assign(element, { parameters: values }) && null, parameters);
    // A hidden verdict hides again with each new setting.
    const revealed = async () => {
      if (await frame.locator("#reveal").isVisible()) await frame.locator("#reveal").click();
      return plot.evaluate((element) => Reflect.get(element, "verdict") ?? "");
    };
    await expect.poll(revealed).toMatch(verdict);
    await expect(page.locator("main")).toContainText(notes);
    await expect(frame.locator(".notice.link")).toHaveCount(0);
  }
  const numbers = (figure: number, part: string) => page.frameLocator(`#figure-${figure} iframe`).locator(part);
  await expect(numbers(1, "#numbers")).toContainText((1 - Math.LN2).toFixed(4));
  await expect(numbers(3, "#numbers")).toContainText(((0.3 + Math.LN2 / 5) / 0.3).toFixed(2));
  // The frames keep the whole solver between them, and have let the first module go.
  expect(await page.evaluate("Object.keys(saltusModules)")).toEqual([expect.stringMatching(/solver\.bin$/)]);
  const homework = await visit(page, "saltus-plot", 9);
  await expect(homework.locator(".summary")).not.toContainText(/dies|Show/, { useInnerText: true });
});

test("the course notes are accessible, and fit a phone", async ({ page }) => {
  await page.setViewportSize({ width: 360, height: 700 });
  await page.goto("notes.html");
  for (const index of [0, 2, 9]) await visit(page, "saltus-plot", index);
  for (const frame of page.frames())
    expect(await frame.evaluate(() => document.documentElement.scrollWidth - innerWidth)).toBeLessThanOrEqual(0);
  for (const colorScheme of ["light", "dark"] as const) {
    await page.emulateMedia({ colorScheme });
    expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
  }
});
