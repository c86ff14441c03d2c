import { mock } from "node:test";
import { Dimmer } from "../src/plots/dimmer";
import { expect, field, linkTo, openAsSvg, plot, settled, test, type } from "./lab";

test("old results are dimmed until the new ones come, and fresh plots are not", async ({ page }) => {
  await page.addInitScript(() => {
    const held: (() => void)[] = [];
    let holding = true;
    addEventListener("release", () => {
      holding = false;
      for (const send of held) send();
    });
    globalThis.Worker = class extends Worker {
      override postMessage(message: { operation?: string; json?: string }): void {
        if (holding && message.operation === "advance" && message.json?.includes('"q":13.5'))
          held.push(() => super.postMessage(message));
        else super.postMessage(message);
      }
    };
  });
  await openAsSvg(page, "#model=baek2012&view=series,lyapunov");
  await field(page, "q").fill("13.5");
  await field(page, "q").press("Enter");
  const numbers = page.locator("[data-view=lyapunov] .tables, #numbers .tables");
  await expect(plot(page, "lyapunov")).toHaveClass(/outdated/);
  for (const table of await numbers.all()) await expect(table).toHaveCSS("opacity", "0.45");
  await expect(plot(page, "series")).not.toHaveClass(/outdated/);
  await page.evaluate(() => dispatchEvent(new Event("release")));
  await settled(page);
  await expect(page.locator(".outdated, .outdated-summary")).toHaveCount(0);
});

test("a run that is slow to come says so, and the numbers are new as soon as their fold opens", async ({ page }) => {
  await page.addInitScript(() => {
    const released = new Promise((resolve) => addEventListener("release", resolve));
    globalThis.Worker = class extends Worker {
      private holding = false;
      override postMessage(message: { json?: string }): void {
        this.holding ||= message.json?.includes('"q":13.5') === true;
        if (this.holding) void released.then(() => super.postMessage(message));
        else super.postMessage(message);
      }
    };
  });
  await openAsSvg(page, "#model=baek2012&view=series");
  const note = () => page.locator(".stage").evaluate((stage) => getComputedStyle(stage, "::after").content);
  const theorem = page.locator("#theorems .theorem").first();
  await expect(theorem).toHaveCSS("filter", "none");
  await expect.poll(note).toBe("none");
  await field(page, "q").fill("13.5");
  await field(page, "q").press("Enter");
  await expect.poll(note).toBe('"Solving…"');
  await expect(theorem).toHaveCSS("filter", "grayscale(1)");
  await page.evaluate(() => dispatchEvent(new Event("release")));
  await settled(page);
  await expect.poll(note).toBe("none");

  const onOpening = page.evaluate(async () => {
    const plots = document.querySelector("#plots") as HTMLElement;
    const fold = document.querySelector("#numbers") as HTMLDetailsElement;
    const until = document.querySelector("#run-length input") as HTMLInputElement;
    until.value = "77";
    until.dispatchEvent(new Event("change"));
    await new Promise<void>((resolve) => {
      new MutationObserver(() => plots.classList.contains("solving") || resolve()).observe(plots, {
        attributeFilter: ["class"],
      });
    });
    fold.open = true;
    await Promise.resolve();
    return fold.textContent;
  });
  expect(await onOpening).toContain("up to t = 77");
});

test("old pictures and numbers are dimmed under an error", async ({ page }) => {
  await openAsSvg(page, `${linkTo("x' = -x; every T: x -> x + 1; x(0) = 1/T; T = 1")}&view=phase,series&until=10`);
  await type(page, "T", "0");
  await expect(page.locator("#status")).toHaveClass("failed");
  await expect(page.locator(".plot.outdated")).toHaveCount(2);
  await expect(page.locator("#numbers .tables")).toHaveCSS("opacity", "0.45");
  await type(page, "T", "2");
  await expect(page.locator(".outdated, .outdated-summary")).toHaveCount(0);
});

test("nothing flickers while a slider moves", () => {
  /** Whether it is dimmed after each move, when a result comes after every so many moves, and at the end. */
  const history = (lag: number): string => {
    let dimmed = false;
    const toggle = (_: string, on = true): void => {
      dimmed = on;
    };
    const dimmer = new Dimmer({ classList: { add: toggle, toggle } } as unknown as HTMLElement, "outdated");
    let seen = "";
    dimmer.show(["0"]);
    for (let move = 1; move <= 12; move++) {
      dimmer.want([String(move)]);
      if (move % lag === 0) dimmer.show([String(move - 1)]);
      mock.timers.tick(150);
      seen += dimmed ? "#" : ".";
    }
    dimmer.show(["12"]);
    mock.timers.tick(1000);
    return seen + (dimmed ? "#" : ".");
  };
  mock.timers.enable({ apis: ["setTimeout"] });
  const [quick, slow] = [history(2), history(4)];
  mock.timers.reset();
  expect([quick, slow]).toEqual([".............", "..##########."]);
});

test("notices and Play end with their model", async ({ page }) => {
  await openAsSvg(page, "#model=lorenz");
  await page.getByRole("button", { name: "Edit", exact: true }).click();
  await page
    .locator("#editor input")
    .setInputFiles({ name: "a.ode", mimeType: "text/plain", buffer: Buffer.from("x'=(") });
  await expect(page.locator(".notice.file")).toBeVisible();
  await type(page, "Run until time", "nonsense");
  await expect(page.locator(".notice.input")).toBeVisible();
  const play = page.locator("#play");
  await play.click();
  await expect(page.locator("#clock")).not.toBeEmpty();
  await page.evaluate(() => {
    location.hash = "#model=bouncing-ball";
  });
  await expect(page.locator("#title")).toHaveText("Bouncing ball");
  // Playing would also end by itself, so this must not wait.
  expect(await play.getAttribute("aria-pressed")).toBe("false");
  await expect(page.locator(".notice, .mark")).toHaveCount(0);
  await expect(page.locator("#clock")).toBeEmpty();
});
