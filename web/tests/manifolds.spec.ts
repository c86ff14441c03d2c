import { expect, expectOffered, field, linkTo, openAsSvg, plot, settled, switchPlot, test, type, within } from "./lab";

test("a chip adds the separatrix, and only one variable has a phase line", async ({ page }) => {
  await openAsSvg(page, linkTo("x' = x*(1 - x - a*y)\ny' = y*(1 - y - a*x)\na = 2\nx(0) = 0.2\ny(0) = 0.1"));
  await expectOffered(page, "rate", false);
  await page.getByRole("button", { name: "manifolds", exact: true }).click();
  await expect(plot(page, "phase")).toContainText("separatrix");
  await expect(page).toHaveURL(/show=manifolds/);
  await type(page, "a", "0.5");
  await expect(plot(page, "phase")).not.toContainText("separatrix");
});

test("the phase line follows a parameter, and a click on it adds a start", async ({ page }) => {
  await openAsSvg(page, linkTo("x' = x*(1 - x) - H\nH = 0.16\nx(0) = 0.5"));
  await expect(page.getByRole("button", { name: "manifolds", exact: true })).toBeHidden();
  await switchPlot(page, "rate");
  await settled(page);
  await type(page, "H", "0.1875");
  await expect(plot(page, "rate")).toContainText("0.75");
  const { x, y } = await within(plot(page, "rate"), 0.8, 0.2);
  await page.mouse.click(x, y);
  await expect(field(page, "x at start 2")).toBeVisible();
});
