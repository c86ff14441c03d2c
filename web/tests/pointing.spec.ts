import type { Page } from "@playwright/test";
import { expect, field, openAsSvg, plot, settled, test, type, within } from "./lab";

/** The value that a plot's readout gives for a name. */
async function named(page: Page, view: string, name: string): Promise<string> {
  const readout = plot(page, view).locator(".readout");
  await expect(readout).toBeVisible();
  return new RegExp(`${name} = ([\\d.]+)`).exec(await readout.innerText())?.[1] ?? "not named";
}

for (const [view, options, fields] of [
  ["diagram", "points=8", { q: "q" }],
  ["diagram", "points=8&from=7.00001&to=7.00002", { q: "q" }],
  ["chart", "cells=4", { q: "q", h: "h" }],
  ["basins", "cells=4", { x: "x at start 2", y: "y at start 2" }],
] as const) {
  test(`a click and Enter set what the ${view} reads: ${options}`, async ({ page }) => {
    await openAsSvg(page, `#view=${view}&${options}`);
    const expectSet = async (choose: () => Promise<void>): Promise<void> => {
      const wanted = [];
      for (const [name, label] of Object.entries(fields)) wanted.push({ label, text: await named(page, view, name) });
      await choose();
      for (const { label, text } of wanted) await expect(field(page, label)).toHaveValue(text);
    };
    const { x, y } = await within(plot(page, view), 0.37, 0.3);
    await page.mouse.move(x, y);
    await expectSet(() => page.mouse.click(x, y));

    await page.mouse.move(0, 0);
    await page.goBack();
    await settled(page);
    await page.getByRole("application", { name: "Read values" }).focus();
    await expectSet(() => page.keyboard.press("Enter"));
  });
}

test("zooming out and panning stop at a density of 0 and a probability of 0 or 1", async ({ page }) => {
  await openAsSvg(page, "#view=phase,diagram,basins&param=p&points=4&cells=3");
  for (const view of ["phase", "diagram", "basins"]) {
    for (const key of ["-", "-", "-", "ArrowLeft", "ArrowDown"]) await plot(page, view).press(key);
  }
  for (const held of ["from=0&to=1", "phase.x:0..", "phase.y:0..", "diagram.y:0..", "basins.x:0..", "basins.y:0.."])
    await expect.poll(() => page.url()).toContain(held);
});

test("a variable that can be negative is followed below zero", async ({ page }) => {
  await openAsSvg(page, "#model=lorenz&view=phase&axes=x,y&until=2&zoom=phase.x:1..5");
  await page.getByRole("button", { name: "Zoom out of the phase plane" }).click();
  await expect(page).toHaveURL(/phase\.x:-1\.\.7/);
});

test("Reset clears what the fields have refused", async ({ page }) => {
  await openAsSvg(page, "#view=diagram,orbits&points=4");
  await page.getByText("Detail of the orbit diagram").click();
  const refused = { q: "lots", "x at start 1": "1/", "Returns kept": "2.5", Columns: "-1", "Search near": "here" };
  for (const [name, text] of Object.entries(refused)) {
    const before = await field(page, name).inputValue();
    await type(page, name, text);
    await expect(page.locator(".notice.input")).toBeVisible();
    await expect(field(page, name)).toHaveValue(text);
    await page.getByRole("button", { name: "Reset" }).click();
    await expect(field(page, name)).toHaveValue(name === "Columns" ? "" : before);
    await expect(page.locator('[aria-invalid="true"]')).toHaveCount(0);
    await page.goto("#view=diagram,orbits&points=4");
  }
});
