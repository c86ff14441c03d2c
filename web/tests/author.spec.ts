import { readFileSync } from "node:fs";
import { deflateRawSync } from "node:zlib";
import AxeBuilder from "@axe-core/playwright";
import type { Locator, Page } from "@playwright/test";
import { plotFromLink } from "../src/lesson/author/plot-text";
import { insertionLine } from "../src/lesson/author/skeletons";
import { parseLesson } from "../src/lesson/parse";
import { expect, linkTo, test } from "./lab";

const packed = (text: string): string => deflateRawSync(text).toString("base64url");
const lessonWith = (body: string, title = "Mine"): string => `---\nlesson: 1\ntitle: ${title}\n---\n\n${body}\n`;

function sheet(page: Page): Locator {
  return page.getByRole("textbox", { name: "Lesson text" });
}

function preview(page: Page): Locator {
  return page.getByRole("region", { name: "Preview" });
}

function press(page: Page, name: string): Promise<void> {
  return page.getByRole("button", { name, exact: true }).click();
}

async function openDesk(page: Page, text?: string): Promise<void> {
  await page.goto(text === undefined ? "lesson.html#write" : `lesson.html#write&text=${packed(text)}`);
  await expect(sheet(page)).toBeVisible();
}

async function typeAtEnd(page: Page, text: string): Promise<void> {
  await sheet(page).press("Control+End");
  await page.keyboard.insertText(text);
}

async function saved(page: Page): Promise<{ name: string; text: string }> {
  const [file] = await Promise.all([page.waitForEvent("download"), press(page, "Save")]);
  return { name: file.suggestedFilename(), text: readFileSync(await file.path(), "utf8") };
}

async function draftTitles(page: Page): Promise<string[]> {
  await press(page, "Drafts");
  const titles = await page.locator(".drafts b").allTextContents();
  await page.keyboard.press("Escape");
  return titles;
}

test("the contents lead to the desk, which is fetched only then", async ({ page }) => {
  const fetched: string[] = [];
  page.on("request", (request) => fetched.push(request.url()));
  await page.goto("lesson.html");
  expect(fetched.filter((url) => /desk|package/.test(url))).toEqual([]);
  await page.getByRole("link", { name: "Write a lesson" }).click();
  await expect(preview(page).getByRole("heading", { level: 1 })).toHaveText("How much can be fished?");
  await page.getByRole("link", { name: "Lessons" }).click();
  await expect(page.locator("#course")).toBeVisible();
  await expect(page.locator(".masthead")).toBeVisible();
});

test("the preview follows the text and the seed, and typing leaves a plot running", async ({ page }) => {
  const plot = "```plot\nmodel: logistic-map\nview: series\n```";
  await openDesk(page, lessonWith(`\`\`\`values\nn: 1, 2\n\`\`\`\n\nYou have {{n}}.\n\n${plot}`));
  const picture = preview(page).frameLocator("iframe").locator(".plot svg").first();
  await expect(picture).toBeVisible();
  await picture.evaluate(() => Reflect.set(window, "survivor", true));
  await page.getByText("You have {{n}}").click();
  await page.keyboard.press("End");
  await page.keyboard.type("\n\nMore <b>words</b>.");
  await expect(preview(page).getByText("More <b>words</b>.")).toBeVisible();
  const first = await preview(page).getByText("You have").innerText();
  await press(page, "Another seed");
  await expect(preview(page).getByText("You have")).toHaveText(first === "You have 1." ? "You have 2." : "You have 1.");
  expect(await picture.evaluate(() => Reflect.get(window, "survivor"))).toBe(true);
});

test("a fault is listed with its line, to which it leads", async ({ page }) => {
  await openDesk(page, lessonWith("Fine.\n\nNot {{fine}}.\n\nThe end."));
  await expect(page.locator("#desk-faults")).toContainText(/Line 8 .*fine/);
  await press(page, "Line 8");
  await expect(sheet(page)).toBeFocused();
  await page.keyboard.press("Shift+Home");
  await page.keyboard.type("Mended.");
  await expect(page.locator("#desk-faults")).toBeEmpty();
});

