import type { Page } from "@playwright/test";
import type { Saltus } from "../src/script";
import { expect, field, openAsSvg, plot, settled, test, type } from "./lab";

declare const saltus: Saltus;
declare const died: number;

type Call = (operation: string, json: string, bytes: unknown) => unknown;

/** More deaths than any test lets happen. */
const always = 1000;

const deaths = ["an error", "a panic", "a caught panic", "lack of memory", "a silent death", "a hang"] as const;
type Death = (typeof deaths)[number];

/** Runs in each worker. Its name says how it dies, and at which of the questions with q = 13.5. */
function sabotage(): void {
  let call: Call;
  const doomed: Call = (operation, json, bytes) => {
    const [death, pattern = "$^"] = self.name.split("|");
    if (!json.includes('"q":13.5') || !new RegExp(pattern).test(operation + json)) return call(operation, json, bytes);
    postMessage("dying");
    if (death === "an error") throw new Error("sabotage");
    if (death === "a caught panic") return { error: { message: "a fault in Saltus itself", panicked: true } };
    // Go itself panics at the first of these, and cannot find room for the second.
    if (death === "a panic") return call(operation, json, undefined);
    if (death === "lack of memory") return call(operation, json, { length: 2 ** 32 - 2 ** 20 });
    if (death === "a hang") for (;;);
    Object.assign(self, { postMessage: () => undefined });
    close();
    return {};
  };
  Object.defineProperty(self, "saltusCall", {
    get: () => doomed,
    set(own: Call) {
      call = own;
    },
  });
}

/** Runs in the page. New workers are sabotaged until so many have died, and time flies for one that is silent. */
function arm([death, pattern, times]: readonly [Death, string, number]): void {
  const counter = Object.assign(globalThis, { died: 0 });
  const setTimer = setInterval;
  const ticks = new Map<Worker | undefined, () => void>();
  let asked: Worker | undefined;
  // A watchdog's timer is set just after the question to its worker.
  globalThis.setInterval = ((tick: () => void, delay: number) => {
    if (delay === 1000) ticks.set(asked, tick);
    return setTimer(tick, delay);
  }) as typeof setInterval;
  globalThis.Worker = class extends Worker {
    private ended = false;
    constructor(script: string | URL) {
      super(script, { name: counter.died < times ? `${death}|${pattern}` : "" });
      this.addEventListener("message", (event) => {
        if (event.data !== "dying") return;
        event.stopImmediatePropagation();
        counter.died++;
        const silent = death === "a hang" || death === "a silent death";
        for (let second = 0; silent && second < 60 && !this.ended; second++) ticks.get(this)?.();
      });
    }
    override postMessage(message: unknown): void {
      asked = this;
      super.postMessage(message);
    }
    override terminate(): void {
      this.ended = true;
      super.terminate();
    }
  };
}

async function openDoomed(page: Page, death: Death, pattern: string, times: number, link = ""): Promise<void> {
  await page.addInitScript(() => Object.defineProperty(navigator, "hardwareConcurrency", { value: 2 }));
  await page.addInitScript(arm, [death, pattern, times] as const);
  await page.route("**/worker.js", async (route) => {
    const body = `(${sabotage})();${await (await route.fetch()).text()}`;
    await route.fulfill({ contentType: "text/javascript", body });
  });
  await openAsSvg(page, `#model=baek2012&view=phase,series${link}`);
}

const deathsIn = (page: Page): Promise<number> => page.evaluate(() => died);
const picture = (page: Page): Promise<string> => plot(page, "series").locator("svg").innerHTML();

for (const death of deaths) {
  for (const [worker, pattern] of [
    ["the drawing worker", "^summarize"],
    ["a helper", "^advance.*verdict"],
  ] as const) {
    test(`${worker} comes back from ${death}`, async ({ page }) => {
      await openDoomed(page, death, pattern, 1);
      const before = await picture(page);
      await type(page, "q", "13.5");
      await expect(page.locator("#status")).toContainText("Settles on");
      expect(await picture(page)).not.toBe(before);
      await expect(page.locator("#notices")).toBeEmpty();
      expect(page.url()).toContain("q:13.5");
      expect(await deathsIn(page)).toBe(1);
    });
  }
}

for (const death of ["lack of memory", "a hang"] as const) {
  test(`a run that brings ${death} twice gets a notice, and nothing is lost`, async ({ page }) => {
    await openDoomed(page, death, "^summarize", always);
    const before = await picture(page);
    await type(page, "q", "13.5");
    await expect(page.locator("#status")).toContainText("twice");
    await settled(page);
    expect(await deathsIn(page)).toBe(2);
    expect(await picture(page)).toBe(before);
    await expect(field(page, "q")).toHaveValue("13.5");
    await type(page, "q", "14");
    await expect(page.locator("#status")).toContainText("Settles on");
    expect(await picture(page)).not.toBe(before);
  });
}

test("a study that kills its helper twice gets a notice, and the others go on", async ({ page }) => {
  await openDoomed(page, "a panic", "^advance.*verdict", always, ",lyapunov");
  await type(page, "q", "13.5");
  await expect(page.locator("#notices")).toContainText("stopped twice");
  await expect(page.locator("#status")).toContainText("impulses up to");
  await expect(plot(page, "lyapunov").locator("svg")).toBeVisible();
  expect(await deathsIn(page)).toBe(2);
});

test("a script's fatal request is rejected, and those behind it are answered", async ({ page }) => {
  await openDoomed(page, "lack of memory", "^solve", always);
  const answers = await page.evaluate(() =>
    Promise.all([13.5, 14].map((q) => saltus.solve({ study: "run", model: "baek2012", set: { q } }).catch(String))),
  );
  expect(answers).toMatchObject([expect.stringContaining("stopped twice"), { status: "ok" }]);
  expect(await deathsIn(page)).toBe(2);
});

test("a worker says that it is alive during long work", async ({ page }) => {
  await page.addInitScript(() => {
    globalThis.Worker = class extends Worker {
      constructor(script: string | URL) {
        super(script);
        let pulses = 0;
        this.addEventListener("message", ({ data }) => {
          pulses = data === "working" ? pulses + 1 : 0;
          if (pulses > 2) document.title = "alive";
        });
      }
    };
  });
  await openAsSvg(page);
  await page.evaluate(() => {
    void saltus.solve({ study: "sweep", model: "dai2012", transient: 1e6, exhaustive: true, workers: 1 });
  });
  await expect(page).toHaveTitle("alive");
});
