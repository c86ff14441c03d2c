// Maps, and what their steps show.
import { ellipse, graph, iterate, range, spans } from "./sketch.mjs";

const logistic = (r) => (x) => r * x * (1 - x);
const counted = (values) => values.map((x, n) => [n, x]);

function returnMap(panel, r) {
  const p = panel([0, 1], [0, 0.9], [55, 215]).axes("this value", "next value");
  return p
    .line(
      graph((x) => x, 0, 0.9),
      "grey thin",
    )
    .line(graph(logistic(r), 0, 1));
}

function diagram(panel, from, to, kept) {
  const column = (r) =>
    iterate(logistic(r), 0.5, 2000 + kept)
      .slice(2000)
      .map((x) => [r, x]);
  return panel([from, to], [0, 1])
    .axes("parameter", "long run")
    .specks(range(from, to, 226).flatMap(column), "blue thin");
}

function steps(p, values, look) {
  p.line(counted(values), `${look} thin`);
  for (const point of counted(values)) p.dot(point, look, 1.8);
  return p;
}

export const maps = {
  cascade(panel) {
    const p = diagram(panel, 2.9, 3.575, 16);
    for (const [r, period] of [
      [2.95, 1],
      [3.22, 2],
      [3.495, 4],
      [3.56, 8],
    ])
      p.text([r, 0.15], period, "orange");
  },
  chaos(panel) {
    const p = panel([0, 24], [0, 1]).axes("time");
    p.line(counted(iterate(logistic(3.9), 0.2, 25)), "orange").line(counted(iterate(logistic(3.9), 0.2005, 25)));
  },
  cobweb(panel) {
    const values = iterate(logistic(2.8), 0.12, 14);
    const web = values.slice(1).flatMap((next, n) => [
      [values[n], next],
      [next, next],
    ]);
    returnMap(panel, 2.8).arrow([[0.12, 0], ...web], "orange thin", 0.1);
  },
  "fixed-point"(panel) {
    returnMap(panel, 2.8)
      .dot([1 - 1 / 2.8, 1 - 1 / 2.8], "orange")
      .dot([0, 0], "orange open");
  },
  flip(panel) {
    for (const [r, span, words] of [
      [2.9, spans.left, "before"],
      [3.2, spans.right, "after"],
    ]) {
      steps(panel([-0.5, 7], [0.35, 0.9], span).axes(words), iterate(logistic(r), 0.5, 508).slice(500), "blue");
    }
  },
  generation(panel) {
    const p = panel([-0.5, 8.5], [0, 0.6]).axes("generation", "value");
    for (const point of counted(iterate(logistic(2), 0.02, 9)))
      p.line([[point[0], 0], point], "grey thin").dot(point, "blue");
  },
  "lyapunov-exponent"(panel) {
    // The exponent of this map is ln 2.
    const [a, b] = [0.2, 0.2 + 1e-9].map((start) => iterate(logistic(4), start, 27));
    const p = panel([0, 26], [-22, 0])
      .axes("time", "log of the gap")
      .line(
        graph((n) => Math.log(1e-9) + n * Math.LN2, 0, 26),
        "orange",
      );
    steps(
      p,
      a.map((x, n) => Math.log(Math.abs(x - b[n]))),
      "blue",
    ).text([19, -18.5], "slope = exponent", "orange");
  },
  multiplier(panel) {
    const p = panel([-0.4, 7.3], [-0.9, 1.1]).axes("rounds", "disturbance").level(0);
    steps(
      p,
      iterate((x) => -0.7 * x, 1, 8),
      "blue",
    ).text([5, 0.8], "× (−0.7) each round", "orange");
  },
  "orbit-diagram"(panel) {
    diagram(panel, 2.7, 4, 32);
  },
  "return-map"(panel) {
    const next = logistic(2.8)(0.3);
    returnMap(panel, 2.8)
      .arrow(
        [
          [0.3, 0],
          [0.3, next],
          [0, next],
        ],
        "orange",
        1,
      )
      .dot([0.3, next], "orange");
  },
  "successor-function"(panel) {
    const p = panel([0.3, 0.85], [-0.5, 0.4]).axes("value after a jump", "change").level(0);
    p.line(graph((x) => logistic(2.8)(x) - x, 0.3, 0.85))
      .dot([1 - 1 / 2.8, 0], "orange")
      .text([0.7, 0.14], "repeats", "orange");
  },
  "torus-bifurcation"(panel) {
    // In polar form, r becomes r(1.06 − 0.06r²) and the angle turns by 0.5.
    const radii = iterate((r) => r * (1.06 - 0.06 * r * r), 0.12, 110);
    const p = panel([-1.5, 1.5], [-1.05, 1.05])
      .line(ellipse(1), "orange thin")
      .dot([0, 0], "ink open", 2)
      .caption("one dot for each return");
    p.specks(
      radii.map((r, n) => [r * Math.cos(n / 2), r * Math.sin(n / 2)]),
      "blue broad",
    );
  },
};
