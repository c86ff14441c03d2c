// Chance, estimates and choices.
import { chance, graph, iterate, range } from "./sketch.mjs";

const { exp, sin, PI } = Math;
const box = (left, right, low, high) => [
  [left, low],
  [right, low],
  [right, high],
  [left, high],
];

export const estimates = {
  "confidence-interval"(panel) {
    const [p, { normal }] = [
      panel([0, 21], [-5, 5]).level(0, "ink thin").caption("19 of these 20 cross the true value"),
      chance(1),
    ];
    // The first sample of twenty with the expected number of misses.
    let errors = [];
    while (errors.filter((error) => Math.abs(error) > 1.96).length !== 1) errors = range(1, 20, 19).map(normal);
    for (const [i, error] of errors.entries()) {
      const look = Math.abs(error) > 1.96 ? "orange" : "blue";
      p.line(
        [
          [i + 1, error - 1.96],
          [i + 1, error + 1.96],
        ],
        look,
      ).dot([i + 1, error], look, 1.5);
    }
  },
  contour(panel) {
    const p = panel([0, 4], [0, 3]).axes("one parameter", "another");
    for (const level of [0.5, 1.5, 3])
      p.line(graph((x) => level / x, level / 3, 4)).text([Math.sqrt(level), Math.sqrt(level)], level, "ink");
  },
  elasticity(panel) {
    const p = panel([0, 1.6], [0, 2.6])
      .axes("parameter", "result")
      .line(graph((x) => x * x, 0, 1.6))
      .line(
        graph((x) => 2 * x - 1, 0.6, 1.55),
        "orange thin",
      );
    p.dot([1, 1], "orange")
      .text([0.6, 1.9], "1% more gives 2% more:", "orange")
      .text([0.6, 1.5], "elasticity 2", "orange");
  },
  "growth-rate"(panel) {
    const p = panel([0, 10], [-5.6, 0.8])
      .axes("time", "log of the size")
      .line(
        graph((t) => -t / 2, 0, 10),
        "orange",
      );
    p.line(graph((t) => -t / 2 + 0.6 * sin(4 * t), 0, 10)).text([7, -0.5], "slope = growth rate", "orange");
  },
  "local-optimum"(panel) {
    // Its slope, 4(x + 1)(x + 0.2)(x − 1), vanishes at the dots.
    const cost = (x) => x ** 4 + (0.8 * x ** 3) / 3 - 2 * x * x - 0.8 * x;
    const p = panel([-1.6, 1.6], [-1.8, 1.2])
      .axes("setting", "cost")
      .line(graph(cost, -1.55, 1.58));
    p.dot([-1, cost(-1)], "orange")
      .dot([1, cost(1)])
      .text([-1, -0.9], "local", "orange")
      .text([1, -0.9], "best", "ink");
  },
  "power-spectrum"(panel) {
    // The harmonics of a sawtooth have powers in the ratio 1/k².
    const p = panel([0, 4.6], [0, 1.05]).axes("frequency", "power");
    for (const k of [1, 2, 3, 4])
      p.line(
        [
          [k, 0],
          [k, 1 / k ** 2],
        ],
        "blue broad",
      );
  },
  prcc(panel) {
    const { uniform, normal } = chance(2);
    for (const [i, [slope, words]] of [
      [1, "near +1"],
      [0, "near 0"],
      [-1, "near −1"],
    ].entries()) {
      const cloud = range(-0.9, 0.9, 29).map((x) => [x, slope ? slope * x + 0.1 * normal() : 2 * uniform() - 1]);
      panel([-1.1, 1.1], [-1.2, 1.2], [14 + 82 * i, 82 + 82 * i])
        .axes(words)
        .specks(cloud, "blue broad");
    }
  },
  "random-path"(panel) {
    const [p, { normal }] = [panel([0, 70], [0, 1.5]).axes("time"), chance(3)];
    const path = () => iterate((x) => x * exp(0.1 * (1 - x) + 0.05 * normal()), 0.1, 71).map((x, n) => [n, x]);
    for (let count = 0; count < 7; count++) p.line(path(), "grey thin");
    p.line(path());
  },
  residual(panel) {
    const [model, { normal }] = [(t) => 1 / (1 + 9 * exp(-t)), chance(5)];
    const p = panel([0, 6], [-0.1, 1.3])
      .axes("time")
      .line(graph(model, 0, 6));
    for (const t of range(0.5, 5.5, 8)) {
      const seen = [t, model(t) + 0.16 * normal()];
      p.line([[t, model(t)], seen], "orange").dot(seen, "ink", 2);
    }
  },
  "sobol-index"(panel) {
    // For 2a + b + c + √2·bc with independent standard normal inputs, the variance is 4 + 1 + 1 + 2.
    const p = panel([-0.05, 0.6], [0, 3]).upright(0).caption("share of the variance");
    for (const [i, [name, alone, total]] of [
      ["c", 1, 3],
      ["b", 1, 3],
      ["a", 4, 4],
    ].entries()) {
      p.line(box(0, total / 8, i + 0.2, i + 0.8), "blue solid pale")
        .line(box(0, alone / 8, i + 0.2, i + 0.8), "blue solid")
        .text([-0.03, i + 0.5], name, "ink");
    }
    p.text([0.55, 2.5], "alone", "blue").text([0.47, 1.5], "with others");
  },
  "standard-error"(panel) {
    const [p, bell] = [panel([-3.5, 3.5], [0, 0.42]).level(0), (x) => exp((-x * x) / 2) / Math.sqrt(2 * PI)];
    p.line([[-2, 0], ...graph(bell, -2, 2), [2, 0]], "blue solid pale")
      .line(graph(bell, -3.5, 3.5))
      .text([0, 0.14], "95%", "blue");
    for (const [x, words] of [
      [-2, "−2 errors"],
      [0, "truth"],
      [2, "+2 errors"],
    ])
      p.text([x, -0.042], words);
  },
  "trade-off"(panel) {
    const [p, { uniform }, least] = [panel([0, 4], [0, 3.2]).axes("cost", "damage"), chance(4), (x) => 1 / x];
    const beaten = range(0.5, 3.8, 34).map((x) => [x, least(x) + (3 - least(x)) * (0.1 + 0.9 * uniform())]);
    p.specks(beaten, "grey broad").line(graph(least, 0.33, 4));
  },
};
