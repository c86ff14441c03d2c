import { readFile } from "node:fs/promises";
import { deflateRawSync } from "node:zlib";
import type { Page } from "@playwright/test";
import { expect, field, linkTo, openAsSvg, plot, settled, test } from "./lab";

const growth = "N' = r*N*(1 - N/K)\nr = 1; K = 100; N(0) = 5";
const counts = "Jahr;<img src=x>;N (Tiere)\r1990;1;5\r1992;2;27,5\r1994;3;NA\r1996;4;95\r";

async function drop(page: Page, name: string, text: string): Promise<void> {
  const dataTransfer = await page.evaluateHandle(
    (file) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([file.text], file.name));
      return transfer;
    },
    { name, text },
  );
  await page.dispatchEvent("main", "drop", { dataTransfer });
}

async function expectDots(page: Page, count: number): Promise<void> {
  await expect(page.locator('figure[data-view="series"]')).toContainText(`The data are drawn as ${count} dots.`);
}

test("a dropped table is drawn, matched anew, kept in the link, and removed", async ({ page }) => {
  await openAsSvg(page, `${linkTo(growth)}&view=series`);
  const panel = page.locator("#data");
  await expect(panel).toBeHidden();
  await drop(page, "counts.csv", counts);
  await expect(panel).toContainText("3 rows of N, from t = 0 to 6. ");
  await expect(panel).toContainText("t = 0 is 1990, and t is in years.");
  await expect(page).toHaveURL(/until=6&/);
  await expectDots(page, 3);

  await panel.getByText("Columns and times").click();
  await panel.getByRole("combobox", { name: "<img src=x>" }).selectOption("N");
  await expectDots(page, 4);
  await page.reload();
  await expectDots(page, 4);
  await expect(page.locator("#data img")).toHaveCount(0);

  await drop(page, "counts.xlsx", "PK");
  await expect(page.locator("#notices")).toContainText("Save the sheet as CSV");
  await drop(page, "doubtful.txt", "t;N\n0;5\n1;1,234");
  await expect(panel.getByRole("alert")).toContainText("could be 1234");
  await panel.getByRole("combobox", { name: "Decimal mark" }).selectOption("comma");
  await expectDots(page, 2);

  await panel.getByRole("button", { name: "Remove the data" }).click();
  await expect(panel).toBeHidden();
  await expect(page).not.toHaveURL(/data=/);
});

test("a large table stays in the browser, and says so", async ({ page }) => {
  await openAsSvg(page, `${linkTo(growth)}&view=series`);
  const rows = Array.from({ length: 1500 }, (_, i) => `${i / 100},${(50 + 40 * Math.sin(i)).toFixed(4)}`);
  await drop(page, "many.csv", ["t,N", ...rows].join("\n"));
  await expect(page.locator("#data")).toContainText("too large for a link");
  await expect(page).toHaveURL(/data=kept\./);
  await page.reload();
  await expectDots(page, 1500);
  await page.evaluate(() => localStorage.clear());
  await page.reload();
  await expect(page.locator("#notices")).toContainText("too large for the link");
});

test("drafts of both versions open whole, and a table is kept with its draft", async ({ page }) => {
  const data = deflateRawSync("when,seen\n0,5\n3,50").toString("base64url");
  const samples = {
    old: { version: 1, text: `title "Old"\n${growth}`, saved: 1 },
    new: { version: 2, text: `title "New"\n${growth}`, saved: 2, table: { data, match: "t=1,N=2", until: 3 } },
  };
  await openAsSvg(page, "#model=lynx-hare");
  await expectDots(page, 42);
  await page.evaluate((drafts) => {
    for (const [id, draft] of Object.entries(drafts)) localStorage.setItem(`saltus.draft.${id}`, JSON.stringify(draft));
  }, samples);
  await page.getByRole("button", { name: "Edit", exact: true }).click();
  const reopen = async (title: string): Promise<void> => {
    await page.getByRole("button", { name: "Drafts" }).click();
    await page
      .getByRole("dialog")
      .getByRole("button", { name: new RegExp(`^${title}`) })
      .click();
    await expect(page.locator("#title")).toHaveText(title);
    await settled(page);
  };
  await reopen("Old");
  await expect(page.locator("#data")).toBeHidden();
  await drop(page, "counts.csv", counts);
  await expectDots(page, 3);
  await reopen("New");
  await expect(page.locator("#data")).toContainText("2 rows of N");
  await reopen("Old");
  await expect(page.locator("#data")).toContainText("3 rows of N");
  await expect(plot(page, "series")).toBeVisible();
});

test("a pasted table is fitted, and the estimates are set, kept in the link and exported", async ({ page }) => {
  const logistic = (t: number): number => 80 / (1 + (80 / 5 - 1) * Math.exp(-0.6 * t));
  const cells = ["t\tN", ...Array.from({ length: 25 }, (_, i) => `${i / 2}\t${logistic(i / 2)}`)].join("\n");
  await openAsSvg(page, `${linkTo(growth)}&view=series,fit&vary=r,K`);
  const fit = page.locator('figure[data-view="fit"]');
  await page.evaluate((text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  }, cells);
  await fit.getByRole("button", { name: "Set the estimates" }).click();
  await expect(page).toHaveURL(/set=/);
  await page.reload();
  await expect(fit).toContainText("The best fit has r = 0.6, K = 80.");
  expect(Number(await field(page, "r").inputValue())).toBeCloseTo(0.6, 5);
  expect(Number(await field(page, "K").inputValue())).toBeCloseTo(80, 4);

  await fit.getByRole("button", { name: /^Export/ }).click();
  const download = page.waitForEvent("download");
  await page.getByRole("dialog").getByRole("button", { name: "CSV" }).click();
  const csv = await readFile(await (await download).path(), "utf8");
  expect(Number(/^N,6,([^,]+),/m.exec(csv)?.[1])).toBeCloseTo(logistic(6), 4);
});
