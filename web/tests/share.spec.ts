import { createHash } from "node:crypto";
import AxeBuilder from "@axe-core/playwright";
import jsQR from "jsqr";
import sharp from "sharp";
import { readLink, writeLink, writeMarkedLink } from "../src/link";
import type { State } from "../src/state";
import { drag, expect, field, linkTo, openAsSvg, test, within } from "./lab";

function read(fragment: string): { state: State; complaints: string[] } {
  const complaints: string[] = [];
  return { state: readLink(fragment, (message) => complaints.push(message)), complaints };
}

/** Park and Miller's generator. */
function seeded(seed: number): () => number {
  let last = seed;
  return () => {
    last = (last * 48271) % 2147483647;
    return last / 2147483647;
  };
}

function pick<T>(random: () => number, list: T[]): T {
  return list[Math.floor(random() * list.length)] as T;
}

function randomState(random: () => number): State {
  const name = (): string => pick(random, ["x", "q_max", "constructor", "é1", "捕食者", "end", "amp"]);
  const number = (): number => (random() - 0.5) * 10 ** pick(random, [-300, -9, 0, 2, 25]);
  const count = (): number => Math.floor(random() * 1000);
  const values = (): Record<string, number> => ({ [name()]: number(), [name()]: count() });
  const low = number();
  const optional: State = {
    set: values(),
    starts: [values(), {}],
    compared: [{ set: values() }, { model: "wei2012", set: values() }],
    views: ["phase", "diagram"],
    until: number(),
    points: count(),
    param: name(),
    after: true,
    axes: [name(), name()],
    turn: [number(), count()],
    zoom: { [`phase.${name()}`]: [low, low + Math.abs(low)] },
    tour: `baek2012:${count()}`,
    controls: pick(random, [[], [name()]]),
  };
  const model = pick<State>(random, [{ model: "baek2012-calendar" }, { src: "q1A-_w-" }]);
  return { ...model, ...Object.fromEntries(Object.entries(optional).filter(() => random() < 0.5)) };
}

const encodings: ((text: string) => string)[] = [
  (text) => text,
  (text) => `#${encodeURIComponent(text)}`,
  (text) => `#${encodeURIComponent(encodeURIComponent(text.slice(1)))}`,
  (text) => text.replaceAll("&", "&amp;"),
  (text) => `#${encodeURIComponent(text.slice(1).replaceAll("&", "&amp;amp;"))}`,
];

test("any state comes back from its link, however that was encoded and closed", () => {
  const random = seeded(6);
  for (let i = 0; i < 500; i++) {
    const state = randomState(random);
    const written = pick(random, [writeLink, writeMarkedLink])(state);
    const link = pick(random, encodings)(written) + pick(random, ["", ".", ",", ")", ").", "%5D", "%3E", "%20"]);
    expect(read(link), link).toEqual({ state, complaints: [] });
  }
});

test("a shared link that is cut anywhere says so, and yields no wrong value", () => {
  const random = seeded(7);
  const faults: string[] = [];
  for (let i = 0; i < 30; i++) {
    const link = writeMarkedLink(randomState(random));
    for (let length = "#v=1&".length; length < link.length; length++) {
      const { state, complaints } = read(link.slice(0, length));
      const whole = `${link}&`.replace("&begin", "");
      const kept = writeLink(state).split("&");
      const told = complaints.length === 1 && complaints[0]?.includes("was cut short");
      if (!told || !kept.every((part) => whole.includes(`${part}&`))) faults.push(link.slice(0, length));
    }
  }
  expect(faults).toEqual([]);
});

// People keep links. Add to these samples; never change one.
test("a shared link may be edited by hand", () => {
  expect(read("#v=1&begin&model=nie2009&set=p:0.5&end")).toEqual({
    state: { model: "nie2009", set: { p: 0.5 } },
    complaints: [],
  });
  expect(read("#v=1&begin&model=nie2009&end&until=5")).toEqual({
    state: { model: "nie2009", until: 5 },
    complaints: [],
  });
});

test("junk never throws, and what is read of it can be written and read again", () => {
  const random = seeded(8);
  const pieces =
    "& & & = = , : .. % %2 %25 %ff # 1 -2e3 1e999 x __proto__ &set= &init= &zoom= &vs= &view= &until= é begin end".split(
      " ",
    );
  for (let i = 0; i < 2000; i++) {
    const junk = `#${Array.from({ length: 12 }, () => pick(random, pieces)).join("")}`;
    const { state } = read(junk);
    expect(JSON.stringify(state), junk).not.toContain("null");
    expect(() => read(writeLink(state)), junk).not.toThrow();
  }
});

