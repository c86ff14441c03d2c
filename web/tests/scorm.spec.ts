import { readFileSync } from "node:fs";
import { deflateRawSync } from "node:zlib";
import { expect, type FrameLocator, type Locator, type Page, test } from "@playwright/test";
import { strFromU8, unzipSync } from "fflate";
import { timespan } from "../src/lesson/scorm/session";
import { type Platform, startPlatform } from "./platform";

const title = 'Decay & <b>doses</b> "α"';
const lesson = `---
lesson: 1
title: ${title}
---

\`\`\`values
a: 1000 to 9000 by 1
\`\`\`

\`\`\`model decay
x' = -k*x
k = 1;  x(0) = {{a}}
\`\`\`

Your dose is {{a}} µg. See [the first lesson](#lesson=growth).

::: number left
model: decay
until: 1
answer: final.x
marks: 3

How much is left at $t = 1$?
:::

::: predict trend
model: decay
view: series

Which way does it go?

- [x] Down.
- [ ] Up.
:::
`;

let files: Record<string, Uint8Array>;
let platform: Platform;

// The package is made without a network, from the offline copy.
test.beforeAll(async ({ browser }) => {
  const context = await browser.newContext({ serviceWorkers: "allow" });
  const page = await context.newPage();
  await page.goto("lesson.html");
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  await context.setOffline(true);
  await page.goto(`lesson.html#write&text=${deflateRawSync(lesson).toString("base64url")}`);
  await page.getByRole("button", { name: "Share" }).click();
  const saved = page.waitForEvent("download");
  await page.getByRole("button", { name: "Download for a course platform" }).click();
  expect((await saved).suggestedFilename()).toBe("decay-b-doses-b-α-scorm.zip");
  files = unzipSync(readFileSync(await (await saved).path()));
  await context.close();
});

test.beforeEach(async () => {
  platform = await startPlatform(files, "launch.html");
});

test.afterEach(() => {
  platform.close();
  expect(platform.missing).toEqual([]);
});

type Stage = Page | FrameLocator;

async function enter(page: Page): Promise<FrameLocator> {
  await page.goto(platform.address);
  const frame = page.frameLocator("iframe").frameLocator("iframe");
  await expect(frame.getByRole("heading", { level: 1 })).toHaveText(title);
  return frame;
}

/** Takes the lesson's frame away, as a platform does, and finds that the session was ended properly. */
async function leave(page: Page): Promise<void> {
  const finishing = page.waitForResponse("**/commit");
  await page.locator("iframe").evaluate((frame) => frame.remove());
  await finishing;
  expect(await page.evaluate("({ refused, ended: API.isTerminated() })")).toEqual({ refused: [], ended: true });
}

function question(stage: Stage, index: number): Locator {
  return stage.locator(".question").nth(index);
}

async function doseOf(stage: Stage): Promise<number> {
  return Number(/(\d+) µg/.exec(await stage.getByText("Your dose is").innerText())?.[1]);
}

async function giveNumber(stage: Stage): Promise<void> {
  const field = question(stage, 0).getByRole("textbox");
  await field.fill(((await doseOf(stage)) / Math.E).toFixed(1));
  await field.press("Enter");
  await expect(question(stage, 0)).toHaveAttribute("data-standing", "right");
}

async function predict(stage: Stage, choice: "Down." | "Up."): Promise<void> {
  await question(stage, 1).getByRole("radio", { name: choice }).check();
  await question(stage, 1).getByRole("button", { name: "Check and see" }).click();
  await expect(question(stage, 1)).toHaveAttribute("data-standing", choice === "Down." ? "right" : "wrong");
}

async function seePlot(stage: Stage): Promise<void> {
  await question(stage, 1).locator("figure").scrollIntoViewIfNeeded();
  await expect(question(stage, 1).frameLocator("iframe").locator(".plot svg").first()).toBeVisible();
}

function grade(): [raw: string, status?: string] {
  return [platform.record.core.score?.raw ?? "", platform.record.core.lesson_status];
}

test("the manifest lists every file, and the title stays text", async ({ page }) => {
  const { "imsmanifest.xml": xml = new Uint8Array(), ...others } = files;
  const read = await page.evaluate((text) => {
    const root = new DOMParser().parseFromString(text, "text/xml").documentElement;
    const [resource, item] = [root.querySelector("resource"), root.querySelector("item")];
    return {
      root: `${root.namespaceURI} ${root.localName}`,
      version: root.querySelector("schemaversion")?.textContent,
      type: resource?.getAttributeNS("http://www.adlnet.org/xsd/adlcp_rootv1p2", "scormtype"),
      linked: item?.getAttribute("identifierref") === resource?.getAttribute("identifier"),
      title: item?.querySelector("title")?.textContent,
      first: resource?.getAttribute("href"),
      files: [...root.querySelectorAll("file")].map((file) => file.getAttribute("href")).sort(),
    };
  }, strFromU8(xml));
  expect(read).toEqual({
    root: "http://www.imsproject.org/xsd/imscp_rootv1p1p2 manifest",
    version: "1.2",
    type: "sco",
    linked: true,
    title,
    first: "launch.html",
    files: Object.keys(others).sort(),
  });
  expect(strFromU8(others["lesson.txt"] ?? xml)).toBe(lesson);
  expect(strFromU8(others["THIRD-PARTY-NOTICES.txt"] ?? xml)).toContain("markdown-it");
});

