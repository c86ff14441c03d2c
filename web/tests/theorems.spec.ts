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
  await expect(stateOf(page, "Theorem 3.1")).toHaveText("condition not met here");
  const opened = theorem(page, "Theorem 3.1");
  await opened.locator("summary").click();
  await expect(opened.locator("li").filter({ hasText: "5 < 0.538" }).getByRole("img")).toHaveAccessibleName("not met");
  await expect(opened.locator("dd").filter({ hasText: /^0\.538461/ })).toHaveCount(2);

  await type(page, "q", "0.5");
  await expect(stateOf(page, "Theorem 3.1")).toHaveText("holds here");
  await expect(opened.locator("dd").filter({ hasText: /^0\.975/ })).toHaveCount(2);
  await type(page, "r", "0.1");
  await expect(stateOf(page, "Theorem 3.1")).toHaveText("does not apply here");
  await expect(invasionMark(page)).toHaveCount(0);
});

/** The texts among the theorems that have the colour of a warning. */
function warnings(page: Page): Promise<string[]> {
  return page.locator("#theorems").evaluate((section) => {
    section.style.outlineColor = "var(--jump)";
    const warning = getComputedStyle(section).outlineColor;
    const coloured = [...section.querySelectorAll("*")].filter((part) => getComputedStyle(part).color === warning);
    return coloured.map((part) => part.textContent ?? "");
  });
}

test("a theorem leads with what it says, and a condition that is not met is no warning", async ({ page }) => {
  await openAsSvg(page, "#model=baek2012");
  await expect(theorem(page, "Theorem 3.1").locator("summary")).toHaveText(/^With a small release, .* Theorem 3\.1 /);
  // Example 5.1 has D/e = a/b, and so just misses the paper's first assumption.
  await theorem(page, "Assumptions").locator("summary").click();
  await expect(theorem(page, "Assumptions").getByRole("img", { name: "not met" })).toHaveCount(1);
  await expect(page.locator("#theorems")).not.toContainText("fails");
  expect(await warnings(page)).toEqual([]);
});

// The theorem promises permanence for p < 27/7, yet the first prey is lost from p = 3.137.
test("only a theorem that the computation contradicts stands out", async ({ page }) => {
  await openAsSvg(page, "#model=zhao2014&set=p:3.5&view=series");
  await expect(stateOf(page, "Theorem 8")).toHaveText("the computation disagrees");
  expect(await warnings(page)).toEqual(["the computation disagrees"]);
  await type(page, "p", "4.2");
  await expect(stateOf(page, "Theorem 8")).toHaveText("condition not met here");
  expect(await warnings(page)).toEqual([]);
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
