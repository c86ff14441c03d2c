// Smooth motion and its equilibria.
import { ellipse, follow, graph, range, spans } from "./sketch.mjs";

const { sin, cos, exp, abs, sqrt, PI } = Math;
const unit = [-1, 1];
const outside = (x, y) => abs(x) > 1 || abs(y) > 1;

/** Hopf's normal form, whose cycle has the radius √mu. */
export const hopf = (mu, turning) => (x, y) => {
  const growth = mu - x * x - y * y;
  return [growth * x - turning * y, growth * y + turning * x];
};

/** A ball on ground that bends up, not at all, or down. */
function ball(panel, span, bend, words, look) {
  const ground = (x) => 0.9 * bend * (x * x - 0.5);
  panel(unit, unit, span)
    .line(graph(ground, -1, 1), "grey")
    .dot([0, ground(0) + 0.16], look, 6)
    .caption(words, look);
}

export const flows = {
  attractor(panel) {
    const p = panel([-1.7, 1.7], [-1.5, 1.5]);
    p.arrow(follow(hopf(1, 4), [0.1, 0], 4), "grey thin", 0.2).arrow(
      follow(hopf(1, 4), [1.7, -1.4], 2),
      "grey thin",
      0.1,
    );
    p.arrow(ellipse(1), "blue broad").caption("nearby motions end up on the loop");
  },
  basin(panel) {
    const [p, ground] = [panel([-1.5, 1.5], [-0.2, 2]), (x) => (x * x - 1) ** 2];
    for (const [side, look] of [
      [-1, "blue"],
      [1, "orange"],
    ]) {
      p.line([...graph(ground, 0, 1.5 * side), [1.5 * side, 2], [0, 2]], `${look} solid pale`);
      p.line(graph(ground, 0, 1.5 * side), look)
        .dot([side, 0.16], look, 5)
        .text([0.75 * side, 1.6], side < 0 ? "one basin" : "another", look);
    }
    p.caption("each start rolls to its own hollow");
  },
  centre(panel) {
    const p = panel(unit, unit).dot([0, 0]);
    for (const radius of [0.3, 0.6, 0.9]) p.arrow(ellipse(radius), "blue", 0.25);
  },
  continuum(panel) {
    const p = panel([0, 4], unit).level(0, "orange broad").caption("every point of the line is at rest", "orange");
    for (const x of range(0.1, 3.1, 5)) {
      for (const y of unit) p.arrow(follow((_, v) => [v * v, -v], [x, y], 6));
    }
  },
  degenerate(panel) {
    for (const [span, power, words] of [
      [spans.left, 1, "the slope decides"],
      [spans.right, 3, "it is zero"],
    ]) {
      panel(unit, unit, span)
        .level(0)
        .line(graph((x) => -(x ** power), -1, 1))
        .dot([0, 0])
        .text([0.5, 0.6], "rate")
        .caption(words);
    }
  },
  resonance(panel) {
    // x″ + x = 2 cos t, from rest.
    panel([0, 40], [-40, 40])
      .axes("time")
      .line(graph((t) => t * sin(t), 0, 40));
  },
  switch(panel) {
    const p = panel(unit, unit)
      .upright(0, "orange")
      .arrow([
        [-1, -0.6],
        [0, 0.4],
      ])
      .arrow([
        [0, 0.4],
        [1, 0],
      ]);
    p.text([-0.5, 0.7], "one rule").text([0.5, 0.7], "another").caption("switch", "orange");
  },
  window(panel) {
    const hann = (t) => sin(PI * t) ** 2;
    panel([0, 1], unit)
      .axes("time")
      .line(graph((t) => hann(t) * sin(60 * t), 0, 1))
      .line(graph(hann, 0, 1), "orange");
  },
  eigenvalue(panel) {
    const p = panel([0, 4], [-0.8, 2.2]).axes("time", "disturbance").level(0);
    p.line(
      graph((t) => exp(0.3 * t), 0, 2.6),
      "orange",
    ).text([2.7, 2], "+0.3", "orange", "start");
    p.line(
      graph((t) => exp(-0.5 * t) * cos(5 * t), 0, 4),
      "grey",
    ).text([3, -0.55], "−0.5 ± 5i");
    p.line(graph((t) => exp(-0.3 * t), 0, 4)).text([3.3, 0.7], "−0.3", "blue");
  },
  equilibrium(panel) {
    const p = panel([0, 6], [0, 1.8]).axes("time", "state");
    for (const start of [0.05, 0.4, 1.7]) p.line(graph((t) => 1 / (1 + (1 / start - 1) * exp(-t)), 0, 6));
    p.level(1, "orange").text([4.6, 1.2], "no change", "orange");
  },
  flow(panel) {
    const [p, field] = [panel([0, 2 * PI], [-1.4, 1.4]), (x) => [1, cos(x)]];
    for (const x of range(0.3, 5.9, 8)) {
      for (const y of range(-1.2, 1.2, 3))
        p.arrow(
          [
            [x - 0.18, y - 0.18 * cos(x)],
            [x + 0.18, y + 0.18 * cos(x)],
          ],
          "grey thin",
          1,
        );
    }
    p.arrow(follow(field, [0, 0], 2 * PI));
  },
  focus(panel) {
    panel(unit, unit)
      .arrow(
        follow((x, y) => [-0.13 * x - y, x - 0.13 * y], [1, 0], 26),
        "blue",
        0.2,
      )
      .dot([0, 0])
      .caption("a stable focus");
  },
  "heteroclinic-loop"(panel) {
    // The separatrices of x″ = x³ − x.
    const p = panel([-1.4, 1.4], [-0.8, 0.8]);
    for (const side of unit) {
      const speed = (x) => (side * (1 - x * x)) / sqrt(2);
      p.line(graph(speed, -1.35, 1.35), "grey thin").arrow(graph(speed, -side, side));
    }
    p.dot([-1, 0], "ink open").dot([1, 0], "ink open").caption("from saddle to saddle");
  },
  "homoclinic-loop"(panel) {
    // The separatrix of x″ = x − x².
    const [p, speed] = [panel([-0.5, 1.6], [-0.7, 0.7]), (x) => x * sqrt(Math.max(1 - (2 * x) / 3, 0))];
    p.arrow(graph(speed, 0, -0.45), "grey thin").arrow(
      graph((x) => -speed(x), -0.45, 0),
      "grey thin",
    );
    p.arrow([...graph(speed, 0, 1.5), ...graph((x) => -speed(x), 1.5, 0)], "blue", 0.3)
      .dot([0, 0], "ink open")
      .text([0, -0.35], "saddle");
  },
  manifold(panel) {
    // x′ = x, y′ = −y + 1.5x² has the manifolds x = 0 and y = x²/2.
    const p = panel(unit, unit);
    for (const side of unit)
      p.arrow([
        [0, side],
        [0, 0],
      ]).arrow(
        graph((x) => (x * x) / 2, 0, side),
        "orange",
      );
    p.dot([0, 0], "ink open").text([0.06, -0.75], "stable", "blue", "start").text([-0.7, 0.72], "unstable", "orange");
  },
  neutral(panel) {
    ball(panel, [14, 80], 1, "stable", "grey");
    ball(panel, [97, 163], 0, "neutral", "blue");
    ball(panel, [180, 246], -1, "unstable", "grey");
  },
  node(panel) {
    const p = panel(unit, unit);
    for (const start of ellipse(1).filter((_, i) => i % 12 === 0))
      p.arrow(
        follow((x, y) => [-x, -1.7 * y], start, 5),
        "blue",
        0.4,
      );
    p.dot([0, 0]).caption("a stable node");
  },
  nullcline(panel) {
    const p = panel([0, 2.4], [0, 2.4]).axes("x", "y").level(1, "blue dashed").upright(1, "orange dashed");
    p.arrow(
      follow((x, y) => [x * (1 - y), y * (x - 1)], [1, 0.5], 6.6),
      "grey",
      0.15,
    ).dot([1, 1]);
    p.text([2.15, 1.25], "x′ = 0", "blue").text([1.05, 2.25], "y′ = 0", "orange", "start");
  },
  "phase-line"(panel) {
    const p = panel([-0.05, 1.3], [-0.35, 0.32])
      .level(0)
      .line(
        graph((x) => x * (1 - x), 0, 1.26),
        "grey",
      )
      .text([0.85, 0.26], "rate");
    p.arrow([
      [0, 0],
      [1, 0],
    ])
      .arrow([
        [1.3, 0],
        [1, 0],
      ])
      .dot([0, 0], "ink open")
      .dot([1, 0])
      .text([0.5, -0.09], "state", "blue");
  },
  "phase-plane"(panel) {
    const wide = [-1.2, 1.2];
    const series = panel([0, 9], wide, spans.left)
      .axes("time")
      .line(graph(cos, 0, 9))
      .line(graph(sin, 0, 9), "orange");
    series.text([6.3, 0.55], "x", "blue").text([4.7, -0.55], "y", "orange");
    panel(wide, wide, spans.right).axes("x", "y").arrow(ellipse(1), "ink", 0.15);
  },
  "quasi-periodic"(panel) {
    panel([0, 50], [-2, 2])
      .axes("time")
      .line(graph((t) => sin(t) + 0.8 * sin(sqrt(2) * t), 0, 50));
  },
  saddle(panel) {
    const p = panel(unit, unit);
    for (const side of unit) {
      p.arrow(
        [
          [0, side],
          [0, 0],
        ],
        "grey thin",
      ).arrow(
        [
          [0, 0],
          [side, 0],
        ],
        "grey thin",
      );
      for (const x of [-0.1, 0.1])
        p.arrow(
          follow((u, v) => [u, -v], [x, side], 4, outside),
          "blue",
          0.7,
        );
    }
    p.dot([0, 0], "ink open");
  },
  "semi-stable"(panel) {
    const p = panel(unit, [-0.35, 1])
      .line(
        graph((x) => x * x, -1, 1),
        "grey",
      )
      .text([0.68, 0.8], "rate");
    p.arrow([
      [-1, 0],
      [0, 0],
    ])
      .arrow(
        [
          [0, 0],
          [1, 0],
        ],
        "orange",
      )
      .dot([0, 0]);
    p.text([-0.55, -0.2], "comes in", "blue").text([0.55, -0.2], "leaves", "orange");
  },
  stable(panel) {
    ball(panel, spans.left, 1, "stable", "blue");
    ball(panel, spans.right, -1, "unstable", "orange");
  },
  transient(panel) {
    const p = panel([0, 40], [-1.7, 3]).axes("time");
    const motion = (t) => sin(1.5 * t) + 2.4 * exp(-t / 4) * cos(0.4 * t);
    p.line(graph(motion, 0, 15), "orange")
      .line(graph(motion, 15, 40))
      .text([9, 2.2], "transient", "orange")
      .text([28, 2.2], "long run", "blue");
  },
  "pseudo-equilibrium"(panel) {
    const p = panel(unit, unit).level(0, "orange").text([0.88, 0.18], "switch", "orange");
    for (const side of unit) {
      for (const y of unit) p.arrow(follow((x) => [-0.5 * x, -y], [side, y], 1));
      p.arrow([
        [side * exp(-0.5), 0],
        [0, 0],
      ]);
    }
    p.dot([0, 0]);
  },
  sliding(panel) {
    // Above the switch the flow is (1, x), which lets go at x = 0. Below, it is (1, 1).
    const p = panel([-2, 1.5], [-0.7, 1.2]).level(0, "orange").text([1.1, -0.18], "switch", "orange");
    p.arrow(graph((x) => (x * x - 1.7) / 2, -2, -sqrt(1.7)))
      .arrow(
        [
          [-sqrt(1.7), 0],
          [0, 0],
        ],
        "blue broad",
      )
      .arrow(graph((x) => (x * x) / 2, 0, 1.5));
    for (const x of [-1.6, -1.1, -0.6])
      p.arrow(
        [
          [x - 0.5, -0.6],
          [x, -0.1],
        ],
        "grey thin",
        1,
      );
    p.dot([0, 0], "ink open").text([0, 0.4], "tangent point");
  },
  "virtual-equilibrium"(panel) {
    const [p, path] = [panel([-1, 0.3], [-0.3, 1]), (from, to) => graph((x) => x * x, from, to)];
    p.upright(-0.4, "orange").arrow(path(-1, -0.4)).line(path(-0.4, 0), "grey dashed").dot([0, 0], "ink open");
    p.text([-0.37, 0.85], "switch", "orange", "start").text([0.05, 0.22], "never reached");
  },
};
