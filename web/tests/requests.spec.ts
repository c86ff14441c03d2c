import { expect, test } from "@playwright/test";
import { studies, views } from "../src/generated";
import { readLink } from "../src/link";
import { requestOf } from "../src/plots/studies";
import { planOf } from "../src/plots/surveys";
import type { Model } from "../src/state";

const model = {
  request: { model: "m" },
  kinds: [] as string[],
  parameters: ["p", "q", "r"].map((name) => ({ name, value: 1, min: 0, max: 4 })),
  states: ["x", "y", "z"].map((name) => ({ name, discrete: false })),
  defaults: { param: "q", from: 1, to: 2, until: 10, transient: 400, keep: 64, controls: ["q", "p"] },
} as Model;

const state = readLink(
  "#set=p:2,q:3,r:4&init=x:1,y:2,z:3&start=5&until=9&to=7&points=30&cells=8&transient=6&order=2&max-order=4" +
    "&window=hann&under=mean.x,lyapunov,rate&color=peak.y&zoom=map.before:1..3,basins.y:0..2",
  (message) => {
    throw new Error(message);
  },
);
const [set, init] = [state.set, { x: 1, y: 2, z: 3 }];

test("a study is sent its own options, and no others", () => {
  expect(requestOf("verdict", state, model)).toEqual({ study: "verdict", model: "m", set, init, path: true });
  expect(requestOf("lyapunov", state, model)).toEqual({ study: "lyapunov", model: "m", set, init });
  expect(requestOf("accuracy", state, model)).toEqual({ study: "accuracy", model: "m", set, init, start: 5, until: 9 });
  expect(requestOf("map", state, model)).toEqual({ study: "map", model: "m", set, init, order: 2, from: 1, to: 3 });
  expect(requestOf("branch", state, model)).toEqual({
    ...{ study: "branch", model: "m", set: { p: 2, r: 4 }, init },
    ...{ param: "q", from: 1, to: 7, maxOrder: 4 },
  });
});

test("a survey is asked for without what varies in it", () => {
  const plans = views.flatMap((view) => planOf(view, state, model, { width: 400, height: 400 }) ?? []);
  const planFor = (study: string): unknown => plans.find(({ request }) => request.study === study);
  const common = { model: "m", transient: 6 };
  const cells = { count: 8, exact: true };
  expect(planFor(studies.sweep.name)).toEqual({
    request: {
      ...{ ...common, study: "sweep", set: { p: 2, r: 4 }, init },
      ...{ param: "q", keep: 200, measure: ["statistics", "lyapunov"], measures: ["mean.x", "lyapunov", "rate"] },
    },
    sides: [{ range: [1, 7], home: [1, 2], count: 30, exact: true }],
  });
  expect(planFor(studies.chart.name)).toEqual({
    request: {
      ...{ ...common, study: "chart", set: { r: 4 }, init },
      ...{ param: "q", param2: "p", measure: ["statistics"], measures: ["peak.y"] },
    },
    sides: [
      { range: [1, 7], home: [1, 2], ...cells },
      { range: [0, 4], home: [0, 4], ...cells },
    ],
  });
  expect(planFor(studies.basins.name)).toEqual({
    request: { ...common, study: "basins", set, init: { z: 3 }, param: "x", param2: "y" },
    sides: [cells, { range: [0, 2], ...cells }],
  });
});
