// The right answers to the lessons in web/lessons, worked out without Saltus: from closed forms, from the papers'
// reference values, or by the small integrator below.
import { readFileSync } from "node:fs";
import type { Values } from "../src/state";

/** A measure's value at the question's setting, after any changes to it. The tolerance is absolute. */
export type Fact = [measure: string, value: number, within: number, set?: Values];

export type Entry = ({ choice: RegExp } | { number: number } | { meets: Values[]; misses: Values[] }) & {
  /** Numbers that the worked answer must state, to as many digits as it gives. */
  says?: number[];
  /** What else the worked answer relies on. */
  facts?: Fact[];
};

/** From the lesson's drawn values to an entry for each question. */
export type Key = (value: (name: string) => number) => Record<string, Entry>;

const { exp, log, sqrt, atan, PI } = Math;

const references: { id: string; value: Record<string, number> }[] = JSON.parse(
  readFileSync("core/study/testdata/papers.json", "utf8"),
);

function reference(id: string, field: string): number {
  const value = references.find((entry) => entry.id === id)?.value[field];
  if (value === undefined) throw new Error(`There is no reference value ${id}.${field}.`);
  return value;
}

/** The time that logistic growth takes between two shares of the carrying capacity. */
function climb(r: number, from: number, to: number): number {
  return log((1 / from - 1) / (1 / to - 1)) / r;
}

/** The top of the logistic sawtooth, as a share of the carrying capacity. */
function tooth(rT: number, p: number): number {
  return ((1 - p) * exp(rT) - 1) / ((1 - p) * (exp(rT) - 1));
}

/** The period of Hutchinson's cycle in delays, by the trapezoidal rule on ln(N/K). */
function delayedPeriod(rTau: number): number {
  const steps = 2000;
  const path: number[] = Array(steps + 1).fill(-1);
  const rate = (back: number): number => rTau * (1 - exp(path.at(-back) ?? 0));
  const rises: number[] = [];
  for (let now = -1; rises.length < 20; path.push(now)) {
    const before = now;
    now += (rate(steps + 1) + rate(steps)) / (2 * steps);
    if (before < 0 && now >= 0) rises.unshift((path.length - now / (now - before)) / steps);
  }
  const [last = 0, previous = 0] = rises;
  return last - previous;
}

/** The chance that 100 fair years, which multiply by `good` or by a half, end in a loss. */
function chanceOfLoss(good: number): number {
  let [sum, chance] = [0, 0.5 ** 100];
  for (let k = 0; good ** k * 0.5 ** (100 - k) < 1; k++) [sum, chance] = [sum + chance, (chance * (100 - k)) / (k + 1)];
  return sum;
}

const growth: Key = (value) => {
  const [r, K, day, other] = [value("r"), value("K"), value("day"), value("other")];
  const reaching = (days: number, level = other): Values => ({ K: level, r: climb(days, 2 / level, 40 / level) });
  return {
    crowded: { choice: /shrinks/, says: [K] },
    fastest: { number: (r * K) / 4 },
    half: { number: climb(r, value("x0") / K, 0.5) },
    match: {
      meets: [reaching(day + 0.01), reaching(day + 0.99, other + 4)],
      misses: [reaching(day - 0.01), reaching(day + 1.01), reaching(day + 0.5, other - 6)],
    },
  };
};

const harvesting: Key = (value) => {
  const [r, rK] = [value("r"), value("r") * value("K")];
  const collapse = (4 * atan(1 / sqrt(0.05))) / (r * sqrt(0.05));
  return {
    limit: { number: rK / 4 },
    greedy: { choice: /then crash/, says: [collapse], facts: [["first", collapse, 1e-3]] },
    recover: {
      meets: [{ H: 0.121 * rK }, { H: 0.15 * rK }],
      misses: [{ H: 0.119 * rK }, { H: 0.161 * rK }],
      says: [0.16 * rK],
    },
    effort: { choice: new RegExp(`recover to ${value("K") / 2} `), says: [rK / 4] },
  };
};

const maps: Key = (value) => ({
  level: { number: 1 - 1 / value("calm") },
  swing: { choice: /take turns/, says: [1 - 1 / value("lively")] },
  // Period 4 lasts from 1 + √6 to 3.54409.
  four: { meets: [{ r: 3.45 }, { r: 3.54 }], misses: [{ r: 3.44 }, { r: 3.55 }], says: [1 + sqrt(6), 3.54409] },
  twins: { choice: /unrelated/ },
  tame: { number: 1 - 3 / value("wild") },
});

const periodAtTwo = delayedPeriod(2);

const delays: Key = (value) => {
  const [r, D] = [value("r"), value("D")];
  return {
    overshoot: { choice: /go on growing/, facts: [["peak.N - least.N", 0, 1e-6]] },
    onset: { number: PI / (2 * r) },
    period: { number: (periodAtTwo * 2) / r },
    food: { choice: /swing as before/, facts: [["period", (periodAtTwo * 2) / r, 1e-3]] },
    gentle: { meets: [{ r: 0.62 / D }, { r: 0.75 / D }], misses: [{ r: 0.6 / D }, { r: 0.76 / D }] },
  };
};

const predators: Key = (value) => {
  const [a, b, c, d, s] = [value("a"), 0.05, 0.01, value("d"), value("s")];
  return {
    // The start is the prey's peak, since there y = a/b.
    chase: { choice: /increasing/, facts: [["peak.x", (2 * d) / c, 1e-4]] },
    average: { number: d / c },
    fertiliser: { choice: /more ladybirds/, says: [d / c, a / b, (1.5 * a) / b] },
    spray: { choice: /raises/, says: [(d + s) / c], facts: [["mean.x", (d + s) / c, 1e-4]] },
    shelter: {
      meets: [{ s: 0, w: 0.31 }],
      misses: [
        { s: 0, w: 0.29 },
        { s: 0.4, w: 0.6 },
      ],
    },
  };
};

