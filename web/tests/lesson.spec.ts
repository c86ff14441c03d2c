import { readFileSync } from "node:fs";
import { deflateRawSync } from "node:zlib";
import AxeBuilder from "@axe-core/playwright";
import type { Locator, Page } from "@playwright/test";
import { expect, test } from "./lab";

const samplePath = "web/tests/samples/lesson-1.md";
const sample = readFileSync(samplePath, "utf8");
const front = "---\nlesson: 1\ntitle: A test\n---\n";

function linkTo(text: string): string {
  return `lesson.html#text=${deflateRawSync(text).toString("base64url")}`;
}

/** With this seed r = 0.55, K = 120 and a = 3.2. */
const sampleLink = `${linkTo(sample)}&seed=7`;

function question(page: Page, id: string): Locator {
  return page.locator(`.question[data-id="${id}"]`);
}

function press(within: Locator | Page, name: string): Promise<void> {
  return within.getByRole("button", { name, exact: true }).click();
}

async function answer(card: Locator, text: string, feedback: string): Promise<void> {
  await card.getByRole("textbox").fill(text);
  await card.getByRole("textbox").press("Enter");
  await expect(card.locator(".feedback")).toContainText(feedback);
}

/** Scrolls to a plot, and waits until it is drawn. */
async function seePlot(holder: Locator): Promise<Locator> {
  await holder.locator(".live").evaluate((element) => element.scrollIntoView({ block: "center" }));
  const frame = holder.frameLocator("iframe").locator("body");
  await expect(frame.locator('#plots[aria-busy="false"] .paper > svg').first()).toBeVisible();
  return frame;
}

async function setSlider(frame: Locator, name: string, value: number): Promise<void> {
  await frame.getByRole("textbox", { name, exact: true }).fill(String(value));
  await frame.getByRole("textbox", { name, exact: true }).press("Enter");
}

test("numbers are marked, with hints and limited attempts, and reach the report", async ({ page }) => {
  await page.goto(sampleLink);
  const [largest, third, peak] = [question(page, "largest"), question(page, "third"), question(page, "peak")];
  await answer(largest, "lots", "is not a number");
  await answer(largest, "20", "Not yet");
  await press(largest, "Hint");
  await expect(largest.locator(".hint")).toHaveText(/fastest/);
  await expect(largest.locator(".solution")).toHaveCount(0);
  await answer(largest, "16,4", "Right. The answer is 16.5 tonnes a year.");
  await expect(largest.locator(".solution")).toContainText("greatest");

  await answer(third, "0.5", "You have 1 attempt left");
  await answer(third, "1/2", "You have 1 attempt left");
  await answer(third, "0.2", "No attempts are left. The answer is 0.1833.");
  await press(peak, "Show the answer");
  await expect(peak).toHaveAttribute("data-standing", "open");
  await press(peak, "Show it anyway");
  await expect(peak.locator(".feedback")).toContainText((1 / (1 - Math.exp(-2))).toPrecision(4));

  await page.getByLabel("Name on the report").fill("<b>Zoë</b>");
  await page.reload();
  await expect(largest.getByRole("textbox")).toHaveValue("16,4");
  await expect(page.locator(".score")).toHaveText("2 of 9 marks. 5 of 8 still open.");
  const [file] = await Promise.all([page.waitForEvent("download"), press(page, "Save the report")]);
  const report = await page.context().newPage();
  await report.setContent(readFileSync(await file.path(), "utf8"));
  await expect(report.locator("article > dl")).toHaveText(/Name<b>Zoë<\/b>Date.*Score2 of 9Seed7$/);
  await expect(report.locator("section").first()).toHaveText(/right.*16,4 tonnes a year.*2 attempts, 1 hint.*2 of 2/s);
  await expect(report.locator("section").nth(5)).toContainText("answer shown");

  await press(page, "Start again");
  await press(page, "Erase and start again");
  await page.reload();
  await expect(page.locator(".score")).toHaveText("0 of 9 marks. 8 of 8 still open.");
});

