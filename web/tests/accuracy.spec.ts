import { expect, linkTo, openAsSvg, test, type } from "./lab";

// It fires at each multiple of log(2)/a, of which 144 are below 100.
const doubling = "x' = a x; when x rises to 2: x -> 1; x(0) = 1; a = 1";

test("the check of accuracy answers, and its answer stays until the run changes", async ({ page }) => {
  await openAsSvg(page, linkTo(doubling));
  const answer = page.locator("#accuracy");
  await page.getByRole("button", { name: "Check accuracy" }).click();
  await expect(answer).toContainText("can be trusted to its end, t = 100");
  await expect(answer).toContainText("Both have 144 impulses");
  await expect(answer.getByRole("button")).toHaveCount(0);
  await type(page, "a", "2");
  await expect(answer).toBeEmpty();
});

test("a loose tolerance is found out, and a stricter one offered", async ({ page }) => {
  await openAsSvg(page, "#model=dai2012&view=phase&rtol=0.01");
  await page.getByRole("button", { name: "Check accuracy" }).click();
  await expect(page.locator("#accuracy")).toContainText("only until");
  await page.getByRole("button", { name: "Use the stricter run" }).click();
  await expect(page.locator("#accuracy")).toContainText("to its end");
  expect(page.url()).toContain("rtol=1e-9");
});

test("a hidden verdict is not given away", async ({ page }) => {
  await openAsSvg(page, "#model=lorenz&hide=verdict");
  await expect(page.getByRole("button", { name: "Check accuracy" })).toBeHidden();
  await page.getByRole("button", { name: "Show what happens" }).click();
  await page.getByRole("button", { name: "Check accuracy" }).click();
  await expect(page.locator("#accuracy")).toContainText("both runs are chaotic");
});