test("the example and the questions inserted in it are solved for several seeds", async ({ page }) => {
  await openDesk(page);
  for (const kind of ["Number", "Prediction", "Goal"]) {
    await press(page, kind);
    await expect(sheet(page)).toBeFocused();
  }
  await page.keyboard.type("Fish it out.");
  await expect(preview(page).getByText("Fish it out.")).toBeInViewport();
  await press(page, "Check answers");
  await expect(page.getByRole("dialog")).toContainText("1 fault for these 8 sets of values.");
  await page.getByRole("dialog").getByRole("button", { name: /^Line/ }).click();
  await expect(sheet(page)).toBeFocused();
  await expect(page.locator("#desk-faults")).toContainText("solved-by");
  await page.keyboard.insertText("\nsolved-by: H:30");

  await press(page, "Check answers");
  await expect(page.getByRole("dialog")).toContainText("No faults for these 8 sets of values.");
  const rows = await page.getByRole("dialog").locator("tbody tr").all();
  expect(rows).toHaveLength(8);
  const [quota, level] = [
    6,
    Number(
      /\d+/.exec(
        await preview(page)
          .getByText(/^Above/)
          .innerText(),
      ),
    ),
  ];
  for (const row of rows) {
    const [largest, highest, choice, , values = ""] = await row.locator("td").allTextContents();
    const [r = 0, K = 0] = values.match(/[\d.]+/g)?.map(Number) ?? [];
    // The stock falls from K to its upper equilibrium, and its growth is at most rK/4.
    expect(Number(largest)).toBeCloseTo((r * K) / 4, 2);
    const rest = (K / 2) * (1 + Math.sqrt(1 - (4 * quota) / (r * K)));
    expect([Number(highest), choice]).toEqual([K, `choice\u00a0${rest > level ? 1 : 2}`]);
  }
});

test("a fault that only some students would meet is told with their seeds", async ({ page }) => {
  await openDesk(page, lessonWith("```values\nn: 0, 4\n```\n\n::: number a\nanswer: n\n\nWhat is it?\n:::"));
  await press(page, "Check answers");
  await expect(page.getByRole("dialog")).toContainText("1 fault for these 2 sets of values.");
  const seed = await page.getByRole("row", { name: /n.=.0/ }).locator("th").innerText();
  await page.keyboard.press("Escape");
  await expect(page.locator("#desk-faults")).toContainText(`Line 10 With seed ${seed}: The answer is zero`);
  await press(page, "Share");
  await expect(page.getByRole("dialog")).toContainText("This lesson has 1 fault");
});

test("a pasted link becomes a plot, and a bad one is refused", async ({ page }) => {
  await openDesk(page, lessonWith("Text."));
  await press(page, "Plot…");
  await page.getByLabel("Link (optional)").fill("https://example.org/#v=1&begin&model=lorenz&set=rho:2");
  await press(page, "Insert");
  await expect(page.getByRole("dialog").getByRole("alert")).toContainText("cut short");
  const link = `${linkTo("x' = -k*x\nk = 1;  x(0) = 1")}&set=k:0.25&view=series&controls=k`;
  await page.getByLabel("Link (optional)").fill(`https://example.org/saltus/${link}`);
  await press(page, "Insert");
  await expect(sheet(page)).toBeFocused();
  await page.keyboard.type("Decay");
  await expect(preview(page).locator("figcaption").getByText("Decay", { exact: true })).toBeVisible();
  await expect(preview(page).frameLocator("iframe").getByRole("textbox", { name: "k", exact: true })).toHaveValue(
    "0.25",
  );
});

test("a link's model, table and keys all reach the lesson", async () => {
  const [source, table] = ["x' = -x  # ``` is no fence\nx(0) = 1", "t,x\n0,1\n1,0.4"];
  const keys = "init=x:2&init=x:3&view=fit,landscape&minimize=mean.x%2B2*rate&show=";
  const old = lessonWith("```model my-model\ny' = 1\n```");
  const line = `<iframe src="embed.html${linkTo(source)}&data=${packed(table)}&embed=1&${keys}" title="A"></iframe>`;
  const { faults, blocks } = parseLesson(old + (await plotFromLink(line.replaceAll("&", "&amp;"), old)), 1);
  expect(faults).toEqual([]);
  expect(blocks).toMatchObject([{ kind: "plot", setting: { source, table } }]);
  const link = blocks[0]?.kind === "plot" ? blocks[0].setting.link : "";
  expect(link.split("&")).toEqual(expect.arrayContaining(keys.replace("%2B", "+").split("&")));
  await expect(plotFromLink("https://example.org/", old)).rejects.toThrow("no link to a picture");
  await expect(plotFromLink("#tour=dai2012:2", old)).rejects.toThrow("only a tour");
});

test("a block is never inserted within another", () => {
  const text = lessonWith("One\ntwo.\n\nThree.\n\n::: number a\nanswer: 1\n\nWhat?\n:::\nEnd.");
  expect([2, 6, 9, 12, 13, 15, 16].map((line) => insertionLine(text, line))).toEqual([17, 8, 10, 15, 15, 15, 17]);
});

