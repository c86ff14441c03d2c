import { readFile } from "node:fs/promises";
import type { Page } from "@playwright/test";
import { expect, field, openAsSvg, settled, test } from "./lab";

const neuron = `# Integrate and fire
par drive=2, leak=1/2
V'=drive-leak*v
global 1 v-1 {v=0}
@ total=5`;

async function edit(page: Page): Promise<void> {
  await openAsSvg(page);
  await page.getByRole("button", { name: "Edit", exact: true }).click();
  await expect(page.locator("#editor")).toHaveAttribute("aria-busy", "false");
}

const choose = (page: Page, name: string, text: string): Promise<void> =>
  page.locator("#editor input").setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(text) });

test("an .ode file opens as a model with its warnings, and is saved as one", async ({ page }) => {
  await edit(page);
  await choose(page, "neuron.ode", neuron);
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Integrate and fire");
  await expect(field(page, "Model text")).toContainText("when V rises to 1: V -> 0");
  await expect(page.locator(".notice.file")).toContainText("XPPAUT reads leak=1/2 as 1 (line 2)");

  await choose(page, "twice.ode", "x'=-x\nX'=1");
  await expect(page.locator(".notice.file")).toContainText("was not opened: line 2: X is defined twice");
  await expect(field(page, "Model text")).toContainText("when V rises to 1");

  const saving = page.waitForEvent("download");
  await page.getByRole("button", { name: "Save as .ode" }).click();
  const saved = await saving;
  expect(saved.suggestedFilename()).toBe("neuron.ode");
  expect(await readFile(await saved.path(), "utf8")).toContain("global 1 {V-1} {V=0}");
});

test("an .ode file may be dropped, or pasted with its done", async ({ page }) => {
  await edit(page);
  const dataTransfer = await page.evaluateHandle((content) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([content], "NEURON.ODE"));
    return transfer;
  }, neuron);
  await page.locator("body").dispatchEvent("drop", { dataTransfer });
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Integrate and fire");

  await field(page, "Model text").press("ControlOrMeta+a");
  await page.keyboard.insertText(`${neuron.replace("Integrate and fire", "Pasted")}\ndone`);
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Pasted");
  await settled(page);
  await expect(page.locator("#problems")).toContainText("Line 2");
  // From 0 to 1 at the rate 2 - v takes ln 2.
  await expect(page.locator("#status")).toContainText("period 0.6931");
});
