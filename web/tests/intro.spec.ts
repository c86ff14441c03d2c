import AxeBuilder from "@axe-core/playwright";
import type { Locator, Page } from "@playwright/test";
import { questions, views } from "../src/generated";
import {
  bluePixels,
  chooseModel,
  expect,
  expectOffered,
  field,
  linkTo,
  open,
  openAsSvg,
  plot,
  pressInHeader,
  settled,
  switchPlot,
  test,
  type,
} from "./lab";

test.use({ viewport: { width: 1366, height: 768 } });

const introduced = ["phase", "series", "diagram"];
const question = (page: Page, name: string): Locator => page.locator("#views").getByRole("button", { name });
const shown = (page: Page): Promise<(string | undefined)[]> =>
  page.locator("figure[data-view]").evaluateAll((all) => all.map(({ dataset }) => dataset.view));
const boxes = (all: Locator): Promise<DOMRect[]> =>
  all.evaluateAll((elements) => elements.map((element) => element.getBoundingClientRect().toJSON()));

async function expectOneRow(all: Locator): Promise<void> {
  const middles = (await boxes(all)).map(({ top, bottom }) => (top + bottom) / 2);
  expect(Math.max(...middles) - Math.min(...middles)).toBeLessThan(3);
}

async function expectNoViolations(page: Page): Promise<void> {
  const rules = { "target-size": { enabled: true }, "label-content-name-mismatch": { enabled: true } };
  const { violations } = await new AxeBuilder({ page }).options({ rules }).analyze();
  expect(violations.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id}: ${target}`))).toEqual([]);
}

/** Holds back one of the solver's modules, and returns what lets it through. */
async function holdBack(page: Page, module: string): Promise<() => void> {
  let release = (): void => undefined;
  const released = new Promise<void>((resolve) => (release = resolve));
  await page.route(`**/${module}.bin`, (route) => released.then(() => route.continue()));
  await page.route("**/view.bin", (route) => route.abort());
  return release;
}

test("the bare address says what this is, and has three plots in sight with a few sprays", async ({ page }) => {
  await openAsSvg(page, "");
  await expect(page.locator("#welcome")).toBeInViewport();
  expect(await shown(page)).toEqual(introduced);
  for (const view of introduced) await expect(plot(page, view)).toBeInViewport({ ratio: 1 });
  await expect(plot(page, "diagram").locator(".cursor")).toBeVisible();
  await expectOneRow(page.locator("#questions > *"));
  await expectOneRow(page.locator("#actions > :visible"));
  // The cycle at q = 5 takes 5.19, so the series has fewer than ten of them.
  await expect(plot(page, "series")).toHaveAccessibleDescription(/from 0 to 40\b/);
  await expect(page).not.toHaveURL(/#/);
  await expectNoViolations(page);

  const exporter = page.getByRole("button", { name: "Export the phase plane" });
  await expect(exporter).toBeHidden();
  await page.getByRole("button", { name: "More tools" }).click();
  await expect(exporter).toBeVisible();
});

test("the introduction outlasts changes, Reset and a reload, but no link and no other model has it", async ({
  page,
}) => {
  await openAsSvg(page, "");
  await type(page, "q", "10");
  await expect(page).toHaveURL(/(?=.*until=40)(?=.*view=phase,series,diagram).*set=q:10/);
  await page.reload();
  await expect(field(page, "q")).toHaveValue("10");
  await page.getByRole("button", { name: "Reset" }).click();
  await expect(field(page, "q")).toHaveValue("5");
  await expect(page).toHaveURL(/until=40/);
  await expect(page.locator("#welcome")).toBeVisible();
  await chooseModel(page, "wei2012");
  await expect(page.locator("#welcome")).toBeHidden();
  await page.goBack();
  await expect(page.locator("#welcome")).toBeVisible();

  await page.goto("#v=1");
  await expect(page.locator("#welcome")).toBeHidden();
  expect(await shown(page)).toEqual(["phase", "series"]);
  await expect(plot(page, "series")).toHaveAccessibleDescription(/from 0 to 200\b/);
});

test("each plot appears where its still picture was, and the diagram's stays until the whole solver is in", async ({
  page,
}) => {
  const [first, whole] = [await holdBack(page, "first"), await holdBack(page, "solver")];
  await page.goto("");
  await expect(page.locator(".still")).toHaveCount(3);
  const before = await boxes(page.locator(".still"));
  first();
  await expect(page.locator(".plot svg")).toHaveCount(2);
  await expect(page.locator(".still")).toHaveCount(1);
  await expect(page.locator('[data-view="diagram"] .still')).toBeVisible();
  whole();
  await expect(page.locator(".plot svg")).toHaveCount(3);
  await expect(page.locator(".still")).toHaveCount(0);
  await settled(page);
  for (const [index, after] of (await boxes(page.locator(".plot"))).entries()) {
    for (const side of ["left", "top", "right", "bottom"] as const)
      expect(Math.abs(after[side] - (before[index]?.[side] ?? 0))).toBeLessThan(2);
  }
});

test("if the whole solver fails to come, the diagram follows once it does", async ({ page }) => {
  await page.route("**/{solver,view}.bin", (route) => route.abort());
  await page.goto("");
  await expect(page.locator("#notices")).toContainText("The rest of the solver could not be loaded");
  await page.route("**/solver.bin", (route) => route.continue());
  await page.getByRole("button", { name: "Try again" }).click();
  await expect(page.locator(".plot svg")).toHaveCount(3);
  await expect(page.locator(".problem:not(:empty), .still")).toHaveCount(0);
});

test("a question offers its plots with a sentence each, to the keyboard too", async ({ page }) => {
  await openAsSvg(page);
  await expect(page.locator(".plot-choice > button")).toContainText(questions);
  await question(page, "Is it stable?").press("Enter");
  const answers = views.filter((view) => view.question === "Is it stable?");
  await expect(page.locator("#views").getByRole("checkbox")).toHaveCount(answers.length);
  for (const { title, about } of answers)
    await expect(page.getByRole("checkbox", { name: title })).toHaveAccessibleDescription(about);
  await expectNoViolations(page);
  for (const key of ["Tab", "Tab", "Space"]) await page.keyboard.press(key);
  await expect(page.getByRole("checkbox", { name: "Return map" })).toBeChecked();
  await expect(page).toHaveURL(/view=phase,series,map/);
  await page.keyboard.press("Escape");
  await expect(question(page, "Is it stable? 1 shown")).toBeFocused();
  await expect(page.locator("#views").getByRole("checkbox")).toHaveCount(0);
});

test("only what applies is offered, and the last plot stays", async ({ page }) => {
  await openAsSvg(page, `${linkTo("x' = x*(1 - x); x(0) = 0.1")}&view=series`);
  await expectOffered(page, "rate");
  for (const view of ["diagram", "chart", "basins", "map", "orbits", "spectrum", "outcomes", "landscape"])
    await expectOffered(page, view, false);
  await expect(question(page, "What if")).toBeHidden();
  await switchPlot(page, "series");
  await expect(page.locator("#notices")).toContainText("is the only plot");
  await expect(page.locator('#views input[value="series"]')).toBeChecked();
});

test("views that share their keys take each other's place, and each keeps its own question", async ({ page }) => {
  await openAsSvg(
    page,
    `${linkTo("x' = a - b*x; x(0) = 0; a = 1 in [1, 2]; b = 1 in [1, 2]")}&view=series,tornado&vary=a`,
  );
  await switchPlot(page, "landscape");
  expect(await shown(page)).toEqual(["series", "landscape"]);
  await expect(page).not.toHaveURL(/vary=/);
  await switchPlot(page, "tornado");
  expect(await shown(page)).toEqual(["series", "tornado"]);
  await expect(page).toHaveURL(/vary=a\b/);
});

test("at 360 px the header and the questions take a row each, and the menu has every action", async ({ page }) => {
  await page.setViewportSize({ width: 360, height: 700 });
  await page.emulateMedia({ colorScheme: "dark" });
  await openAsSvg(page, "");
  await expect(page.locator("#welcome")).toBeInViewport();
  await expectOneRow(page.locator("body > header > *"));
  await expectOneRow(page.locator("#questions > *"));
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  await question(page, "Does it fit?").click();
  await expect(page.locator(".dropdown:visible")).toBeInViewport({ ratio: 1 });

  const menu = page.getByRole("button", { name: "Menu" });
  await menu.click();
  await expect(page.locator(".dropdown:visible > *")).toHaveText([
    "Lessons",
    "Help",
    "Edit",
    "Share",
    "Gallery",
    "Embed",
  ]);
  await expectNoViolations(page);
  await pressInHeader(page, "Share");
  await expect(page.getByRole("dialog")).toBeVisible();
  await page.keyboard.press("Escape");
  await expect(menu).toBeFocused();
  await pressInHeader(page, "Help");
  await expect(page).toHaveURL(/manual\.html$/);
});

test("on paper each plot has its picture from the canvas, with the values and without the controls", async ({
  page,
}) => {
  await open(page, "#view=phase,series&until=20");
  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  await page.emulateMedia({ media: "print" });
  await page.setViewportSize({ width: 688, height: 1000 });
  await expect(page.locator("#plots > canvas")).toBeHidden();
  for (const view of ["phase", "series"]) {
    await expect(plot(page, view)).toBeInViewport({ ratio: 0.99 });
    expect((await bluePixels(plot(page, view))).length).toBeGreaterThan(200);
  }
  await expect(field(page, "e")).toBeVisible();
  await expect(page.getByRole("slider").or(page.getByRole("button", { name: /Share|Export|Play|What/ }))).toHaveCount(
    0,
  );
  await page.evaluate(() => dispatchEvent(new Event("afterprint")));
  await expect(page.locator("canvas")).toHaveCount(1);
});