test("a student answers, leaves, resumes elsewhere, and keeps the best score", async ({ page, browser }) => {
  let frame = await enter(page);
  const dose = await doseOf(frame);
  expect(grade()).toEqual(["", "incomplete"]);
  await giveNumber(frame);
  expect(grade()).toEqual(["75", "incomplete"]);
  await page.waitForTimeout(1000);
  await leave(page);
  expect(platform.record.core).toMatchObject({ exit: "suspend", score: { min: "0", max: "100" } });
  expect(platform.record.core.session_time).toMatch(/^00:0\d:\d\d/);
  expect(platform.record.core.session_time).not.toMatch(/^00:00:00/);
  expect(await page.evaluate(() => localStorage.length)).toBe(0);

  const elsewhere = await browser.newPage();
  frame = await enter(elsewhere);
  expect(await doseOf(frame)).toBe(dose);
  await expect(question(frame, 0)).toHaveAttribute("data-standing", "right");
  await predict(frame, "Down.");
  expect(grade()).toEqual(["100", "completed"]);
  await seePlot(frame);

  await frame.getByRole("button", { name: "Start again" }).click();
  await frame.getByRole("button", { name: "Erase and start again" }).click();
  await predict(frame, "Down.");
  await leave(elsewhere);
  expect(grade()).toEqual(["100", "completed"]);
  frame = await enter(elsewhere);
  await expect(frame.locator(".score")).toContainText("1 of 4");
  expect(await doseOf(frame)).toBe(dose);
  expect(grade()).toEqual(["100", "completed"]);
  await elsewhere.close();
});

test("the values follow the student's ID", async ({ page }) => {
  const doses: number[] = [];
  for (const id of ["s-1001", "s-1002", "s-1001"]) {
    platform.record = { core: { student_id: id } };
    doses.push(await doseOf(await enter(page)));
    await leave(page);
  }
  expect(doses[1]).not.toBe(doses[0]);
  expect(doses[2]).toBe(doses[0]);
});

for (const mode of [{ lesson_mode: "review" }, { lesson_mode: "browse" }, { credit: "no-credit" }]) {
  test(`nothing is written in a visit that is ${Object.values(mode)}`, async ({ page }) => {
    platform.record = { core: { student_id: "s-1001", lesson_status: "failed", score: { raw: "10" }, ...mode } };
    const frame = await enter(page);
    await expect(frame.getByText("nothing is saved")).toBeVisible();
    await predict(frame, "Down.");
    await leave(page);
    expect(grade()).toEqual(["10", "failed"]);
    expect(platform.record.suspend_data).toBe("");
  });
}

test("in a window of its own it finds the opener, and heeds a pass mark", async ({ page }) => {
  platform.record.student_data = { mastery_score: "80" };
  platform.packedAs = { "Content-Type": "application/macbinary" };
  await page.goto(`${platform.address}/popup`);
  const [popup] = await Promise.all([page.waitForEvent("popup"), page.getByRole("button").click()]);
  await giveNumber(popup);
  await predict(popup, "Up.");
  expect(grade()).toEqual(["75", "failed"]);
  await seePlot(popup);
});

test("a lesson whose frame is reloaded after its session does not claim to save", async ({ page }) => {
  const frame = await enter(page);
  await frame.locator("body").evaluate(() => location.reload());
  await expect(frame.getByText("did not let the lesson begin")).toBeVisible();
  await expect(frame.locator("#standing")).toBeEmpty();
});

test("a refused commit is told, and made good by the next", async ({ page }) => {
  const frame = await enter(page);
  platform.refusesCommits = true;
  await predict(frame, "Down.");
  await expect(frame.getByText("has not taken your latest work")).toBeVisible();
  expect(grade()).toEqual(["", "incomplete"]);
  platform.refusesCommits = false;
  await frame.getByLabel("Name on the report").fill("Zoë");
  await expect(frame.getByText("has not taken your latest work")).toBeHidden();
  expect(grade()).toEqual(["25", "incomplete"]);
});

test.describe(() => {
  test.use({ serviceWorkers: "allow" });

  test("without a platform it says so, works, and leads to its own laboratory", async ({ page, context }) => {
    await page.goto(platform.launch);
    await expect(page.getByText("No course platform was found")).toBeVisible();
    await predict(page, "Down.");
    await page.reload();
    await expect(question(page, 1)).toHaveAttribute("data-standing", "right");

    const follow = async (link: Locator): Promise<Page> =>
      (await Promise.all([context.waitForEvent("page"), link.click()]))[0];
    await seePlot(page);
    const laboratory = await follow(question(page, 1).frameLocator("iframe").locator("#full-page"));
    await expect(laboratory.locator("#plots")).toHaveAttribute("data-surface", "canvas");
    await laboratory.close();
    const other = await follow(page.getByRole("link", { name: "the first lesson" }));
    await expect(other.locator(".question").first()).toBeVisible();
    expect(context.serviceWorkers()).toEqual([]);
  });
});

test("a session's time is written as SCORM 1.2 wants it", () => {
  expect([0, 59_600, 3_725_000, 1e12].map(timespan)).toEqual(["00:00:00", "00:01:00", "01:02:05", "9999:46:40"]);
});
