package hybrid

import (
	"math"

	"saltus/core/internal/hybrid/past"
)

// A step that is longer than a delay reads its own dense output. So it is taken from a guess at that,
// and again from what it gave, until the two agree.

const (
	// A step overlaps only if it can be worthOverlap delays long, since it takes about so many rounds.
	worthOverlap = 4
	// Each round gains an order. One that has not agreed after mostRounds is too long.
	mostRounds = 12
	// The next is then half as long, and the ceiling rises by ceilingGrowth with each step.
	ceilingGrowth = 1.05
	// A piece tells nothing beyond farthestGuess of its lengths.
	farthestGuess = 5
	// A step spans at most piecesPerStep of the past, lest it leap what the shorter steps there resolved.
	piecesPerStep = 6
)

// overlap is the state of that iteration.
type overlap struct {
	guess past.Piece
	// reach is the share of the trial that it reads of itself, or 0.
	reach float64
	// rounds counts the trials of this step, and misfit is the last one's, in tolerances.
	rounds          int
	misfit, ceiling float64
	restraint       restraint
}

// hold guesses that the variables stay at a point.
func (o *overlap) hold(record *past.Record, at *Point) {
	if o.guess.Shapes == nil {
		o.guess.Shapes = make([]past.Shape, len(record.Variables))
	}
	o.guess.From, o.guess.Length, o.rounds = at.T, Forever, 0
	holdShapes(o.guess.Shapes, record.Variables, at)
}

// goOnFrom guesses that the variables go on as in the step just taken.
func (o *overlap) goOnFrom(piece *past.Piece) {
	o.guess.From, o.guess.Length, o.rounds, o.ceiling = piece.From, piece.Length, 0, o.ceiling*ceilingGrowth
	copy(o.guess.Shapes, piece.Shapes)
	o.restraint.note(piece.Length)
}

// plan limits the next trial to what the past allows, and returns its two ends.
func (m *memory) plan() (t0, t1 float64) {
	c, d, o := m.cells, m.trial, &m.overlap
	time, state := d.T, d.Y
	if c[d.Accepted] != 0 {
		time, state = d.T1, d.Y1
	}
	t0, next, shortest := c[time], c[d.Next], math.Inf(1)
	for delay, inputs := range m.delayed.staged {
		if reader := &m.readers[delay]; len(inputs) > 0 && reader.Delay > 0 {
			shortest = min(shortest, reader.Delay)
			next = min(next, max(reader.Horizon(&m.record, t0, piecesPerStep)-t0, roomySteps*m.shortestStep()))
		}
	}
	if shortest < math.Inf(1) && o.rounds == 0 {
		next = min(next, max(o.restraint.limit(&m.record, c[d.Next]), roomySteps*m.shortestStep()))
	}
	if next > shortest {
		next = min(next, o.ceiling)
		if next < worthOverlap*shortest && o.rounds == 0 {
			next = shortest
		}
	}
	c[d.Next], o.reach = next, 0
	t1 = min(t0+next, c[d.Stop])
	if next > shortest && t1-t0 > shortest {
		o.reach = 1 - shortest/(t1-t0)
		if t1-o.guess.From > farthestGuess*o.guess.Length {
			m.read(&m.point, time, state)
			o.hold(&m.record, &m.point)
		}
	}
	return t0, t1
}

// reconcile takes back an overlapping trial that does not agree with the guess that it read.
func (m *memory) reconcile(dense bool) {
	c, d, o := m.cells, m.trial, &m.overlap
	misfit, before := m.misfit(), o.misfit
	if !dense || !finite(misfit) && c[d.Accepted] == 0 || misfit <= 1 {
		o.rounds = 0
		return
	}
	o.rounds, o.misfit = o.rounds+1, misfit
	c[d.Accepted], c[d.Next] = 0, c[d.H]
	// The first rounds may get worse before they get better.
	if o.rounds >= mostRounds || o.rounds > 3 && misfit > before || !finite(misfit) {
		m.read(&m.point, d.T, d.Y)
		o.hold(&m.record, &m.point)
		o.ceiling, c[d.Next] = c[d.H]/2, c[d.H]/2
		return
	}
	o.guess.From, o.guess.Length = c[d.T], c[d.H]
	m.loadShapes(o.guess.Shapes)
}

// misfit is how far the last trial is from the guess where it read that, in tolerances.
func (m *memory) misfit() (worst float64) {
	c, d, o := m.cells, m.trial, &m.overlap
	for column, variable := range m.delayed.kept {
		var shape past.Shape
		shape.Polynomial[0] = c[d.Y[variable]]
		c.Load(shape.Polynomial[1:], d.Dense[variable])
		size := max(math.Abs(c[d.Y[variable]]), math.Abs(c[d.Y1[variable]]))
		allowed, guess := float64((m.tolerance()+stateRounding)*size)+c[m.variables[variable].floor], &o.guess.Shapes[column]
		for _, share := range [...]float64{0.3, 0.7, 1} {
			s := share * o.reach
			guessed := math.Ldexp(guess.Value(o.guess.Fraction(c[d.T]+float64(s*c[d.H]))), guess.Exponent-m.exponents[variable])
			worst = max(worst, math.Abs(shape.Value(s)-guessed)/allowed)
		}
	}
	return worst
}
