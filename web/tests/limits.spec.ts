import type { Saltus } from "../src/script";
import { expect, linkTo, openAsSvg, test, type } from "./lab";

declare const saltus: Saltus;

const dosed = "x' = -x; every T: x -> x + 1; x(0) = 0; T = 1";

test("outsize links and entries name the limit, and the page goes on", async ({ page }) => {
  await openAsSvg(page, `${linkTo(dosed)}&until=1e99`);
  const status = page.locator("#status");
  await expect(status).toContainText("the limit is 2,000,000");
  const follow = (hash: string) => page.evaluate((to) => void location.assign(to), hash);

  await follow(`${linkTo(dosed)}&until=10`);
  await expect(status).toContainText("order-1 cycle");
  await type(page, "T", "1e-12");
  await expect(status).toContainText("10,000,000,000,000 impulses");

  for (const [keys, view, limit] of [
    ["points=1e9", "diagram", "100000 columns"],
    ["points=100000&keep=101", "diagram", "kept points, but the limit is 10,000,000"],
    ["points=1000&transient=1e7", "diagram", "returns in all, but the limit is 1,000,000,000"],
    ["cells=1e9", "chart", "512 cells"],
    ["cells=512&transient=1e6", "basins", "returns in all"],
  ] as const) {
    await follow(`#model=baek2012&view=${view}&${keys}`);
    await expect(page.locator(`figure[data-view="${view}"]`)).toContainText(limit);
  }

  // A hundred megabytes, packed into a hundred kilobytes.
  await follow(linkTo(" ".repeat(1e8)));
  await expect(page.locator("#notices")).toContainText("limit of 256 KiB");
  await expect(status).toContainText("cycle");
});

test("a script is told the limit, however many workers would share the work", async ({ page }) => {
  await openAsSvg(page);
  const answers = await page.evaluate(() =>
    Promise.all(
      [
        { study: "sweep", points: 1e9 },
        { study: "sweep", transient: 1e7, workers: 4 },
        { study: "run", until: 1e99 },
      ].map((request) =>
        saltus
          .solve({ model: "baek2012", ...request })
          .catch((error) => error)
          .then((answer) => (answer as Error).message),
      ),
    ),
  );
  expect(answers).toEqual(
    ["100000", "limit is 1,000,000,000", "limit is 2,000,000"].map((limit) => expect.stringContaining(limit)),
  );
});
