package hybrid

import (
	"slices"

	"saltus/core/internal/chance"
	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
	"saltus/core/internal/model"
	"saltus/core/internal/ode"
)

// random is what a system with draws, random impulses or noise has besides.
type random struct {
	// draws has those that each impulse reads, and drawCells the cell of each Draw leaf.
	draws     [][]draw
	drawCells map[int]kernel.Cell
	hazards   []hazard
	// hazardOf indexes hazards for each impulse, or is -1. rate sets all their values at the point.
	hazardOf []int
	rate     *kernel.Routine
	// leaps has a routine for each hazard if the model is a chain, in which nothing else moves.
	leaps []*kernel.Routine
	// noise is nil without.
	noise *noise
}

type draw struct {
	leaf int
	cell kernel.Cell
}

// addRandom comes before the variables. It replaces the system's model with one that has exposures.
func (c *compiler) addRandom() {
	c.random = &random{drawCells: map[int]kernel.Cell{}}
	for _, impulse := range c.Impulses {
		roots := []node{impulse.Condition}
		for _, jump := range impulse.Jumps {
			roots = append(roots, jump.Value)
		}
		var draws []draw
		for _, leaf := range expr.Leaves(expr.Draw, roots...) {
			if _, known := c.random.drawCells[leaf.Index]; !known {
				c.random.drawCells[leaf.Index] = c.program.Cell()
			}
			draws = append(draws, draw{leaf.Index, c.random.drawCells[leaf.Index]})
		}
		c.random.draws = append(c.random.draws, draws)
	}
	c.addExposures()
	if len(c.Model.Noises) > 0 {
		c.beginNoise()
	}
}

// noisy reports whether the system has Wiener processes.
func (s *System) noisy() bool { return whole && s.random != nil && s.random.noise != nil }

// luck is the random state of a run: which path it is, and how far it has got in each stream.
type luck struct {
	lane

	// jumps has a stream for each impulse, of which it has used counts on occasions and on landings.
	jumps  []chance.Stream
	counts [][2]uint64
	clocks []hazardClock
	paths  []chance.Wiener
	// lingered is the time at which each impulse last fired and left a noisy path on its threshold.
	lingered []float64
	// longest is the bound on noisy steps.
	longest float64
	// slopes is work space.
	slopes []float64
	shape  ode.Polynomial
}

func newLuck(ln lane) *luck {
	n := len(ln.impulses)
	return &luck{
		lane: ln, jumps: make([]chance.Stream, n), counts: make([][2]uint64, n), lingered: make([]float64, n),
		clocks: make([]hazardClock, len(ln.random.hazards)), paths: make([]chance.Wiener, len(ln.Model.Noises)),
	}
}

// lucky reports whether the run is of a random model.
func (ln *lane) lucky() bool { return whole && ln.luck != nil }

// begin starts the streams of a path, and returns the start with its exposures.
func (l *luck) begin(setting Setting, from *Point, until float64) *Point {
	jumps := chance.NewStream(setting.Seed, setting.Path, chance.ForJump)
	for i := range l.jumps {
		l.jumps[i], l.counts[i] = jumps.Part(i), [2]uint64{}
	}
	if l.noisy() {
		l.beginNoise(setting, from.T, until)
	}
	exposures := l.beginHazards(chance.NewStream(setting.Seed, setting.Path, chance.ForHazard))
	if exposures == nil {
		return from
	}
	start := &Point{T: from.T, Mantissa: slices.Concat(from.Mantissa, exposures)}
	if from.Exponent != nil {
		start.Exponent = slices.Concat(from.Exponent, make([]int, len(exposures)))
	}
	return start
}

// The two moments at which an impulse reads its draws.
const (
	onOccasion = iota
	onLanding
)

// draw fills the cells that an impulse is about to read.
func (l *luck) draw(impulse, moment int) {
	const mostLeaves = 1 << 16
	for _, d := range l.random.draws[impulse] {
		l.cells[d.cell] = l.jumps[impulse].Uniform((2*l.counts[impulse][moment]+uint64(moment))*mostLeaves + uint64(d.leaf)) //nolint:gosec // Never negative.
	}
	l.counts[impulse][moment]++
}

// occasion prepares an impulse that is due.
func (p *passage) occasion(impulse int) {
	l := p.luck
	l.draw(impulse, onOccasion)
	if i := l.random.hazardOf[impulse]; i >= 0 && l.renew(i) {
		p.watch.tracks[p.GuardOf(impulse)].heading = 0
		p.field.remeasure()
	}
}

// departAtRandom ends an instant of a random run.
func (p *passage) departAtRandom() {
	if p.noisy() {
		p.departInNoise()
	}
	if len(p.random.hazards) > 0 {
		p.call(p.random.rate)
		p.luck.reschedule(p.diagnosis)
	}
}

// isRandom reports whether a model needs a seed.
func isRandom(m *model.Model) bool { return m.Kinds()&model.Random != 0 }
