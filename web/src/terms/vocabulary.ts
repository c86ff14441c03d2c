// Which words stand for which entry of docs/glossary.md, by the entry's anchor. Case does not matter.
// Where two match at one place, the longer wins.
const forms: Record<string, string> = {
  attractor: "attractors?",
  basin: "basins?(?: of attraction)?",
  "bautin-point": "Bautin",
  bifurcation: "bifurcations?",
  "bogdanov-takens-point": "Bogdanov[–-]Takens",
  "border-collision": "border collision|boundary equilibrium|^boundary$",
  branch: "branch(?:es)?(?! off)",
  cascade: "cascades?|Feigenbaum(?:’s constant)?",
  centre: "centre",
  chaos: "chaos|chaotic",
  cobweb: "cobweb",
  "confidence-interval": "confidence intervals?|95% (?:interval|band)",
  continuum: "continuum",
  contour: "contours?",
  cusp: "cusp",
  cycle: "cycles?(?! per)|periodic(?: orbits?)?|^orbits?(?= of| \\d|$)",
  degenerate: "degenerate",
  eigenvalue: "eigenvalues?|rightmost roots?|(?:real|imaginary) part",
  elasticity: "elasticity|elasticities",
  equilibrium: "equilibrium|equilibria",
  "fixed-point": "fixed points?",
  flight: "flights?",
  flip: "(?:fold-|transcritical-)?flips?|period[ -]doubling",
  flow: "flow",
  focus: "focus",
  fold: "folds?(?: of cycles)?|saddle-node",
  generation: "generations?",
  grazing: "grazing",
  "growth-rate": "(?:stochastic )?growth rate",
  "heteroclinic-loop": "heteroclinic(?: cycle| loop)?",
  "homoclinic-loop": "homoclinic(?: loop)?",
  "hopf-bifurcation": "(?:zero-|double-)?Hopf(?: bifurcation)?|(?:sub|super)critical",
  "image-of-a-threshold": "image(?= of)",
  impulse: "impulses?",
  "jump-factor": "jump factors?|divergence|planar criterion",
  "local-optimum": "local (?:optimum|optima|minimum|minima)",
  "lyapunov-exponent": "Lyapunov(?: exponents?| spectrum)?|exponents?",
  manifold: "(?:(?:un)?stable )?manifolds?|separatrix",
  multiplier: "(?:variational )?multipliers?|unit circle|modulus",
  neutral: "neutral",
  node: "node",
  nullcline: "nullclines?",
  "orbit-diagram": "orbit diagram",
  order: "orders?(?:-\\d+)?(?! to)",
  period: "period",
  "phase-line": "phase line",
  "phase-plane": "phase plane",
  pitchfork: "pitchfork",
  "power-spectrum": "(?:power )?spectrum",
  prcc: "PRCC|(?:partial )?rank correlation|monotone",
  "pseudo-equilibrium": "pseudo(?:-equilibri(?:um|a))?",
  "quasi-periodic": "quasi-?periodic|invariant circle",
  "random-path": "random paths?|ensemble",
  residual: "residuals?|sum of squares",
  resonance: "resonance(?:-1:[12])?",
  return: "returns?|section",
  "return-map": "return map",
  saddle: "saddles?(?:-focus)?",
  "semi-stable": "semi-stable",
  "semi-trivial": "semi-trivial",
  sliding: "sliding|sticking|slides along|tangent points?",
  "sobol-index": "Sobol(?:’s)?(?: index| indices)?|first order|shares? of (?:the )?variance",
  stable: "(?:un)?stable|stability",
  "standard-error": "standard errors?",
  "successor-function": "successor function",
  switch: "switch(?:es|ing)?|escaping",
  "tangent-orbit": "tangent orbit",
  threshold: "thresholds?",
  "time-series": "time series",
  "torus-bifurcation": "torus|Neimark[–-]Sacker",
  "trade-off": "trade[ -]off",
  "transcritical-bifurcation": "(?:double-)?transcritical",
  transient: "transient",
  "virtual-equilibrium": "virtual(?: equilibri(?:um|a))?",
  window: "Hann|Hamming|Blackman|^window$",
};

export const termIds = Object.keys(forms);

/** A stretch of a text. */
interface Stretch {
  from: number;
  to: number;
}

export interface Mention extends Stretch {
  term: string;
}

/** What a model's author wrote, which is no term however it reads. */
export interface OwnWords {
  names: string[];
  labels: string[];
}

/** Stands in a text for each character of a symbol. */
export const symbol = "\ufffc";

const letter = /[\p{L}\p{N}_-]/u;

const patterns = Object.entries(forms).map(([term, form]) => ({ term, pattern: new RegExp(form, "gi") }));

function isWhole(text: string, { from, to }: Stretch): boolean {
  return !letter.test(text.charAt(from - 1)) && !letter.test(text.charAt(to));
}

function matches(text: string, pattern: RegExp): Stretch[] {
  // matchAll copies its pattern, and most patterns are not in a text.
  if (text.search(pattern) < 0) return [];
  return [...text.matchAll(pattern)].map((match) => ({ from: match.index, to: match.index + match[0].length }));
}

function occurrences(text: string, phrase: string): Stretch[] {
  const found: Stretch[] = [];
  for (let from = phrase ? text.indexOf(phrase) : -1; from >= 0; from = text.indexOf(phrase, from + 1))
    found.push({ from, to: from + phrase.length });
  return found.filter((stretch) => isWhole(text, stretch));
}

function allMentions(text: string): Mention[] {
  const found = patterns.flatMap(({ term, pattern }) => matches(text, pattern).map((at) => ({ ...at, term })));
  return found.filter((mention) => isWhole(text, mention)).sort((a, b) => a.from - b.from || b.to - a.to);
}

/** Labels come alone, in quotation marks, as "high flow" in a chart, or before their symbol, as in "period, T". */
function ownStretches(text: string, { names, labels }: OwnWords): Stretch[] {
  const labelled = labels.flatMap((label) => {
    const phrase = label.replace(/^the /, "");
    const found = occurrences(text, phrase);
    // A label that is a mere term, such as "period", leaves the word its meaning elsewhere.
    if (found.length === 0 || !allMentions(phrase).some(({ from, to }) => to - from === phrase.length)) return found;
    const beforeName = (to: number): boolean => [symbol, ...names].some((name) => text.startsWith(`, ${name}`, to));
    return found.filter(({ to }) => [label, `high ${phrase}`, `low ${phrase}`].includes(text.trim()) || beforeName(to));
  });
  return [...matches(text, /“[^”]*”/g), ...names.flatMap((name) => occurrences(text, name)), ...labelled];
}

/** The terms in a text, in their order and without overlaps. */
export function mentions(text: string, own: OwnWords = { names: [], labels: [] }): Mention[] {
  const found = allMentions(text);
  const taken = found.length > 0 ? ownStretches(text, own) : [];
  return found.filter((mention) => {
    if (taken.some(({ from, to }) => from < mention.to && mention.from < to)) return false;
    taken.push(mention);
    return true;
  });
}