test("a prediction shows its plot only afterwards, and a goal shows its conditions as they change", async ({
  page,
}) => {
  await page.goto(sampleLink);
  const [predict, goal] = [question(page, "long-run"), question(page, "window")];
  await press(predict, "Check and see");
  await expect(predict.locator(".feedback")).toHaveText("Choose one first.");
  await expect(predict.locator(".lesson-plot")).toHaveCount(0);
  await predict.getByLabel("It settles").check();
  await press(predict, "Check and see");
  await expect(predict.locator('.choice[data-outcome="right"]')).toContainText("It alternates");
  await expect(predict.getByText("Look at the slope")).toBeVisible();
  await seePlot(predict);
  await page.locator(".term", { hasText: "equilibria" }).click();
  await expect(page.getByRole("dialog")).toContainText("Equilibrium");
  await page.keyboard.press("Escape");

  const frame = await seePlot(goal);
  const [highest, lowest] = [goal.getByRole("listitem").first(), goal.getByRole("listitem").last()];
  await expect(lowest).toHaveText(/now 0.157, needs ≥ 1.5/);
  await press(goal, "Check");
  await expect(goal.locator(".feedback")).toContainText("Not yet");
  await setSlider(frame, "T", 1);
  await expect(highest).toContainText(`now ${(1 / (1 - Math.exp(-0.5))).toPrecision(3)}`);
  await expect(goal.getByRole("img", { name: "Met:", exact: true })).toHaveCount(2);
  await press(goal, "Check");
  await expect(goal.locator(".feedback")).toHaveText(/Right. You met it with T = 1, D = 1/);
  await page.reload();
  await expect((await seePlot(goal)).getByRole("textbox", { name: "T", exact: true })).toHaveValue("1");
});

test("a question that the solver cannot decide is not counted, and a faulty one spends nothing", async ({ page }) => {
  const asking = (id: string, measure: string): string =>
    `::: number ${id}\nmodel: logistic-map\nset: r:3.9\nanswer: ${measure}\n\nWell?\n:::\n`;
  await page.goto(linkTo(`${front}${asking("gap", "period")}${asking("faulty", "peak.z")}::: number\n:::`));
  await expect(page.locator(".faults li")).toHaveText([/^Line 19: /]);
  await answer(question(page, "gap"), "2", "chaotic");
  await answer(question(page, "faulty"), "2", "no attempt is spent");
  await expect(page.locator(".score")).toHaveText("0 of 1 mark. 1 of 2 still open.");
});

test("of ten plots only those near sight live, each keeps its state, and all are printed", async ({ page }) => {
  const plot = "```plot\nmodel: logistic-map\nset: r:3.5\nview: series\ncontrols: r\n```\n\nSome words.\n\n";
  await page.addInitScript(() => {
    window.print = () => dispatchEvent(new Event("beforeprint"));
  });
  await page.goto(linkTo(front + plot.repeat(10)));
  const plots = page.locator(".lesson-plot");
  await setSlider(await seePlot(plots.first()), "r", 2.75);
  expect(await page.locator("iframe").count()).toBeLessThan(4);
  await press(page, "Print");
  await expect(page.locator(".still svg")).toHaveCount(10, { timeout: 120_000 });
  await expect(plots.first().locator(".still p")).toHaveText("r = 2.75");
  await seePlot(plots.last());
  await expect(plots.first().locator("iframe")).toHaveCount(0);
  expect(await page.locator("iframe").count()).toBeLessThan(5);
  const field = (await seePlot(plots.first())).getByRole("textbox", { name: "r", exact: true });
  await expect(field).toHaveValue("2.75");
  await press(plots.first(), "Put the plot back");
  await expect(field).toHaveValue("3.5");
});

test("a formula that is too wide for a phone shows that it scrolls", async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 700 });
  await page.goto(linkTo(`${front}$$${"x + ".repeat(30)}x$$\n\n$$y$$`));
  await expect(page.locator("math").first()).toHaveCSS("background-image", /gradient/);
  await expect(page.locator("math").last()).toHaveCSS("background-image", "none");
});

test("only a printed lesson names its seed", async ({ page }) => {
  await page.goto(`${linkTo(`${front}\`\`\`values\nr: 1, 2\n\`\`\`\n\nIt is {{r}}.`)}&seed=7`);
  const seed = page.getByText("those of seed 7");
  await expect(seed).toHaveCSS("display", "none");
  await page.emulateMedia({ media: "print" });
  await expect(seed).toBeVisible();
});

test("a lesson's text stays text, and fetches nothing", async ({ page }) => {
  const markup = '<img src="nowhere.png" onerror="document.title=1">';
  const text = [
    `---\nlesson: 1\ntitle: ${markup}\nabout: ${markup}\n---`,
    `${markup} [run](javascript:alert(1)) ![far](https://example.org/a.png) [down](#the-end)`,
    "$\\href{https://example.org}{a}$ $\\includegraphics{https://example.org/a.png}$",
    `::: predict p\n\n- [x] ${markup}\n- [ ] b\n:::`,
    `::: number n\nanswer: 1\nunit: ${markup}\n:::`,
    "## The end",
  ].join("\n\n");
  await page.goto(linkTo(text));
  await expect(page.locator("h1:visible")).toHaveText(markup);
  await expect(page.locator(".lesson :is(img, script, mglyph, math [href])")).toHaveCount(0);
  await expect(page.locator(".lesson a")).toHaveText(["far", "down"]);
  await page.getByRole("link", { name: "down" }).click();
  await expect(page.getByRole("heading", { name: "The end" })).toBeInViewport();
  expect(page.url()).toContain("#text=");
});

