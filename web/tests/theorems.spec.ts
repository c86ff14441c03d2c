import type { Locator, Page } from "@playwright/test";
import { expect, field, linkTo, openAsSvg, plot, test, type, within } from "./lab";

function theorem(page: Page, name: string): Locator {
  return page.locator(".theorem").filter({ has: page.locator(".name").getByText(name, { exact: true }) });
}

function stateOf(page: Page, name: string): Locator {
  return theorem(page, name).locator("summary .state");
}

function invasionMark(page: Page): Locator {
  return page.getByRole("button", { name: /^Go to q0/ });
}

// At the values of Baek's Example 5.1, q₀ = p/(1 − p) = 7/13.
test("a theorem follows the sliders, and stays open while it does", async ({ page }) => {
  await openAsSvg(page);
  await expect(stateOf(page, "Theorem 3.1")).toHaveText("fails");
  const opened = theorem(page, "Theorem 3.1");
  await opened.locator("summary").click();
  await expect(opened.locator("li").filter({ hasText: "5 < 0.538" }).getByRole("img")).toHaveAccessibleName("false");
  await expect(opened.locator("dd").filter({ hasText: /^0\.538461/ })).toHaveCount(2);

  await type(page, "q", "0.5");
  await expect(stateOf(page, "Theorem 3.1")).toHaveText("holds");
  await expect(opened.locator("dd").filter({ hasText: /^0\.975/ })).toHaveCount(2);
  await type(page, "r", "0.1");
  await expect(stateOf(page, "Theorem 3.1")).toHaveText("does not apply");
  await expect(invasionMark(page)).toHaveCount(0);
});

test("a mark lies where the slider has its value, and leads there", async ({ page }) => {
  await openAsSvg(page, "#set=p:0.9");
  await expect(invasionMark(page)).toBeVisible();
  const tick = await within(page.locator('.slider[data-name="q"] .tick'), 0.5, 0.1);
  await page.mouse.click(tick.x, tick.y);
  await expect.poll(async () => Number(await field(page, "q").inputValue())).toBeCloseTo(9, 0);
  await type(page, "p", "0.35");
  await expect(invasionMark(page)).toHaveAccessibleName(/0\.53846/);
  await invasionMark(page).click();
  expect(Number(await field(page, "q").inputValue())).toBeCloseTo(7 / 13, 10);
});

test("both branches of Nie's map lie over the first iterate, and over no other", async ({ page }) => {
  await openAsSvg(page, "#model=nie2009&view=map");
  await expect(plot(page, "map")).toContainText("Lambert W0");
  await expect(plot(page, "map")).toContainText("Lambert W−1");
  await page.goto("#model=nie2009&view=map&order=2");
  await expect(plot(page, "map")).toContainText("2 returns later");
  await expect(plot(page, "map")).not.toContainText("Lambert");
});

test("a link can keep theorems and marks behind buttons, and an embed has only marks", async ({ page }) => {
  await openAsSvg(page, "#hide=theorems,marks");
  await expect(page.getByRole("button", { name: "Show the marks" })).toBeVisible();
  await expect(invasionMark(page)).toBeHidden();
  await expect(theorem(page, "Theorem 3.1")).toBeHidden();
  await page.getByRole("button", { name: "Show the theorems" }).click();
  await expect(theorem(page, "Theorem 3.1")).toBeVisible();
  await expect(invasionMark(page)).toBeHidden();
  await page.getByRole("button", { name: "Show the marks" }).click();
  await expect(invasionMark(page)).toBeVisible();

  await page.goto("#embed=1&controls=q");
  await expect(page.locator("#theorems")).toBeHidden();
  await expect(invasionMark(page)).toBeVisible();
});

test("theorems and marks leave with their model", async ({ page }) => {
  await openAsSvg(page);
  await expect(invasionMark(page)).toBeVisible();
  await page.goto(linkTo("x' = -q*x; x(0) = 1; q = 1 in [0, 2]"));
  await expect(page.locator("#theorems")).toBeHidden();
  await expect(page.locator(".marks")).toHaveCount(0);
});
