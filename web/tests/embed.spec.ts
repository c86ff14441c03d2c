import { readFile } from "node:fs/promises";
import { expect, type Page } from "@playwright/test";
import { type Course, next, post, test, visit } from "./course";

const gap = '<div style="height: 1500px"></div>';
/** Its cycle has the period T and the multiplier exp(−kT). */
const doses = "x' = -k*x\nevery T: x -> x + 1\nk = 1\nT = 2\nx(0) = 0";

function iframe({ site }: Course, link: string, attributes = ""): string {
  return `<iframe title="Plot" src="${site}${link}" width="700" height="560" ${attributes}></iframe>`;
}

function solvers({ sent }: Course): number {
  return sent.filter((path) => path.includes("solver.bin")).length;
}

async function heightsMatch(page: Page): Promise<void> {
  const frame = page.locator("saltus-plot iframe");
  const slack = (): Promise<number> =>
    frame
      .contentFrame()
      .locator("body")
      .evaluate((body) => Math.abs(innerHeight - body.getBoundingClientRect().height));
  await expect.poll(slack).toBeLessThan(1);
}

for (const address of ["", "embed.html"]) {
  for (const cors of [false, true]) {
    test(`/${address} runs in a sandbox on another origin, ${cors ? "with" : "without"} CORS`, async ({
      page,
      course,
    }) => {
      if (cors) course.headers["Access-Control-Allow-Origin"] = "*";
      await course.show(iframe(course, `${address}#embed=1&set=q:10&controls=q`, 'sandbox="allow-scripts"'));
      const steps = await page.evaluate(() => history.length);
      const frame = await visit(page, "iframe");
      await expect(frame.locator("#status")).toContainText("order-2");
      await expect
        .poll(() => frame.locator("body").evaluate(() => [...document.fonts].some(({ status }) => status === "loaded")))
        .toBe(true);
      await frame.getByRole("link", { name: "Open in Saltus" }).click();
      await expect(frame.locator("#notices")).toContainText(`${course.site}#v=1&model=baek2012&set=q:10`);
      expect(await page.evaluate(() => history.length)).toBe(steps);
    });
  }
}

test("the full page in a sandbox says which header it lacks", async ({ page, course }) => {
  await course.show(iframe(course, "", 'sandbox="allow-scripts"'));
  await expect(page.frameLocator("iframe").locator("#status")).toContainText("Access-Control-Allow-Origin");
});

test("a host sets values, opens models and hears of changes", async ({ page, course }) => {
  await course.show(iframe(course, "embed.html#controls=q"));
  expect(await next(page, "ready")).toMatchObject({ saltus: 1, parameters: { q: 5, h: 0.1 }, starts: [{}] });
  await post(page, { type: "set", id: 7, parameters: { q: 10 }, starts: [{ y: 0.2 }] });
  expect(await next(page, "change")).toMatchObject({ id: 7, by: "host", parameters: { q: 10 }, starts: [{ y: 0.2 }] });
  expect((await next(page, "result")).verdict).toContain("order-2");

  const field = page.frameLocator("iframe").getByRole("textbox", { name: "q", exact: true });
  await field.fill("14");
  await field.press("Enter");
  const link = `${course.site}#v=1&model=baek2012&set=q:14&init=y:0.2&controls=q`;
  expect(await next(page, "change")).toMatchObject({ by: "reader", link });
  await expect(page.frameLocator("iframe").getByRole("link")).toHaveAttribute("href", link);
  expect((await next(page, "result")).verdict).toContain("order-4");

  await post(page, { type: "open", source: doses, link: "view=series&hide=verdict" });
  expect(await next(page, "result")).toMatchObject({ parameters: { k: 1, T: 2 }, verdict: null });
  await page.frameLocator("iframe").getByRole("button", { name: "Show what happens" }).click();
  expect((await next(page, "result")).verdict).toContain(`multiplier ${Math.exp(-2).toFixed(3)}`);

  const faults: [object, object][] = [
    [{ type: "set", parameters: { k: 2, w: 1 } }, { message: "There is no parameter “w”. The choices are: k, T." }],
    [{ type: "set", parameters: { k: "2" } }, { message: expect.stringContaining("not the text “2”") }],
    [{ type: "set", parameters: { k: Number.NaN } }, { message: expect.stringContaining("not NaN") }],
    [{ type: "set", parameters: [1] }, { message: expect.stringContaining("must be an object") }],
    [{ type: "set", starts: [] }, { message: expect.stringContaining("1 to 6") }],
    [
      { type: "open", source: "x(0) = 1\nx' = -z" },
      { line: 2, column: 7 },
    ],
    [{ type: "open", link: "model=nowhere" }, { message: expect.stringContaining("nowhere") }],
    [{ type: "spin" }, { message: expect.stringContaining("no command “spin”") }],
    [{ type: "get", saltus: 2 }, { message: expect.stringContaining("version 1") }],
  ];
  for (const [id, [command, fault]] of faults.entries()) {
    await post(page, { ...command, id });
    expect(await next(page, "error")).toMatchObject({ ...fault, id });
  }
  await post(page, { type: "get" });
  expect((await next(page, "state")).parameters).toEqual({ k: 1, T: 2 });
  expect((await next(page, "size")).height).toBeGreaterThan(300);
});

