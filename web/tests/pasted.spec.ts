import type { Page } from "@playwright/test";
import { expect, field, openAsSvg, test, type } from "./lab";

const press = (page: Page, name: string): Promise<void> => page.getByRole("button", { name, exact: true }).click();

test("a system pasted from a paper becomes a model in one click", async ({ page }) => {
  await openAsSvg(page);
  await press(page, "Edit");
  await field(page, "Model text").press("ControlOrMeta+a");
  await page.keyboard.insertText(`x′(t) = x(t)(a − bx(t) − cy(t)),  y′(t) = y(t)(−D + ex(t)),  x ≠ h,
Δx(t) = −px(t),  Δy(t) = qy(t) + r,  x = h,   (1.1)
a = 0.4; b = 0.8; c = 0.8; D = 0.4; e = 0.8; h = 0.1; p = 0.35; q = 7; r = 0
x(0) = 0.05; y(0) = 0.1`);
  await expect(page.locator(".diagnosis pre")).toContainText("when x rises to h: Δx(t) = −p*x(t), Δy(t) = q*y(t) + r");
  await press(page, "Rewrite as below");
  await expect(page.locator("#editor")).toContainText("No errors.");
  await expect(page.locator(".cm-line").first()).toHaveText("x′(t) = x(t)(a − b*x(t) − c*y(t))");
});

test("a field takes a constant expression, and mends a decimal comma", async ({ page }) => {
  await openAsSvg(page);
  for (const [text, value] of Object.entries({ "1/4": 0.25, "2pi": 2 * Math.PI, "1e-3": 0.001, "−0.4": -0.4 })) {
    await type(page, "q", text);
    await expect(field(page, "q")).toHaveValue(String(value));
  }
  await type(page, "q", "2,5");
  await expect(field(page, "q")).toHaveAttribute("aria-invalid", "true");
  await press(page, "Write 2.5");
  await expect(page).toHaveURL(/q:2\.5/);
  await expect(page.locator(".notice.input")).toHaveCount(0);
});

async function paste(page: Page, text: string): Promise<void> {
  await field(page, "Model text").press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

test("the e of ex is offered as a parameter first", async ({ page }) => {
  await openAsSvg(page);
  await press(page, "Edit");
  for (const rate of ["ex", "e*x"]) {
    await paste(page, `x(0) = 1\nx' = 1 - ${rate}`);
    await expect(page.locator(".diagnosis button.outlined").first()).toHaveText("Make e a parameter");
    await press(page, "Make e a parameter");
    await expect(page.locator(".cm-line")).toHaveText(["x(0) = 1", "x' = 1 - e*x", "e = 1"]);
    await expect(page.locator("#editor")).toContainText("No errors.");
  }
});

test("a paste in doubt says why, and impulses in sequence get a warning", async ({ page }) => {
  await openAsSvg(page);
  await press(page, "Edit");
  await paste(page, "x′ = 1 − x, t ≠ t_k,\nΔx = −px, t = t_k.");
  await expect(page.locator(".diagnosis")).toContainText("Line 2 the times t_k are not given");
  await expect(page.locator(".diagnosis button.outlined")).toHaveCount(0);
  await paste(page, "S' = 1 - S; R' = -R; S(0) = 1; R(0) = 0\nevery 1: S -> S/2\nevery 1: R -> R + S/2");
  await expect(page.locator(".diagnosis.warning")).toContainText("line 3 reads S after the one on line 2");
});
