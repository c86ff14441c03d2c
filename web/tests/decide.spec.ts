import type { Locator, Page } from "@playwright/test";
import { readLink, writeLink } from "../src/link";
import type { Saltus } from "../src/script";
import { expect, field, linkTo, openAsSvg, settled, test, type } from "./lab";

/** It rests at x = (a - 1)^2 + b, which is least at a = 1. */
const bowl = linkTo(`x' = (a - 1)^2 + b - x
a = 2 in [0, 3]
b = 1 in [0, 2]
R0 = a/b
x(0) = 1
default until 40`);

const press = (page: Page, name: string | RegExp): Promise<void> => page.getByRole("button", { name }).click();
const policy = (page: Page): Locator => page.locator('figure[data-view="landscape"]');

/** Counts the studies with batches that the page begins. */
async function countStudies(page: Page): Promise<() => Promise<number>> {
  await page.addInitScript(() => {
    const [serials, { postMessage }] = [new Set(), Worker.prototype];
    Object.assign(globalThis, { serials });
    Worker.prototype.postMessage = function (this: Worker, message: { operation?: string; json: string }) {
      if (message.operation === "relay") serials.add(JSON.parse(message.json).serial);
      postMessage.call(this, message);
    };
  });
  return () => page.evaluate<number>("serials.size");
}

test("a formula in a link keeps its commas and its last bracket", () => {
  const state = { vary: ["a:0..max(1,2)", "x(0)"] };
  for (const ending of ["", ")."]) expect(readLink(writeLink(state) + ending, () => undefined)).toEqual(state);
});

test("the best policy is set without running again, and Back undoes that", async ({ page }) => {
  const begun = await countStudies(page);
  await openAsSvg(page, `${bowl}&view=landscape&minimize=final.x&vary=a`);
  await expect(page.locator(".derived")).toHaveText("= 2");
  await policy(page).locator(".action").first().click();
  await settled(page);
  expect(Number(await field(page, "a").inputValue())).toBeCloseTo(1, 2);
  await page.goBack();
  await expect(field(page, "a")).toHaveValue("2");
  await settled(page);
  expect(await begun()).toBe(1);
  await type(page, "b", "0.5");
  await expect(page.locator(".derived")).toHaveText("= 4");
});

test("a faulty formula stays in its field with the reason, and a limit goes into the link", async ({ page }) => {
  await openAsSvg(page, `${bowl}&view=landscape&minimize=final.x&vary=a`);
  await page.getByRole("combobox", { name: "Goal", exact: true }).selectOption({ label: "a formula…" });
  await type(page, "Goal: formula", "final.x + cost");
  await expect(policy(page).locator(".fault").first()).toContainText("cost");
  await expect(field(page, "Goal: formula")).toHaveValue("final.x + cost");
  await expect(page).toHaveURL(/minimize=final\.x(&|$)/);
  await type(page, "Goal: formula", "final.x+a");
  await expect(page).toHaveURL(/minimize=final\.x%2Ba/);
  await expect(policy(page).locator(".fault").first()).toBeEmpty();
  await press(page, "Add a limit");
  await type(page, "Constraint 1: bound", "4");
  await expect(page).toHaveURL(/subject=peak\.x%3C%3D4/);
  await press(page, "Remove constraint 1");
  await expect(page).not.toHaveURL(/subject/);
});

test("a stopped study stays stopped under a slider, until it is run again", async ({ page }) => {
  const begun = await countStudies(page);
  await page.goto("#model=baek2012&view=landscape&vary=q,h&samples=20000");
  // The button is there before the whole solver is.
  await expect.poll(begun).toBe(1);
  await press(page, "Stop");
  await expect(policy(page).locator(".banner")).toContainText("Stopped at");
  await type(page, "p", "0.4");
  await expect(policy(page).locator(".banner")).toContainText("The sliders have moved");
  expect(await begun()).toBe(1);
  await press(page, "Run again");
  await expect.poll(begun).toBe(2);
});

test("several workers find the same bits as one", async ({ page }) => {
  await openAsSvg(page, `${bowl}&view=series`);
  const [one, three] = await page.evaluate(async () => {
    const { saltus } = globalThis as unknown as { saltus: Saltus };
    const request = { study: "optimize", model: "baek2012", minimize: "final.x", vary: ["q:1..5", "p"], until: 30 };
    return [await saltus.solve({ ...request, workers: 1 }), await saltus.solve({ ...request, workers: 3 })];
  });
  expect(three).toEqual(one);
  expect(one).toHaveProperty("best.q");
});
