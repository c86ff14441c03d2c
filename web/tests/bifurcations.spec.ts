// The budworm's folds and cusp are closed forms: r = 2x³/(1 + x²)² and K = 2x³/(x² − 1).
import { expect, field, openAsSvg, plot, settled, test } from "./lab";

test("the budworm opens on its folds, and a row goes to one and says what happens", async ({ page }) => {
  await openAsSvg(page, "#model=spruce-budworm&points=20");
  await expect(plot(page, "diagram").getByText("fold", { exact: true })).toHaveCount(2);
  const said = page.locator("figure[data-view=diagram] .said");
  await page.locator("table[aria-label=Bifurcations]").getByTitle("Set the parameter").nth(1).click();
  expect(Number(await field(page, "r").inputValue())).toBeCloseTo(0.5595250124, 6);
  await expect(said).toContainText("a stable and an unstable equilibrium meet");
  await field(page, "r").fill("0.3");
  await field(page, "r").press("Enter");
  await expect(said).toBeEmpty();

  await page.getByRole("button", { name: "branches" }).click();
  await expect(page).toHaveURL(/show=(&|$)/);
  await page.reload();
  await settled(page);
  await expect(page.getByRole("button", { name: "branches" })).toHaveAttribute("aria-pressed", "false");
});

test("the chart's curves have a cusp that sets both parameters", async ({ page }) => {
  await openAsSvg(page, "#model=spruce-budworm&view=chart&cells=16");
  await page.getByRole("button", { name: "curves" }).click();
  await page.locator("table[aria-label=Points]").getByRole("button", { name: "cusp", exact: true }).click();
  expect(Number(await field(page, "r").inputValue())).toBeCloseTo((3 * Math.sqrt(3)) / 8, 5);
  expect(Number(await field(page, "K").inputValue())).toBeCloseTo(3 * Math.sqrt(3), 5);
  await expect(page.locator("figure[data-view=chart] .said")).toContainText(/cusp/i);
});