test("commands wait for the solver, and only the parent's count", async ({ page, course }) => {
  await course.show(`${gap}${iframe(course, "embed.html")}<iframe title="Other" srcdoc="<p>Other"></iframe>`);
  await post(page, { type: "set", parameters: { h: 0.2 } });
  await visit(page, "iframe");
  await next(page, "change");
  await page
    .frameLocator("[title=Other]")
    .locator("p")
    .evaluate(() => parent.frames[0]?.postMessage({ saltus: 1, type: "set", parameters: { q: 9 } }, "*"));
  await post(page, { type: "get" });
  expect((await next(page, "state")).parameters).toMatchObject({ q: 5, h: 0.2 });
});

test("an embed leaves the focus, Tab, scrolling and the history to its host", async ({ page, course }) => {
  await course.show(`<input autofocus>${iframe(course, "#embed=1&controls=q")}<button>After</button>${gap}`);
  const steps = await page.evaluate(() => history.length);
  await next(page, "result");
  await post(page, { type: "open", link: "model=dai2012&view=phase&controls=h" });
  await next(page, "result");
  await expect(page.locator("input")).toBeFocused();
  expect(await page.evaluate(() => scrollY)).toBe(0);

  const after = page.getByRole("button", { name: "After" });
  let presses = 0;
  while (presses++ < 40 && !(await after.evaluate((button) => button.matches(":focus"))))
    await page.keyboard.press("Tab");
  expect(presses).toBeGreaterThan(4);
  await expect(after).toBeFocused();

  const plot = page.frameLocator("iframe").locator(".plot");
  await plot.click();
  await next(page, "change");
  await page.keyboard.press("Control+z");
  await page.mouse.wheel(0, 100);
  await expect.poll(() => page.evaluate(() => scrollY)).toBeGreaterThan(50);
  expect(await page.evaluate(() => history.length)).toBe(steps);

  const [full] = await Promise.all([
    page.context().waitForEvent("page"),
    page.frameLocator("iframe").getByRole("link").click(),
  ]);
  await expect(full).toHaveURL(/\/lab\/#v=1&model=dai2012&init=/);
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 360, height: 640 }, hasTouch: true });

  test("a swipe over a plot scrolls the host", async ({ page, course }) => {
    await course.show(`${course.script}<saltus-plot model="baek2012"></saltus-plot>${gap}`);
    await visit(page, "saltus-plot");
    await heightsMatch(page);
    const session = await page.context().newCDPSession(page);
    await session.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: [{ x: 150, y: 330 }] });
    for (let y = 310; y > 130; y -= 20)
      await session.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: [{ x: 150, y }] });
    await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    await expect.poll(() => page.evaluate(() => scrollY)).toBeGreaterThan(100);
  });
});

for (const sandbox of ["", "sandbox"]) {
  test(`ten elements ${sandbox ? "in sandboxes " : ""}start when seen, share a download and then rest`, async ({
    page,
    course,
  }) => {
    await page.addInitScript(() => {
      const counts = { frames: 0, timers: 0, contexts: 0 };
      const count = (owner: object, name: string, key: keyof typeof counts): void => {
        const original = Reflect.get(owner, name);
        Reflect.set(owner, name, function (this: unknown, ...args: unknown[]) {
          if (key !== "contexts" || String(args[0]).startsWith("webgl")) counts[key]++;
          return original.apply(this, args);
        });
      };
      count(window, "requestAnimationFrame", "frames");
      count(window, "setTimeout", "timers");
      count(Worker.prototype, "postMessage", "timers");
      count(HTMLCanvasElement.prototype, "getContext", "contexts");
      Object.assign(window, { counts });
    });
    const plot = `<saltus-plot model="baek2012" view="series" until="20" ${sandbox}></saltus-plot>`;
    await course.show(course.script + gap + plot + plot + (gap + plot).repeat(8));
    expect(course.sent).toEqual(["saltus-plot.js"]);
    await visit(page, "saltus-plot");
    await expect(page.locator("iframe")).toHaveCount(2);
    for (let index = 1; index < 10; index++) await visit(page, "saltus-plot", index);
    expect(solvers(course)).toBe(1);
    expect(course.sent.filter((path) => path.includes("first.bin"))).toHaveLength(1);
    expect(course.sent.filter((path) => /fonts|woff|view\.bin/.test(path))).toHaveLength(1);

    await expect.poll(() => page.workers().length).toBe(1);
    const frames = page.frames().slice(1);
    const counts = (): Promise<object[]> =>
      Promise.all(frames.map((frame) => frame.evaluate(() => Reflect.get(window, "counts"))));
    await expect(async () => {
      const before = await counts();
      await page.waitForTimeout(1000);
      expect(await counts()).toEqual(before);
    }).toPass({ timeout: 20_000 });
    expect(await counts()).toMatchObject(Array(10).fill({ contexts: 0 }));

    // One that has let its worker go can be read again.
    const back = await visit(page, "saltus-plot");
    await expect(async () => {
      await back.locator(".plot").hover({ position: { x: 200 + 20 * Math.random(), y: 80 } });
      await expect(back.locator("body")).toContainText(/t = \d/, { timeout: 1000 });
    }).toPass();
  });
}

