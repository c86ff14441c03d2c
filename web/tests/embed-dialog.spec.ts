import { AxeBuilder } from "@axe-core/playwright";
import { next, test, visit } from "./course";
import { expect, openAsSvg, pressInHeader } from "./lab";

test("the dialog's lines show what was chosen, and homework stays hidden on the full page", async ({
  page,
  course,
}) => {
  await openAsSvg(page, `${course.site}#set=q:10&init=y:0.2&init=`);
  const [address, steps] = [page.url(), await page.evaluate(() => history.length)];
  await pressInHeader(page, "Embed");
  const dialog = page.getByRole("dialog", { name: "Embed" });
  for (const name of ["Time series", "Phase plane", "p", "r"])
    await dialog.getByRole("checkbox", { name, exact: true }).click();
  for (const box of await dialog.getByRole("group", { name: "Hide for homework" }).getByRole("checkbox").all())
    await box.check();
  const title = `"><img onerror=alert(1)> & co`;
  await dialog.getByLabel("Title").fill(title);
  const preview = await visit(page, "iframe");
  await expect(preview.locator("figure")).toHaveCount(1);
  await expect(preview.locator("#parameters").getByRole("slider")).toHaveCount(2);
  await expect(preview.locator("#status")).toBeHidden();
  for (const colorScheme of ["light", "dark"] as const) {
    await page.emulateMedia({ colorScheme });
    expect((await new AxeBuilder({ page }).include("dialog").analyze()).violations).toEqual([]);
  }
  const line = await dialog.getByRole("textbox", { name: "As an iframe" }).inputValue();
  const lines = await dialog.getByRole("textbox", { name: "As an element" }).inputValue();
  const bare = await dialog.getByRole("textbox", { name: "As an address" }).inputValue();
  expect(line).toContain(`src="${bare.replaceAll("&", "&amp;")}"`);
  await page.keyboard.press("Escape");
  expect([page.url(), await page.evaluate(() => history.length)]).toEqual([address, steps]);

  let link = "";
  for (const [selector, markup] of [
    ["iframe", line],
    ["saltus-plot", lines],
  ] as const) {
    await course.show(markup);
    const frame = await visit(page, selector);
    await expect(page.locator("iframe")).toHaveAttribute("title", title);
    if (selector === "iframe") await expect(page.locator("iframe")).toHaveAttribute("loading", "lazy");
    const result = await next(page, "result");
    expect(result).toMatchObject({ parameters: { q: 10 }, starts: [{ y: 0.2 }, {}], verdict: null });
    await expect(frame.locator("figure")).toHaveAttribute("data-view", "phase");
    await expect(frame.locator("#parameters").getByRole("slider")).toHaveCount(2);
    await expect(frame.getByRole("button", { name: /^Show (what|the)/ })).toHaveCount(0);
    link = String(result.link);
  }

  await openAsSvg(page, link);
  await expect(page.locator("#theorems")).toHaveAttribute("aria-busy", "false");
  for (const id of ["status", "numbers", "reveal", "reveal-marks", "theorems"])
    await expect(page.locator(`#${id}`)).toBeHidden();
});