test("a lesson opens from a file, keeps its seed, and what cannot be opened says why", async ({ page }) => {
  await page.goto("lesson.html");
  await page.locator("#file").setInputFiles(samplePath);
  await expect(page).toHaveTitle("A sample of version 1 · Saltus");
  const stored = (): Promise<number[]> =>
    page.evaluate(() => Object.values(localStorage).map((text) => JSON.parse(text).seed));
  const before = await stored();
  expect(before).toEqual([expect.any(Number)]);
  await page.reload();
  await expect(page.locator(".question")).toHaveCount(8);
  expect(await stored()).toEqual(before);

  await page.goto(linkTo(sample.replace("lesson: 1", "lesson: 2")));
  await expect(page.locator(".faults")).toContainText("version “2” of the format, and this Saltus knows version 1");
  await expect(page.locator(".question")).toHaveCount(0);
  for (const [link, message] of [
    [linkTo(sample).slice(0, -40), "The lesson in this link cannot be read; the link may have been cut short."],
    ["lesson.html#lesson=none", "The course has no lesson “none”."],
    [`${linkTo(sample)}&seed=x`, "must be a whole number"],
  ] as const) {
    await page.goto(link);
    await expect(page.locator("#problem")).toContainText(message);
    await expect(page.locator("#course")).toBeVisible();
  }
});

test("a link and stored progress of version 1 keep their meaning", async ({ page }) => {
  const { link, key, progress } = JSON.parse(readFileSync("web/tests/samples/lesson-1.json", "utf8"));
  await page.addInitScript(([name, text]) => window === top && localStorage.setItem(name, text), [key, progress]);
  await page.goto(link);
  await expect(page.locator(".score")).toHaveText("3 of 9 marks. 4 of 8 still open.");
  await expect(page.getByLabel("Name on the report")).toHaveValue("Zoë");
  await expect(question(page, "largest").getByRole("textbox")).toHaveValue("16,5");
  await expect(question(page, "long-run").getByRole("radio").first()).toBeChecked();
  await expect(question(page, "window").locator(".feedback")).toContainText("T = 1, D = 1");
});

test("where nothing can be stored, the lesson works and says so", async ({ page }) => {
  await page.addInitScript(() => {
    Storage.prototype.setItem = () => {
      throw new Error("the storage is full");
    };
  });
  await page.goto(sampleLink);
  await answer(question(page, "third"), "0.55/3", "Right.");
  await expect(page.locator(".unsaved")).toContainText("save the report before you leave");
});

for (const [colorScheme, width] of [
  ["light", 1120],
  ["dark", 320],
] as const) {
  test(`axe finds nothing in the contents or a lesson: ${colorScheme}, ${width} px`, async ({ page }) => {
    const expectSound = async (): Promise<void> => {
      const axe = new AxeBuilder({ page }).options({ rules: { "target-size": { enabled: true } } });
      const { violations } = await axe.analyze();
      expect(violations.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id}: ${target}`))).toEqual([]);
      expect(await page.locator("html").evaluate((root) => root.scrollWidth - root.clientWidth)).toBe(0);
    };
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 700 });
    await page.goto("lesson.html");
    await expect(page.locator("#course a").first()).toBeVisible();
    await expectSound();
    await page.goto(`${linkTo(`${sample}\nA long formula: $${"x + ".repeat(40)}x$.`)}&seed=7`);
    await press(question(page, "largest"), "Hint");
    await answer(question(page, "largest"), "1", "Not yet");
    await answer(question(page, "third"), "0.183", "Right.");
    await question(page, "plain").getByLabel("Yes").check();
    await press(question(page, "plain"), "Check");
    await seePlot(question(page, "window"));
    await expect(page.locator(".conditions")).toHaveAttribute("aria-busy", "false");
    await expectSound();
  });
}

test.describe("after one visit", () => {
  test.use({ serviceWorkers: "allow" });

  test("the course, its plots and its marking work offline", async ({ page, context }) => {
    await page.goto("lesson.html");
    await page.waitForFunction(() => navigator.serviceWorker.controller);
    await context.route("**", (route) => route.abort());
    await context.setOffline(true);
    await page.reload();
    await page.locator("#course a").first().click();
    await expect(page.locator(".question").first()).toBeVisible();
    await page.goto(sampleLink);
    await seePlot(page.locator(".lesson-plot").first());
    await answer(question(page, "hopf"), "pi/2.2", "Right.");
  });
});
