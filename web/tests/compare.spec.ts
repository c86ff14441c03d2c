import type { Locator, Page } from "@playwright/test";
import { expect, field, openAsSvg, plot, settled, test, type } from "./lab";

function figures(page: Page, name: string): Locator {
  const header = page.getByRole("rowheader", { name, exact: true });
  return page.locator("#comparison tr").filter({ has: header }).getByRole("cell");
}

const between = "Mean time between impulses";

test("a threshold holds the prey lower than a calendar, as in Baek's Remark 5.4", async ({ page }) => {
  await openAsSvg(page, "#set=a:1,b:0.6,h:0.3,p:0.6,q:4,r:0.1&init=x:0.05,y:4.1&until=60&vs=baek2012-calendar,T:6");
  await expect(figures(page, "prey, x: peak of the run")).toHaveText(["0.3", "0.692"]);
  await expect(figures(page, "prey, x: long-run peak")).toHaveText(["0.3", "0.3902"]);
  await expect(figures(page, between).last()).toHaveText("6");
  await type(page, "T in comparison 1", "5");
  await expect(figures(page, "Impulses per unit time").last()).toHaveText("0.2");
  await expect(page).toHaveURL(/vs=baek2012-calendar,T:5/);
});

test("Wei and Chen's Figures 10 to 13 have their periods side by side", async ({ page }) => {
  const cases: [string, string[]][] = [
    ["set=iota:0.75&vs=iota:0.4&vs=iota:0.14", ["5.306", "4.053", "2.407"]],
    ["set=q:0.4,iota:0.6&init=x:0.22,y:0.114&vs=h:0.81&vs=h:0.23", ["4.978", "2.8", "1.566"]],
    ["set=p:0.79,iota:0.2&init=y:0.114&vs=p:0.59&vs=p:0.39", ["4.803", "3.585", "2.781"]],
    ["set=q:0.9,iota:0.62&init=y:0.114&vs=q:0.6&vs=q:0.2", ["4.543", "4.859", "5.197"]],
  ];
  await openAsSvg(page, "#model=wei2012");
  for (const [link, periods] of cases) {
    await page.goto(`#model=wei2012&view=phase,series,map&${link}`);
    await expect(figures(page, between)).toHaveText(periods);
  }
  for (const view of ["phase", "series", "map"]) await expect(plot(page, view)).toContainText(/q\s=\s0.9.*q\s=\s0.6/s);
});

test("a kept setting stays while the page moves on, and can be edited, removed and brought back", async ({ page }) => {
  await openAsSvg(page, "#model=wei2012&set=iota:0.75");
  await page.getByText("Compare settings").click();
  await page.getByRole("button", { name: "Keep this setting" }).click();
  await type(page, "iota", "0.4");
  await expect(figures(page, between)).toHaveText(["4.053", "5.306"]);
  await expect(field(page, "h in comparison 1")).toBeHidden();
  await type(page, "iota in comparison 1", "0.14");
  await page.reload();
  await expect(figures(page, between)).toHaveText(["4.053", "2.407"]);

  await page.getByRole("combobox", { name: "Change a value in comparison 1" }).selectOption("h");
  await expect(field(page, "h in comparison 1")).toBeFocused();
  await page.getByRole("button", { name: "Remove comparison 1" }).click();
  await expect(page.locator("#comparison")).toBeHidden();
  await expect(page).not.toHaveURL(/vs=/);
  await page.goBack();
  await expect(figures(page, between)).toHaveText(["4.053", "2.407"]);
});

test("a new comparison shares all common values, and follows the sliders", async ({ page }) => {
  await openAsSvg(page);
  await page.getByText("Compare settings").click();
  await page.getByRole("combobox", { name: "Compare with" }).selectOption("baek2012-calendar");
  await expect(figures(page, "Only in this model")).toHaveText(["h = 0.1", "T = 6"]);
  await expect(page.locator("#comparison tbody th").first()).toHaveText("Only in this model");
  await expect(page.locator(".compared input:visible")).toHaveCount(1);
  await type(page, "q", "4");
  await page.getByRole("combobox", { name: "Change a value in comparison 1" }).selectOption("a");
  await type(page, "a in comparison 1", "0.5");
  await expect(page).toHaveURL(/set=q:4&vs=baek2012-calendar,shared,a:0.5$/);
  await page.reload();
  await expect(page.locator("#comparison tbody th")).toContainText([/^a$/, "Only in this model"]);
  await expect(figures(page, "a")).toHaveText(["0.4", "0.5"]);
  await expect(figures(page, "q")).toHaveCount(0);
});

test("a stored link keeps the other model's own values, and the table lists them", async ({ page }) => {
  await openAsSvg(page, "#v=1&model=baek2012&set=q:3&vs=baek2012-calendar");
  const differing = { a: ["0.4", "1"], b: ["0.8", "0.6"], p: ["0.35", "0.6"], r: ["0", "0.1"], "y(0)": ["0.1", "4.1"] };
  for (const [name, values] of Object.entries(differing)) await expect(figures(page, name)).toHaveText(values);
  await expect(figures(page, "q")).toHaveCount(0);
});

test("without `shared`, another model inherits a value that is set to the page's default", async ({ page }) => {
  await openAsSvg(page, "#vs=wei2012");
  await expect(field(page, "p in comparison 1")).toHaveValue("0.4");
  await type(page, "p", "0.3");
  await type(page, "p", "0.35");
  await expect(page).toHaveURL(/set=p:0.35&vs=wei2012/);
  await expect(field(page, "p in comparison 1")).toBeHidden();
});

test("what a link cannot compare is named and left out", async ({ page }) => {
  await openAsSvg(page, "#vs=nowhere&vs=zz:1,q:6&vs=y:0.2&vs=q:8&hide=verdict");
  await expect(page.locator(".notice")).toContainText([/nowhere/, /first 3 compared/, /zz/]);
  await expect(page.locator("#comparison")).toBeHidden();
  await page.getByRole("button", { name: "Show what happens" }).click();
  await settled(page);
  await expect(page.locator("#comparison thead th")).toHaveText([
    "Setting",
    "q = 5, y(0) = 0.1",
    "q = 6, y(0) = 0.1",
    "q = 5, y(0) = 0.2",
  ]);
});

test("the menu of models to compare groups the papers and the classics", async ({ page }) => {
  await openAsSvg(page);
  const group = (label: string): Locator => page.locator(`#compare optgroup[label="${label}"] option`);
  await expect(group("The papers").nth(1)).toHaveAttribute("value", "baek2012-calendar");
  await expect(group("Classics").filter({ hasText: "Lorenz" })).toHaveCount(1);
});
