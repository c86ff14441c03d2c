package ode

import (
	"math"

	"saltus/core/internal/chance"
	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
)

// The kernel cannot walk the tree of a Brownian path, so Go queues the path's values at the next few
// points of the grid. The queue is only a cache: when it is filled does not change any step.

// queued is the length of the queue, which spreads the cost of entering the kernel. A grid that has been
// kept for over cautious steps is likely to last.
const queued, cautious = 16, 4

type feed struct {
	// The queue has left values, from the time due on in steps of grid, for steps that stop at stop.
	due, grid, left, stop kernel.Cell
	// batch is how many to queue. It grows while the grid stays the same.
	batch  kernel.Cell
	queues [][]kernel.Cell
	// The last trial began at the time began, and took each process from its start to its end.
	began        kernel.Cell
	starts, ends []kernel.Cell
}

func newFeed(p *kernel.Program, noises int) feed {
	f := feed{
		due: p.Cell(), grid: p.Cell(), left: p.Cell(), stop: p.Cell(), batch: p.Cell(), began: p.Cell(),
		starts: p.Cells(noises), ends: p.Cells(noises),
	}
	for range noises {
		f.queues = append(f.queues, p.Cells(queued))
	}
	return f
}

// draw takes the head of the queue for a trial that starts at t and is h long.
func (d *Ito) draw(a *kernel.Assignments, t, h *expr.Node) {
	p, f := d.program, &d.feed
	for k, queue := range f.queues {
		head := p.Read(queue[0])
		a.Set(d.noise.Pushes[k], head.Sub(d.carry(a, f.starts[k], f.ends[k])).Div(h))
		a.Set(f.ends[k], head)
	}
	a.Set(f.began, t)
	a.Set(f.due, p.Read(f.due).Add(p.Read(f.grid)))
	a.Set(f.left, p.Read(f.left).Plus(-1))
}

// shift drops the heads of the queues.
func (d *Ito) shift() *kernel.Block {
	return d.program.Block(func(a *kernel.Assignments) {
		for _, queue := range d.feed.queues {
			a.SetAll(queue[:queued-1], d.program.ReadAll(queue[1:]))
		}
	})
}

// Hungry is not zero if the next trial cannot be taken without Feed.
func (d *Ito) Hungry() *expr.Node {
	p := d.program
	next, grid := p.Read(d.Next), p.Read(d.feed.grid)
	return p.Read(d.Accepted).Not().Add(p.Read(d.feed.left).Below(1)).Add(next.Less(grid)).Add(grid.Times(2).LessEq(next))
}

// Start begins a run at the time t. Fineness, a power of two, multiplies the usual step, which is at most
// longest. The tolerances that Judge was given are multiplied by slack.
func (d *Ito) Start(c kernel.Lane, paths []chance.Wiener, t, longest, fineness, slack float64) {
	f := &d.feed
	c[d.longest], c[d.fineness], c[d.slack] = powerBelow(longest)*fineness, fineness, slack
	c[f.grid], c[f.began] = 0, t
	for k := range paths {
		w := paths[k].At(t)
		c[f.starts[k]], c[f.ends[k]], c[d.noise.Pushes[k]] = w, w, 0
	}
	for _, peak := range d.peaks {
		c[peak] = 0
	}
	for _, owed := range d.debts {
		c[owed.before], c[owed.after] = 0, 0
	}
	for _, root := range d.noise.Roots {
		c[root.Rough] = 0
	}
	for _, held := range d.noise.Held {
		c[held.Cell] = 0
	}
}

// powerBelow returns the largest power of two that is at most x.
func powerBelow(x float64) float64 { return math.Float64frombits(math.Float64bits(x) >> 52 << 52) }

// Feed prepares the next trial, and as many after it as are likely to be taken. It returns the ends of that one.
func (d *Ito) Feed(c kernel.Lane, paths []chance.Wiener) (from, to float64) {
	f, t := &d.feed, c[d.T1]
	if c[d.Accepted] == 0 {
		t = c[d.T]
		d.catchUp(c, t)
	}
	grid, stop := powerBelow(min(c[d.Next], c[d.longest])), c[d.Stop]
	due := float64((math.Floor(t/grid) + 1) * grid)
	if grid != c[f.grid] || due != c[f.due] || stop != c[f.stop] {
		c[f.left] = 0
	}
	switch {
	case grid != c[f.grid]:
		c[f.batch] = 1
	case grid == c[d.longest]:
		// It cannot grow, and the model mostly leaves it room to spare.
		c[f.batch] = queued
	case c[f.batch] < queued:
		c[f.batch] *= 2
	}
	c[f.grid], c[f.due], c[f.stop] = grid, due, stop
	for k, queue := range f.queues {
		enqueue(c, queue[int(c[f.left]):int(c[f.batch])], &paths[k], due+float64(c[f.left]*grid), grid, stop, c[f.batch] > cautious)
	}
	c[f.left] = c[f.batch]
	return t, min(due, stop)
}

// enqueue fills cells with a path's values from the time t on. If steady, many more are likely to be needed.
func enqueue(c kernel.Lane, cells []kernel.Cell, path *chance.Wiener, t, grid, stop float64, steady bool) {
	for len(cells) > 0 && t <= stop {
		if !steady {
			c[cells[0]], cells, t = path.At(t), cells[1:], t+grid
			continue
		}
		ready := path.From(t, grid)
		ready = ready[:min(len(ready), len(cells))]
		if last := t + float64(float64(len(ready)-1)*grid); last > stop {
			ready = ready[:wholeSteps(t, grid, stop)]
		}
		for i, cell := range cells[:len(ready)] {
			c[cell] = ready[i]
		}
		cells, t = cells[len(ready):], t+float64(float64(len(ready))*grid)
	}
	// A stop between two points of the grid ends a shorter step. Nothing after it is read.
	if len(cells) > 0 && t-grid < stop {
		c[cells[0]] = path.At(stop)
	}
}

// wholeSteps counts the points of the grid from t up to stop.
func wholeSteps(t, grid, stop float64) int { return int(math.Floor(stop/grid)-t/grid) + 1 }

// catchUp follows a restart at the time t. A step that was cut there has used only part of its chord,
// and the next one makes up for the rest.
func (d *Ito) catchUp(c kernel.Lane, t float64) {
	f := &d.feed
	if t == c[f.began] || !(c[d.T1] > c[f.began]) {
		return
	}
	unused := max(0, (c[d.T1]-t)/(c[d.T1]-c[f.began]))
	for k, start := range f.starts {
		c[start] = c[f.ends[k]] - float64(unused*(c[f.ends[k]]-c[start]))
	}
	for _, owed := range d.debts {
		c[owed.before] = c[owed.after] - float64(unused*(c[owed.after]-c[owed.before]))
	}
	c[f.began] = t
}