test("what was typed outlasts a reload, another start, and being typed over", async ({ page }) => {
  await openDesk(page, lessonWith("Mine.", "First"));
  await typeAtEnd(page, "Just typed.");
  await page.reload();
  await expect(sheet(page)).toContainText("Just typed.");
  await press(page, "New…");
  await page.getByRole("dialog").getByRole("listitem").first().getByRole("button").click();
  await expect(sheet(page)).not.toContainText("Just typed.");
  expect((await saved(page)).text).toBe(readFileSync("web/lessons/01-growth.md", "utf8"));
  await press(page, "Drafts");
  await page.getByRole("button", { name: /^First/ }).click();
  await sheet(page).press("Control+a");
  await page.keyboard.insertText(lessonWith("Other.", "Second"));
  expect(await draftTitles(page)).toEqual(["Second", "First"]);
});

test("drafts of version 1 open, apart from those of models", async ({ page }) => {
  await page.addInitScript(() => {
    const lesson = '{"version":1,"text":"---\\nlesson: 1\\ntitle: Kept\\n---\\n\\nOld words.","saved":1798761600000}';
    localStorage.setItem("saltus.lesson-draft.k3x9", lesson);
    localStorage.setItem("saltus.draft.m1", '{"version":1,"text":"x\' = -x","saved":1798761700000}');
  });
  await openDesk(page);
  await expect(preview(page).getByText("Old words.")).toBeVisible();
  expect(await draftTitles(page)).toEqual(["Kept"]);
});

test("a browser that keeps nothing says so, and the text lasts as long as the page", async ({ page }) => {
  await page.addInitScript(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  });
  await openDesk(page, lessonWith("Text."));
  await typeAtEnd(page, "Precious.");
  await expect(page.getByText("does not keep your draft")).toBeVisible();
  await page.getByRole("link", { name: "Lessons" }).click();
  await page.getByRole("link", { name: "Write a lesson" }).click();
  await expect(sheet(page)).toContainText("Precious.");
});

test("a lesson goes through a file and a link unchanged", async ({ page }) => {
  const text = lessonWith("Größe $α$.", "Über: a/b");
  const open = (name: string, buffer: Buffer): Promise<void> =>
    page.locator("#desk input[type=file]").setInputFiles({ name, mimeType: "application/octet-stream", buffer });
  await openDesk(page, lessonWith("Before."));
  await open("picture.png", Buffer.from([137, 80, 78, 71, 1, 2, 3]));
  await expect(page.getByText("“picture.png” was not opened: it is not a text file.")).toBeVisible();
  await expect(sheet(page)).toContainText("Before.");
  await open("windows.md", Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"));
  await expect(sheet(page)).toContainText("Größe");
  expect(await saved(page)).toEqual({ name: "über-a-b.md", text });
  await press(page, "Share");
  await expect(page.getByRole("dialog")).toContainText("has not been checked");
  await press(page, "Copy: As a link");
  await page.goto(await page.evaluate(() => navigator.clipboard.readText()));
  await expect(page.locator("#desk, dialog")).toHaveCount(0);
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Über: a/b");
});

for (const [colorScheme, width] of [
  ["light", 1366],
  ["dark", 360],
] as const) {
  test(`the desk is accessible at ${width} px, ${colorScheme}`, async ({ page }) => {
    const expectSound = async (): Promise<void> => {
      const { violations } = await new AxeBuilder({ page })
        .options({ rules: { "target-size": { enabled: true }, "label-content-name-mismatch": { enabled: true } } })
        .analyze();
      expect(violations.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id}: ${target}`))).toEqual([]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    };
    await page.setViewportSize({ width, height: 700 });
    await page.emulateMedia({ colorScheme });
    await openDesk(page, lessonWith("## Part\n\n$x$ is {{2}}, not {{y}}.\n\n::: number a\nanswer: 1\n\nWhat?\n:::"));
    await expectSound();
    for (const name of ["Check answers", "Share"]) {
      await press(page, name);
      await expect(page.getByRole("dialog")).toContainText("1 fault");
      await expectSound();
      await page.keyboard.press("Escape");
    }
    if (width > 900) return;
    await expect(preview(page)).toBeHidden();
    await press(page, "Preview");
    await expect(sheet(page)).toBeHidden();
    await expect(preview(page).getByText("What?")).toBeVisible();
    await expectSound();
  });
}
