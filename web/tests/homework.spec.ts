import type { Locator, Page } from "@playwright/test";
import { chooseModel, expect, field, openAsSvg, plot, settled, switchPlot, test, type } from "./lab";

function button(page: Page, name: string): Locator {
  return page.getByRole("button", { name, exact: true });
}

async function expectHidden(page: Page): Promise<void> {
  await settled(page);
  await expect(button(page, "Show what happens")).toBeVisible();
  await expect(page.locator("#status")).toBeHidden();
}

test("answers stay hidden through a tour, the shelf of models and a paper's figures", async ({ page }) => {
  await openAsSvg(page, "#hide=verdict");
  await button(page, "Take the tour").click();
  await expect(field(page, "h")).toHaveValue("1");
  await expectHidden(page);
  await button(page, "Next").click();
  await expect(field(page, "h")).toHaveValue("0.3");
  await expectHidden(page);
  await chooseModel(page, "wei2012");
  await expect(page).toHaveURL(/model=wei2012&hide=verdict$/);
  await expectHidden(page);

  await page.goto("#tour=baek2012:3&hide=verdict");
  await expect(field(page, "q")).toHaveValue("0.42");
  await expectHidden(page);

  await page.goto("#model=dai2012&figure=dai2012:2a&hide=verdict");
  await expect(page.getByRole("link", { name: "Next ›" })).toHaveAttribute("href", /hide=verdict/);
  await expect(page.getByRole("link", { name: "Restore the figure" })).toHaveAttribute("href", /hide=verdict/);
});

test("no analysis can be added while the verdict is hidden, and a change hides it again", async ({ page }) => {
  await openAsSvg(page, "#set=q:10&hide=verdict,theorems,marks");
  await expect(page.locator('#views label:not([hidden]) input:not([aria-disabled="true"]) + b')).toHaveText([
    "Phase plane",
    "Time series",
  ]);
  await switchPlot(page, "orbits");
  await expect(page.locator(".notice")).toContainText("would give the answer away");
  await expect(plot(page, "orbits")).toHaveCount(0);

  for (const name of ["Show what happens", "Show the theorems", "Show the marks"]) await button(page, name).click();
  await switchPlot(page, "orbits");
  const table = page.getByRole("table", { name: /^Orbits of order/ });
  await expect(table).toContainText("stable");
  await expect(page.locator("#status")).toContainText("order-2");
  await type(page, "q", "14");
  await expectHidden(page);
  await expect(table).toBeHidden();
  await expect(field(page, "Order of the orbits")).toBeHidden();
  await expect(button(page, "Show the theorems")).toBeVisible();
  await expect(button(page, "Show the marks")).toBeHidden();
});

test("the analyses that a link chose are drawn, without their tables and notes", async ({ page }) => {
  await openAsSvg(page, "#v=1&view=map,orbits,lyapunov&hide=verdict");
  await expect(page.locator(".plot svg")).toHaveCount(3);
  await expect(page.locator("figure .tables > :visible")).toHaveCount(0);
  await switchPlot(page, "lyapunov");
  await switchPlot(page, "lyapunov");
  await button(page, "Show what happens").click();
  await expect(page.getByRole("table", { name: "Lyapunov spectrum" })).toBeVisible();
});

test("a slip in `hide` uncovers nothing", async ({ page }) => {
  await openAsSvg(page, "#hide=verdicts");
  await expect(page.locator(".notice")).toContainText(/“verdicts”.*all answers are hidden/);
  await expectHidden(page);
  await expect(button(page, "Show the theorems")).toBeVisible();
  await page.goto("#set=q:6&hide=verdict,&hide=marks");
  await expect(field(page, "q")).toHaveValue("6");
  await expectHidden(page);
});
