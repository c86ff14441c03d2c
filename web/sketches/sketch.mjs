// A small picture in the coordinates of its mathematics.

export const [width, height] = [260, 130];

/** A picture brings its own ground, so it stays legible where the page's scheme is not the browser's. */
const style = `svg{--p:#f5f2eb;--k:#22252b;--g:#62666e;--b:#14548f;--o:#b04410}
@media screen and (prefers-color-scheme:dark){svg{--p:#1d2128;--k:#e6e3dc;--g:#9da2ab;--b:#7cbcf5;--o:#f59560}}
rect{fill:var(--p)}path{fill:none;stroke:currentColor;stroke-width:1.7;stroke-linecap:round;stroke-linejoin:round}
text{fill:currentColor;font:11.5px system-ui,sans-serif;paint-order:stroke;stroke:var(--p);stroke-width:3px;stroke-linejoin:round}
circle{fill:currentColor;stroke:currentColor;stroke-width:1.5}.open{fill:var(--p)}
.ink{color:var(--k)}.grey{color:var(--g)}.blue{color:var(--b)}.orange{color:var(--o)}
.thin{stroke-width:.9}.broad{stroke-width:3.5}.dashed{stroke-dasharray:4 4}.solid{fill:currentColor;stroke:none}.pale{opacity:.2}`;

const round = (value) => Math.round(10 * value) / 10;

export const range = (from, to, steps) => Array.from({ length: steps + 1 }, (_, i) => from + ((to - from) * i) / steps);

export const graph = (f, from, to) => range(from, to, 300).map((x) => [x, f(x)]);

export const transposed = (points) => points.map(([x, y]) => [y, x]);

export const ellipse = (a, b = a) => range(0, 2 * Math.PI, 120).map((t) => [a * Math.cos(t), b * Math.sin(t)]);

/** Follows a flow by the classical Runge–Kutta method, for a time or until it is told to stop. */
export function follow(field, start, time, stop = () => false) {
  const [points, h] = [[start], time / 6000];
  const rate = (state, slope, share) => field(...state.map((x, i) => x + share * h * slope[i]));
  for (let state = start; points.length <= 6000 && !stop(...state); points.push(state)) {
    const a = field(...state);
    const b = rate(state, a, 0.5);
    const c = rate(state, b, 0.5);
    const d = rate(state, c, 1);
    state = state.map((x, i) => x + (h * (a[i] + 2 * b[i] + 2 * c[i] + d[i])) / 6);
  }
  return points;
}

export function iterate(map, start, count) {
  const values = [start];
  while (values.length < count) values.push(map(values.at(-1)));
  return values;
}

/** Uniform and normal numbers that are the same in every run (Park and Miller; Box and Muller). */
export function chance(seed) {
  let state = seed * 104729;
  const uniform = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  return { uniform, normal: () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()) };
}

/** One panel. A look is a list of the style's classes. */
class Panel {
  constructor(parts, xs, ys, [left, right]) {
    Object.assign(this, { parts, xs, ys, left, right });
  }

  place([x, y]) {
    const { xs, ys, left, right } = this;
    const share = (value, [low, high]) => (value - low) / (high - low);
    return [round(left + (right - left) * share(x, xs)), round(height - 20 - (height - 30) * share(y, ys))];
  }

  line(points, look = "blue") {
    const kept = [];
    for (const [i, [x, y]] of points.map((point) => this.place(point)).entries()) {
      const last = kept.at(-1);
      if (!last || i === points.length - 1 || Math.hypot(x - last[0], y - last[1]) > 2) kept.push([x, y]);
    }
    this.parts.push(`<path class="${look}" d="M${kept.join(" ")}"/>`);
    return this;
  }

  /** A line with an arrowhead at a share of its length. */
  arrow(points, look = "blue", share = 0.55) {
    const placed = points.map((point) => this.place(point));
    const gap = (i) => Math.hypot(placed[i][0] - placed[i - 1][0], placed[i][1] - placed[i - 1][1]);
    const lengths = [0];
    for (let i = 1; i < placed.length; i++) lengths.push(lengths[i - 1] + gap(i));
    const at = (length) => {
      const i = Math.max(
        lengths.findIndex((each) => each >= length),
        1,
      );
      return placed[i].map((x, k) => x + ((placed[i - 1][k] - x) * (lengths[i] - length)) / (gap(i) || 1));
    };
    const [[x, y], [u, v]] = [at(share * lengths.at(-1)), at(share * lengths.at(-1) - 6)];
    const [across, up] = [0.48 * (y - v), 0.48 * (u - x)];
    const corners = [x, y, u + across, v + up, u - across, v - up].map(round);
    this.line(points, look).parts.push(`<path class="${look.split(" ")[0]} solid" d="M${corners}z"/>`);
    return this;
  }

  dot(point, look = "ink", radius = 3) {
    const [x, y] = this.place(point);
    this.parts.push(`<circle class="${look}" cx="${x}" cy="${y}" r="${radius}"/>`);
    return this;
  }

  specks(points, look = "blue") {
    const places = new Set(points.map((point) => `M${this.place(point).map((x) => Math.round(2 * x) / 2)}h0`));
    this.parts.push(`<path class="${look}" d="${[...places].join("")}"/>`);
    return this;
  }

  text(point, words, look = "grey", anchor = "middle") {
    const [x, y] = this.place(point);
    this.parts.push(`<text class="${look}" x="${x}" y="${round(y + 4)}" text-anchor="${anchor}">${words}</text>`);
    return this;
  }

  level(y, look = "grey thin") {
    return this.line(
      graph(() => y, ...this.xs).filter((_, i) => i % 300 === 0),
      look,
    );
  }

  upright(x, look = "grey thin") {
    return this.line(
      this.ys.map((y) => [x, y]),
      look,
    );
  }

  /** Words under the panel. */
  caption(words, look = "grey") {
    return this.text([(this.xs[0] + this.xs[1]) / 2, this.ys[0] - 0.1 * (this.ys[1] - this.ys[0])], words, look);
  }

  axes(across, up = "") {
    this.level(this.ys[0]).upright(this.xs[0]).caption(across);
    if (up)
      this.parts.push(
        `<text class="grey" transform="translate(${this.left - 6} 60)rotate(-90)" text-anchor="middle">${up}</text>`,
      );
    return this;
  }
}

/** The spans of panels across a picture. In a square one of equal ranges, circles are round. */
export const spans = { whole: [22, 248], left: [20, 120], right: [144, 244], square: [80, 180] };

/** Runs a drawing, which is given a maker of panels, and returns its SVG. */
export function render(draw) {
  const parts = [];
  draw((xs, ys, span = spans.whole) => new Panel(parts, xs, ys, span));
  const size = `width="${width}" height="${height}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${width} ${height}">
<style>${style}</style>
<rect ${size} rx="6"/>
${parts.join("\n")}
</svg>
`;
}
