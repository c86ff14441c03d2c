import { deflateSync } from "node:zlib";
import { expect, field, linkTo, openAsSvg, plot, settled, test, type } from "./lab";

const badLinks: [string, string, RegExp][] = [
  ["a malformed value", "#set=q:many", /set=q:many.*a number/],
  ["an unknown model", "#model=nosuch", /nosuch/],
  ["an unknown parameter", "#set=w:3", /no parameter “w”/],
  ["an unknown view", "#view=pie", /no view “pie”/],
  ["an unknown measure", "#under=mean.w", /no measure “mean.w”/],
  ["a model cut short", linkTo("x' = -x + sin(t); x(0) = 1").slice(0, -6), /cut short/],
  ["an outsize model", linkTo(" ".repeat(5e6)), /256 KiB/],
  ["a faulty model", linkTo("x' = -k*x\nx(0) = 1"), /line 1/i],
];

for (const [name, link, message] of badLinks) {
  test(`${name} gets a message, and the page goes on`, async ({ page }) => {
    await openAsSvg(page, link);
    await expect(page.locator("#notices")).toContainText(message);
    await type(page, "h", "0.9");
    // The prey settles at D/e = 0.5, and never passes its capacity a/b = 0.5.
    await expect(page.locator("#numbers")).toContainText("No impulse");
  });
}

test("a link's unknown measures are named, and its plots are drawn without them", async ({ page }) => {
  const model = linkTo("x' = a - k*x; a = 2; k = 1; R0 = a/k; x(0) = 1");
  await openAsSvg(page, `${model}&view=diagram,chart&points=3&cells=3&under=mean.w,2*R0,peak.w,mean.x&color=hue`);
  await expect(page.locator("#notices")).toContainText(/no measure “mean.w”/);
  await expect(page.locator("#notices")).toContainText(/no colouring “hue”/);
  await expect(plot(page, "diagram")).toContainText("mean of x");
  await expect(plot(page, "chart")).toContainText("at rest: x persists");
  await expect(page.getByRole("textbox", { name: "Under the diagram: formula" })).toHaveValue("2*R0");
});

test("a download that breaks off is tried again", async ({ page }) => {
  await page.route("**/worker.js", (route) => route.abort(), { times: 1 });
  await openAsSvg(page);
  await expect(page.getByRole("status")).toContainText("order-1 cycle");
});

test("a model that blows up says so, and recovers with another parameter", async ({ page }) => {
  await openAsSvg(page, `${linkTo("x' = a*x^2; a = 1 in [-1, 1]; x(0) = 1", deflateSync)}&until=5`);
  await expect(page.getByRole("status")).toContainText(/blow|without bound|infinit/i);
  await type(page, "a", "-1");
  await expect(page.locator("#numbers")).toContainText("up to t = 5");
});

test("a field refuses what is no number, and a bad run length keeps the old picture", async ({ page }) => {
  await openAsSvg(page);
  await type(page, "q", "lots");
  await expect(page.locator("#notices")).toContainText("“lots” is not a number");
  await expect(field(page, "q")).toHaveAttribute("aria-invalid", "true");
  await type(page, "Run until time", "-3");
  await expect(page.getByRole("status")).toHaveClass("failed");
  await expect(plot(page, "phase").locator("svg")).toBeVisible();
  await type(page, "Run until time", "30");
  await expect(page.locator("#numbers")).toContainText("t = 30");
});

test("a model's own words stay text", async ({ page }) => {
  const markup = "<img src=x onerror=alert(1)>";
  await openAsSvg(
    page,
    linkTo(`title "${markup}"\nx' = -k*x "${markup}"\nk = 1 "${markup}"\nx(0) = 1\nevery 1: x -> x + 1 "${markup}"`),
  );
  await expect(page.getByRole("heading", { level: 1 })).toHaveText(markup);
  await expect(plot(page, "series")).toContainText(markup);
  await expect(page.locator("#numbers table").first()).toContainText(markup);
  await expect(page.locator("main img, main image")).toHaveCount(0);
});

test("a change cancels a run that would take very long", async ({ page }) => {
  await openAsSvg(page, "#model=zhao2014");
  await field(page, "Run until time").fill("1e9");
  await field(page, "Run until time").press("Enter");
  await expect(page.locator("#plots")).toHaveAttribute("aria-busy", "true");
  await type(page, "Run until time", "1");
  await settled(page);
  await expect(page.locator("#numbers")).toContainText("t = 1.");
});
