import { existsSync, readdirSync, readFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import type { Step } from "../src/controls/tour-steps";
import { expect, field, openAsSvg, settled, test, type } from "./lab";

function stepsOf(name: string): Step[] {
  return JSON.parse(readFileSync(`models/${name}/tour.json`, "utf8")).steps;
}

async function expectStep(page: Page, name: string, number: number): Promise<void> {
  await expect(page.locator("#tour h2")).toHaveText(stepsOf(name)[number - 1]?.title ?? "");
}

for (const name of readdirSync("models").filter((name) => existsSync(`models/${name}/tour.json`))) {
  test(`every step of the tour of ${name} draws its plots without a notice`, async ({ page }) => {
    await openAsSvg(page, `#model=${name}`);
    await page.getByRole("button", { name: "Take the tour" }).click();
    for (const [index, step] of stepsOf(name).entries()) {
      await expectStep(page, name, index + 1);
      await expect(page).toHaveURL((url) => url.hash.endsWith(step.link));
      await expect(page.locator("#full-page")).toHaveAttribute("href", new RegExp(`tour=${name}:${index + 1}`));
      await settled(page);
      for (const plot of await page.locator("figure[data-view] .plot:visible").all())
        await expect(plot.locator("svg :is(polyline, image)").first()).toBeAttached();
      expect(
        await page.locator("[role=alert], #status.failed").filter({ hasText: /\S/ }).allTextContents(),
        step.title,
      ).toEqual([]);
      await page.keyboard.press("Enter");
    }
    await expect(page.locator("#tour")).toBeHidden();
    await expect(page.getByRole("button", { name: "Take the tour" })).toBeFocused();
  });
}

test("a bare step opens its state, and a shared link keeps the student's", async ({ page }) => {
  await openAsSvg(page, "#tour=baek2012:3");
  await expect(field(page, "q")).toHaveValue("0.42");
  await type(page, "q", "5");
  await page.reload();
  await expectStep(page, "baek2012", 3);
  await expect(field(page, "q")).toHaveValue("5");

  await page.goto("#tour=dai2012:4");
  await expectStep(page, "dai2012", 4);
  await expect(field(page, "h")).toHaveValue("0.15");
});

test("the keyboard and the browser's Back move between steps", async ({ page }) => {
  await openAsSvg(page, "#tour=baek2012:4");
  await page.getByRole("button", { name: "Next", exact: true }).press("ArrowRight");
  await expect(field(page, "q")).toHaveValue("10");
  await page.keyboard.press("Escape");
  await expect(page.locator("#tour")).toBeHidden();
  await expect(field(page, "q")).toHaveValue("10");
  await page.goBack();
  await expectStep(page, "baek2012", 5);
  await page.goBack();
  await expectStep(page, "baek2012", 4);
  await expect(field(page, "q")).toHaveValue("5");
});

test("a missing tour or step is named, and causes no failed request", async ({ page }) => {
  const failed: string[] = [];
  page.on("response", (response) => response.status() >= 400 && failed.push(response.url()));
  await openAsSvg(page, "#model=pulse-harvesting&tour=pulse-harvesting:1");
  await expect(page.locator(".notice")).toContainText("There is no tour of “pulse-harvesting”");
  await expect(page.locator("#take-tour")).toBeHidden();
  await page.goto("#tour=baek2012:99");
  await expect(page.locator(".notice")).toContainText("no step “99”");
  expect(failed).toEqual([]);
});