test("the dialog copies a link that its QR code holds too", async ({ page }) => {
  await openAsSvg(page, "#set=q:14&zoom=series.t:10..50&tour=baek2012:2");
  await page.getByRole("button", { name: "Share" }).press("Enter");
  await expect(page.getByRole("button", { name: "Copy link" })).toBeFocused();
  await page.keyboard.press("Enter");
  await expect(page.getByRole("dialog")).toContainText("Copied");
  const link = await page.evaluate(() => navigator.clipboard.readText());
  expect(link).toMatch(/#v=1&begin&model=baek2012&set=q:14&zoom=series.t:10..50&tour=baek2012:2&end$/);
  for (const colorScheme of ["light", "dark"] as const) {
    await page.emulateMedia({ colorScheme });
    const picture = await page.getByRole("img", { name: "QR code" }).screenshot();
    const { data, info } = await sharp(picture).ensureAlpha().raw().toBuffer({ resolveWithObject: true });
    const code = jsQR(new Uint8ClampedArray(data), info.width, info.height, { inversionAttempts: "dontInvert" });
    expect(code?.data).toBe(link);
    expect((await new AxeBuilder({ page }).include("dialog").analyze()).violations).toEqual([]);
  }
  await page.keyboard.press("Escape");
  await expect(page.getByRole("button", { name: "Share" })).toBeFocused();

  await page.goto(link.slice(0, link.indexOf("4&zoom")));
  await expect(page.locator("#notices")).toContainText("cut short");
  await expect(field(page, "q")).toHaveValue("5");
});

for (const length of [300, 1008, 1700]) {
  test(`the code of a link of ${length} characters is read from the screen, at the size shown`, async ({ page }) => {
    const noise = createHash("shake256", { outputLength: length }).digest("hex");
    const linkOf = (size: number): string => linkTo(`x' = -x; x(0) = 1 # ${noise.slice(0, size)}`);
    let size = 0;
    while (linkOf(size).length < length - "http://127.0.0.1:8137/course/saltus/v=1&begin&&end".length) size++;
    await openAsSvg(page, linkOf(size));
    await page.getByRole("button", { name: "Share" }).click();
    const link = await field(page, "Link").inputValue();
    expect(link.length).toBeGreaterThanOrEqual(length);
    const { data, info } = await sharp(await page.screenshot())
      .ensureAlpha()
      .raw()
      .toBuffer({ resolveWithObject: true });
    expect(jsQR(new Uint8ClampedArray(data), info.width, info.height)?.data).toBe(link);
    await expect(page.getByText("the squares are small")).toHaveCount(length > 600 ? 1 : 0);
  });
}

test("a click beside a dialog closes it, and a drag out of it does not", async ({ page }) => {
  await openAsSvg(page);
  await page.getByRole("button", { name: "Share" }).click();
  await drag(page, await within(field(page, "Link"), 0.5, 0.3), { x: 5, y: 5 });
  await expect(page.getByRole("dialog")).toBeVisible();
  await page.mouse.click(5, 5);
  await expect(page.getByRole("dialog")).toHaveCount(0);
});

test("a link too long for a QR code says so, and a blocked clipboard leaves it selected", async ({ page }) => {
  const noise = createHash("shake256", { outputLength: 3000 }).digest("hex");
  await page.addInitScript(() => Object.defineProperty(navigator, "clipboard", { value: undefined }));
  await openAsSvg(page, linkTo(`x' = -x; x(0) = 1 # ${noise}`));
  await page.getByRole("button", { name: "Share" }).click();
  await expect(page.getByRole("dialog")).toContainText("too long for a QR code");
  await page.getByRole("button", { name: "Copy link" }).click();
  await expect(page.getByRole("dialog")).toContainText("selected");
  await expect(field(page, "Link")).toBeFocused();
});

for (const start of ["", "?from=mail"]) {
  test(`a link opens whose # was encoded after “${start}”`, async ({ page }) => {
    await openAsSvg(page, `${start}${encodeURIComponent("#v=1&model=baek2012&set=q:14")}.`);
    await expect(field(page, "q")).toHaveValue("14");
    await expect(page.locator("#notices")).toBeEmpty();
  });
}
