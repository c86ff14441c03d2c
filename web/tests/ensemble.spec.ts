import { expect, linkTo, openAsSvg, plot, settled, test, type } from "./lab";

const births = `randomly at rate b*N: N -> N + 1
randomly at rate 0.8*N: N -> N - 1
b = 1.2 in [0, 2]
N(0) = 2
default until 2`;

test("a random model shows its ensemble, which follows a slider", async ({ page }) => {
  await openAsSvg(page, `${linkTo(births)}&view=series,outcomes&paths=600`);
  await expect(plot(page, "series")).toContainText("median");
  await expect(page.locator("body")).toContainText("From 600 random paths");
  const outcomes = page.locator('figure[data-view="outcomes"]');
  await expect(outcomes).toContainText("extinction: N is at or below 0");
  await expect(outcomes).toContainText("outbreak: N is at or above 20");
  await type(page, "b", "0");
  await settled(page);
  await expect(outcomes).not.toContainText("outbreak: N");
});

test("a model that is not random is offered no ensemble", async ({ page }) => {
  await openAsSvg(page, "#model=baek2012");
  await expect(plot(page, "series")).not.toContainText("median");
  await expect(page.getByText("Outcomes")).toBeHidden();
});