test("more plain iframes than there are WebGL contexts start when seen, and share the cache", async ({
  page,
  course,
}) => {
  course.headers["Cache-Control"] = "no-cache";
  await course.show((gap + iframe(course, "embed.html#view=series&until=20")).repeat(17));
  expect(solvers(course)).toBe(0);
  for (let index = 0; index < 17; index++) await visit(page, "iframe", index);
  expect(solvers(course)).toBe(1);
  for (const frame of page.frames()) await expect(frame.locator("canvas")).toHaveCount(0);
});

test("an element takes a model's text, follows its attributes and fits its content", async ({ page, course }) => {
  await course.show(`<saltus-plot view="series" set="k: 0.5" title="Doses"><script type="text/saltus">
    ${doses.replace("x + 1", "if(x < 9, x + 1, x)")}</script></saltus-plot>
    <script>document.querySelector("saltus-plot").parameters = { T: 4 }</script>${course.script.repeat(2)}`);
  const steps = await page.evaluate(() => history.length);
  const element = page.locator("saltus-plot");
  const frame = await visit(page, "saltus-plot");
  await expect(element.locator("iframe")).toHaveAttribute("title", "Doses");
  await expect(element).toHaveJSProperty("parameters", { k: 0.5, T: 4 });
  await expect.poll(() => element.evaluate((plot) => Reflect.get(plot, "verdict"))).toContain("multiplier 0.135");
  await heightsMatch(page);

  const detail = await element.evaluate((plot) => {
    plot.setAttribute("view", "series,diagram");
    plot.setAttribute("init", "x:1; x:2");
    Object.assign(plot, { parameters: { k: 2 } });
    return new Promise((resolve) =>
      plot.addEventListener("saltus-result", (event) => resolve(Reflect.get(event, "detail"))),
    );
  });
  expect(detail).toMatchObject({ parameters: { k: 2, T: 2 }, starts: [{ x: 1 }, { x: 2 }] });
  await expect(frame.locator("figure")).toHaveCount(2);
  await heightsMatch(page);
  await element.evaluate((plot) => plot.setAttribute("file", "decay.saltus"));
  await expect(element).toHaveJSProperty("parameters", { k: 0.5 });
  await element.evaluate((plot) => document.body.append(plot));
  await visit(page, "saltus-plot");
  expect(await page.evaluate(() => history.length)).toBe(steps);
});

test("an element names what is wrong, and shows no other model instead", async ({ page, course }) => {
  await course.show(`${course.script}<saltus-plot>x' = a<em>x</em>y</saltus-plot>
    <saltus-plot file="lost.saltus"></saltus-plot><saltus-plot>x(0) = 1; x' = -z</saltus-plot>`);
  await expect(page.getByRole("alert").nth(0)).toContainText("read as markup, <em>");
  await expect(page.getByRole("alert").nth(1)).toContainText("lost.saltus could not be loaded (status 404)");
  expect(await next(page, "error")).toMatchObject({ line: 1, column: 17 });
  const frame = page.frameLocator("iframe");
  await expect(frame.locator("#notices")).not.toContainText("first model");
  await expect(frame.locator("#plots")).toBeHidden();
  await page
    .locator("saltus-plot")
    .last()
    .evaluate((plot) => plot.replaceChildren("x(0) = 1; x' = -x"));
  await visit(page, "saltus-plot", 2);
});

test("a frame runs no file from its host but the site's own", async ({ page, course }) => {
  const lend = `addEventListener("message", ({ source, data }) =>
    data.type === "want" && source.postMessage({ ...data, type: "lend", file: new Blob(["stale"]) }, "*"))`;
  await course.show(`<script>${lend}</script>${iframe(course, "embed.html", 'name="saltus-plot"')}`);
  await visit(page, "iframe");
  expect(solvers(course)).toBe(1);
});

test("the examples in docs/embedding.md run as they are written", async ({ page, course }) => {
  const manual = (await readFile("docs/embedding.md", "utf8")).replaceAll("https://example.org/saltus/", course.site);
  const [frame, elements, elementScript, frameScript] = [...manual.matchAll(/^```\w+\n(.*?)^```/gms)].map(
    (match) => match[1],
  );
  for (const markup of [`${frame}<script>${frameScript}</script>`, `${elements}<script>${elementScript}</script>`]) {
    const logged = page.waitForEvent("console", (message) => message.text().includes("order-2"));
    await course.show(markup);
    await logged;
  }
  await expect((await visit(page, "saltus-plot", 1)).locator("#status")).toContainText(Math.exp(-2).toFixed(3));
});
