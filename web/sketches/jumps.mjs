// Motion with jumps.
import { ellipse, follow, graph, range, spans } from "./sketch.mjs";

const { exp, log } = Math;
const jump = "orange dashed";

/** Lotka and Volterra's flow, from the line x = 0.6 to the threshold x = 1.5. */
const flight = (y) =>
  follow(
    (u, v) => [u * (1 - v), v * (u - 1)],
    [0.6, y],
    6,
    (u) => u >= 1.5,
  );

/** The cycle whose flights start at these heights, each jump leading to the next. */
function loop(p, heights) {
  p.upright(1.5, "grey thin");
  for (const [i, y] of heights.entries()) {
    const path = flight(y);
    p.arrow(path).arrow([path.at(-1), [0.6, heights[(i + 1) % heights.length]]], jump, 0.7);
  }
  return p;
}

/** Growth at the rate 0.5 from each start, for as long as `lasts` says. Returns the points before the jumps. */
function saw(p, starts, lasts) {
  let time = 0;
  return starts.map((start, i) => {
    const [from, to] = [time, time + lasts(start)];
    const path = graph((t) => start * exp(0.5 * (t - from)), from, to);
    time = to;
    p.line(path).line([path.at(-1), [to, starts[i + 1] ?? start]], jump);
    return path.at(-1);
  });
}

const untilOne = (start) => -2 * log(start);
const series = (panel) => panel([0, 8], [0, 1.35]).axes("time");

export const jumps = {
  cycle(panel) {
    loop(panel([0.5, 1.6], [0.36, 0.66]).axes("x", "y"), [0.55]).text([1.1, 0.61], "jump", "orange");
  },
  flight(panel) {
    const p = series(panel);
    const [[from], [to]] = saw(p, [0.4, 0.4, 0.4, 0.4], untilOne);
    p.line(
      graph((t) => 0.4 * exp(0.5 * (t - from)), from, to),
      "ink broad",
    ).text([(from + to) / 2, 1.15], "one flight", "ink");
  },
  grazing(panel) {
    const p = panel([-1.3, 1.9], [-1.1, 1.1])
      .line(ellipse(0.7), "grey thin")
      .upright(1, "orange")
      .arrow(ellipse(1), "blue", 0.3);
    p.dot([1, 0]).text([1.07, 0.8], "threshold", "orange", "start");
  },
  "image-of-a-threshold"(panel) {
    const p = panel([0.25, 1.25], [0, 1]).level(0).upright(1, "ink").upright(0.6, "blue");
    for (const y of [0.2, 0.5, 0.8])
      p.arrow(
        [
          [1, y],
          [0.6, y],
        ],
        jump,
      )
        .dot([1, y])
        .dot([0.6, y], "blue");
    p.text([1, -0.1], "x = h", "ink")
      .text([0.6, -0.1], "x = 0.6 h", "blue")
      .text([0.47, 0.65], "image", "blue")
      .text([1.14, 0.65], "threshold", "ink");
  },
  impulse(panel) {
    const p = series(panel);
    saw(
      p,
      range(0, 3, 3).map((k) => 0.42 * (0.35 * exp(1)) ** k),
      () => 2,
    );
    p.text([2.15, 1.1], "jump", "orange", "start");
  },
  "jump-factor"(panel) {
    // The flow is level, and the jump at x = 1 halves y.
    const p = panel([0, 2.4], [0.2, 1.7]);
    for (const y of [1, 1.6])
      p.arrow([
        [0, y],
        [1, y],
      ])
        .arrow(
          [
            [1, y],
            [1.4, y / 2],
          ],
          jump,
        )
        .arrow([
          [1.4, y / 2],
          [2.4, y / 2],
        ]);
    p.text([0.5, 1.3], "gap").text([1.95, 0.65], "gap × 0.5");
  },
  order(panel) {
    const plane = (span) => panel([0.55, 1.55], [0.2, 0.7], span);
    loop(plane(spans.left), [0.55]).caption("order 1");
    loop(plane(spans.right), [0.6, 0.33]).caption("order 2");
  },
  period(panel) {
    const p = series(panel);
    const [[from], [to]] = saw(p, [0.4, 0.4, 0.4, 0.4], untilOne).slice(1);
    p.arrow(
      [
        [from, 1.1],
        [to, 1.1],
      ],
      "ink thin",
      1,
    )
      .arrow(
        [
          [to, 1.1],
          [from, 1.1],
        ],
        "ink thin",
        1,
      )
      .text([(from + to) / 2, 1.27], "period", "ink");
  },
  return(panel) {
    const p = series(panel);
    const ends = saw(p, [0.42, 0.25, 0.35, 0.3, 0.32], () => 1.6);
    for (const [i, [t, x]] of ends.entries()) p.dot([t, x]).text([t, x + 0.2], i + 1, "ink");
  },
  "semi-trivial"(panel) {
    const p = series(panel);
    saw(p, [0.4, 0.4, 0.4, 0.4], untilOne);
    p.level(0, "ink broad")
      .text([4, 0.15], "the other stays at 0", "ink")
      .text([4, 1.2], "one variable repeats", "blue");
  },
  "tangent-orbit"(panel) {
    const p = panel([-0.3, 1.6], [-1.1, 1.1]).upright(1, "orange").text([1.05, 0.8], "threshold", "orange", "start");
    const path = (reach) => range(-1, 1, 400).map((y) => [reach - 0.9 * y * y, y]);
    p.arrow(path(0.7), "grey thin", 0.3).arrow(path(1), "blue", 0.3).dot([1, 0]);
    p.arrow(
      path(1.3).filter(([x, y]) => x <= 1 && y < 0),
      "grey thin",
    );
  },
  "time-series"(panel) {
    const p = panel([0, 8], [0, 1.35]).axes("time", "variable");
    saw(p, [0.2, 0.4, 0.4], untilOne);
    p.text([1.5, 0.7], "flow", "blue").text([3.2, 1.15], "impulse", "orange");
  },
  threshold(panel) {
    const p = series(panel).level(1, "ink thin").text([4, 1.15], "threshold", "ink");
    saw(p, [0.2, 0.5, 0.5, 0.5], untilOne);
  },
};
