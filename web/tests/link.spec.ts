import { expect, test } from "@playwright/test";
import { readLink, writeLink } from "../src/link";
import type { State } from "../src/state";

function read(fragment: string): State {
  return readLink(fragment, (message) => {
    throw new Error(message);
  });
}

// People keep links. Add to these samples; never change one.
const versionOne: [string, State][] = [
  [
    "#v=1&model=baek2012&set=q:14,h:0.1&init=x:0.05,y:0.1&view=phase,series",
    { model: "baek2012", set: { q: 14, h: 0.1 }, starts: [{ x: 0.05, y: 0.1 }], views: ["phase", "series"] },
  ],
  [
    "#v=1&model=nie2009&init=&init=x:1e-30&start=-2&until=1e21&rtol=1e-11&section=0",
    { model: "nie2009", starts: [{}, { x: 1e-30 }], start: -2, until: 1e21, rtol: 1e-11, section: 0 },
  ],
  [
    "#v=1&model=dai2012&param=tau&from=0&to=0.16&points=300&transient=50&keep=20&plot=x&after=1",
    { model: "dai2012", param: "tau", from: 0, to: 0.16, points: 300, transient: 50, keep: 20, plot: "x", after: true },
  ],
  [
    "#v=1&model=zhao2014&axes=z,x,y&turn=-40,15&curves=x,z&log=series&zoom=series.t:10..50.5,phase.x:-1..0.5",
    {
      model: "zhao2014",
      axes: ["z", "x", "y"],
      turn: [-40, 15],
      curves: ["x", "z"],
      log: ["series"],
      zoom: { "series.t": [10, 50.5], "phase.x": [-1, 0.5] },
    },
  ],
  [
    "#v=1&embed=1&controls=q,h&hide=verdict&src=q1A-_w",
    { embed: true, controls: ["q", "h"], hide: ["verdict"], src: "q1A-_w" },
  ],
  [
    "#v=1&view=diagram,orbits&under=lyapunov,mean.x&show=branches,tangency&max-order=8&order=3&near=y:0.1",
    {
      views: ["diagram", "orbits"],
      under: ["lyapunov", "mean.x"],
      show: ["branches", "tangency"],
      maxOrder: 8,
      order: 3,
      near: { y: 0.1 },
    },
  ],
  [
    "#v=1&view=spectrum&variable=z&window=hamming&length=4096&spacing=0.5&skip=100",
    { views: ["spectrum"], variable: "z", window: "hamming", length: 4096, spacing: 0.5, skip: 100 },
  ],
  [
    "#v=1&view=chart,basins&param2=p&from2=0.1&to2=0.9&color=mean.x&plane=y,x&cells=40",
    { views: ["chart", "basins"], param2: "p", from2: 0.1, to2: 0.9, color: "mean.x", plane: ["y", "x"], cells: 40 },
  ],
];

for (const [fragment, state] of versionOne) {
  test(`reads and writes ${fragment}`, () => {
    expect(read(fragment)).toEqual(state);
    expect(writeLink(state)).toBe(fragment);
  });
}

test("the version may be left out, and values may be percent-encoded", () => {
  expect(read("#set=q%3A1e+2%2Ch%3A2")).toEqual({ set: { q: 100, h: 2 } });
});

test("each bad part of a link is named, and the rest is kept", () => {
  const complaints: string[] = [];
  const state = readLink("#v=2&set=q:0x10&keep=1.5&constructor=1&zoom=a:2..1&until=9", (message) =>
    complaints.push(message),
  );
  expect(state).toEqual({ until: 9 });
  expect(complaints).toEqual(
    ["version 2", "q:0x10", "keep=1.5", "constructor", "a:2..1"].map((part) => expect.stringContaining(part)),
  );
});
