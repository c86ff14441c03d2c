// Bifurcations, from their normal forms. What is unstable is dashed.
import { hopf } from "./flows.mjs";
import { ellipse, follow, graph, spans, transposed } from "./sketch.mjs";

const unit = [-1, 1];
const unstable = "blue dashed";
const states = (panel) => panel(unit, [-1.15, 1.15]).axes("parameter", "state");
const plane = (panel, xs, ys) => panel(xs, ys).axes("one parameter", "another");
const sideways = (f, from, to) => transposed(graph(f, from, to));
const [zero, same, square] = [() => 0, (x) => x, (x) => x * x];

const fork = (panel) =>
  states(panel)
    .line(graph(zero, -1, 0))
    .line(sideways(square, -1, 1));

export const bifurcations = {
  "bautin-point"(panel) {
    // r′ = r(a + br² − r⁴), with b across and a up.
    const p = plane(panel, unit, [-0.3, 0.15])
      .line(graph(zero, -1, 0))
      .line(graph(zero, 0, 1), unstable)
      .line(
        graph((b) => (-b * b) / 4, 0, 1),
        "orange",
      );
    p.dot([0, 0])
      .text([-0.5, 0.06], "gentle Hopf", "blue")
      .text([0.55, 0.06], "abrupt Hopf", "blue")
      .text([0.35, -0.2], "fold of cycles", "orange");
  },
  bifurcation(panel) {
    fork(panel)
      .upright(0, "orange thin")
      .dot([0, 0], "orange")
      .text([-0.5, 0.3], "one outcome")
      .text([0.55, 0], "two outcomes");
  },
  "bogdanov-takens-point"(panel) {
    // x″ = a + bx + x² − xx′, with a across and b up. The homoclinic curve is given to leading order.
    const p = plane(panel, [-0.5, 0.4], [-1.1, 0.7]).line(
      sideways((b) => (b * b) / 4, -1.05, 0.7),
      "ink",
    );
    p.line(sideways(zero, -1.05, 0))
      .line(
        sideways((b) => (-6 * b * b) / 25, -1.05, 0),
        "orange",
      )
      .dot([0, 0]);
    p.text([0.17, 0.4], "fold", "ink").text([0.07, -0.9], "Hopf", "blue").text([-0.25, -0.45], "homoclinic", "orange");
  },
  "border-collision"(panel) {
    const p = states(panel)
      .level(0, "orange")
      .line(graph((x) => 0.4 * x, -1, 0))
      .line(graph((x) => 3 * x, 0, 0.36));
    p.dot([0, 0]).text([0.75, -0.2], "switch", "orange");
  },
  branch(panel) {
    const [cubic, turn] = [(x) => 2.6 * x ** 3 - 1.6 * x, Math.sqrt(1.6 / 7.8)];
    const p = states(panel)
      .line(sideways(cubic, -1, -turn))
      .line(sideways(cubic, -turn, turn), unstable)
      .line(sideways(cubic, turn, 1));
    p.text([0.75, 0.68], "stable").text([0.45, 0.1], "unstable");
  },
  cusp(panel) {
    // x′ = a + bx − x³ has folds at b = 3x², a = −2x³.
    const p = plane(panel, [-0.6, 1.1], [-0.45, 0.45]);
    for (const side of unit) p.line(graph((b) => 2 * side * (b / 3) ** 1.5, 0, 1.05));
    p.dot([0, 0], "orange").text([0.78, 0], "three").text([-0.1, 0.25], "one equilibrium");
  },
  fold(panel) {
    const p = states(panel)
      .line(sideways((x) => 0.4 - 1.4 * x * x, 0, 1))
      .line(
        sideways((x) => 0.4 - 1.4 * x * x, -1, 0),
        unstable,
      );
    p.dot([0.4, 0], "orange").text([-0.5, 0.5], "stable").text([-0.5, -0.45], "unstable").text([0.72, 0], "none");
  },
  "hopf-bifurcation"(panel) {
    panel(unit, unit, spans.left)
      .arrow(follow(hopf(-0.3, 5), [0.95, 0], 7), "blue thin", 0.2)
      .dot([0, 0])
      .caption("before");
    const after = panel(unit, unit, spans.right).arrow(follow(hopf(0.64, 5), [0.08, 0], 6), "blue thin", 0.3);
    after.line(ellipse(0.8), "orange").dot([0, 0], "ink open", 2).caption("after");
  },
  pitchfork(panel) {
    fork(panel)
      .line(graph(zero, 0, 1), unstable)
      .dot([0, 0], "orange")
      .text([-0.55, 0.25], "stable")
      .text([0.65, 0.25], "unstable");
  },
  "transcritical-bifurcation"(panel) {
    const p = states(panel)
      .line(graph(zero, -1, 0))
      .line(graph(zero, 0, 1), unstable)
      .line(graph(same, -1, 0), unstable)
      .line(graph(same, 0, 1));
    p.dot([0, 0], "orange").text([-0.55, 0.25], "stable").text([0.6, -0.25], "unstable");
  },
};