const pulses: Key = (value) => {
  const [r, T, share] = [value("r"), value("T"), value("limit") / 100];
  const least = 1 - 1 / (exp(10 * r) * (1 - share) + share);
  const roundedUp = Math.ceil(100 * least) / 100;
  return {
    half: { choice: /cycle/, facts: [["peak.x", 100 * tooth(r * T, 0.5), 1e-4]] },
    enough: { number: 1 - exp(-r * T) },
    split: {
      choice: /^No/,
      says: [0.55 ** 2 * exp(r * T), 0.1 * exp(r * T)],
      facts: [["peak.x", 0, 1e-9, { p: 0.9, T }]],
    },
    budget: {
      meets: [
        { T: 10, p: roundedUp },
        { T: 10, p: 0.9 },
      ],
      misses: [
        { T: 10, p: least - 0.002 },
        { T: 9.9, p: 0.9 },
        { T: 10, p: 0.91 },
      ],
      says: [roundedUp],
    },
  };
};

const thresholds: Key = (value) => {
  const [h, p] = [value("h"), value("p")];
  const [mild, harsh] = [reference("wei-fig13c", "period"), reference("wei-fig13a", "period")];
  return {
    wait: { number: climb(0.4, ((1 - p) * h) / 0.5, h / 0.5) },
    generous: { choice: /take turns/, says: [reference("baek-flip1", "at")], facts: [["order", 1, 0, { q: 6.25 }]] },
    doubling: { number: reference("dai-flip1", "at") },
    harsh: { choice: /more often/, says: [mild, harsh] },
    // The reference periods are 2.41 at 0.14 and 5.31 at 0.75.
    rest: { meets: [{ iota: 0.3 * value("wait") - 0.66 }], misses: [{ iota: 0.14 }, { iota: 0.9 }] },
  };
};

const releases: Key = (value) => {
  const [T, budget] = [value("T"), value("budget")];
  // A rare second prey grows at r2·k2/k3, and is eaten at u·λ2 times the predators, whose mean is p/(mT).
  const critical = (((0.8 * 12) / 15) * 0.1 * T) / (0.8 * 0.4);
  const fold = reference("nie-alpha-fold", "at");
  return {
    standing: { number: value("p") / (0.1 * T) },
    critical: {
      number: critical,
      facts: [
        ["mean.x + mean.y", 0, 0, { p: 1.01 * critical }],
        ["mean.y > 0", 1, 0, { p: 0.99 * critical }],
      ],
    },
    short: { choice: /Only the second/, facts: [["mean.z", 1.98, 0.005]] },
    unsprayed: {
      meets: [{ alpha: 0.41 }, { alpha: budget }],
      misses: [{ alpha: fold - 0.005 }, { alpha: budget + 0.01 }],
      says: [fold],
    },
    nearly: { choice: /All the way/, says: [fold], facts: [["peak.x", 0.75, 1e-6, { alpha: 0.42 }]] },
  };
};

const chance: Key = (value) => {
  const [lost, good] = [value("d") / value("b"), value("good")];
  let safe = 1;
  while (lost ** safe >= 0.01) safe++;
  // Three standard errors of a share among 1000 paths.
  const sampling = 0.048;
  return {
    doomed: { choice: /some die out/, facts: [["final.gone", lost ** 2, sampling]] },
    risk: { number: lost ** 2 },
    safe: { number: safe, says: [lost ** safe] },
    typical: { choice: /fewer/, says: [good / 2], facts: [["final.fewer", chanceOfLoss(good), sampling]] },
    thrive: {
      meets: [{ g: 2.3 }, { g: 2.5 }],
      misses: [{ g: 2.1 }, { g: 2.6 }],
      facts: [["final.fewer", chanceOfLoss(2.4), sampling, { g: 2.4 }]],
    },
  };
};

const policy: Key = (value) => {
  const [r, K] = [value("r"), value("K")];
  const wait = climb(r, 0.12, 0.6);
  const curve = (day: number, capacity: number): number => capacity / (1 + (capacity / 5 - 1) * exp(-r * day));
  const gaps = [2, 4, 8, 12, 16, 20, 24, 28, 32].map((day) => value(`c${day}`) - curve(day, K));
  return {
    // A third of the capacity changes the last count by about one whitefly.
    early: { choice: /what \$r\$ is, but/, facts: [["final.x", curve(4, 300), 1.5, { r, K: 100 }]] },
    fit: {
      meets: [{ r, K }],
      misses: [
        { r: 1.15 * r, K },
        { r, K: 0.9 * K },
      ],
      says: [r, K],
      facts: [["misfit", Math.hypot(...gaps) / sqrt(gaps.length), 1e-9, { r, K }]],
    },
    choose: { meets: [{ h: 0.57 * K }, { h: 0.7 * K }], misses: [{ h: 0.53 * K }, { h: 0.71 * K }], says: [wait] },
    warm: { choice: /spoilt/, says: [K * tooth((1.3 * r * Math.round(10 * wait)) / 10, 0.8)] },
    adapt: { number: wait / 1.3 },
  };
};

/** By the lesson's name. */
export const answerKey: Record<string, Key> = {
  growth,
  harvesting,
  maps,
  delays,
  predators,
  pulses,
  thresholds,
  releases,
  chance,
  policy,
};
