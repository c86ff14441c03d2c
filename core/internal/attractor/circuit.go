package attractor

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/linear"
	"saltus/core/internal/poincare"
)

// Circuit is the cycle of a trail that remembers, found by following it until it closes.
type Circuit struct {
	Period float64
	// From is its history at a return, and Problem what it was followed under.
	From    hybrid.Snapshot
	Problem poincare.Problem
	// Multipliers has the largest, with its conjugate, or is nil where that does not stand out from the
	// rest. Log is the logarithm of its size. If Bound is set, that is too small to measure, and at most this.
	Multipliers []complex128
	Log         float64
	Bound       bool
	// Absent is the set of species that are zero all along it.
	Absent uint64
}

// neutralLog is the error of a measured multiplier near the unit circle.
const neutralLog = 1e-4

// Neutral reports whether its largest multiplier is on the unit circle, within its error.
func (c *Circuit) Neutral() bool { return math.Abs(c.Log) <= neutralLog }

// Stable reports whether it attracts the histories near it.
func (c *Circuit) Stable() bool { return c.Log < -neutralLog }

const (
	// circuitRtol leaves a multiplier about five decimals.
	circuitRtol = 1e-12
	// longestRecurrence tells apart three complex pairs of multipliers.
	longestRecurrence = 6
	// mostInADelay bounds the returns that a delay counts for, and so the work.
	mostInADelay = 2000
)

// Circuit returns the cycle that a trail which remembers has settled on, or nil. It is kept in the fate.
func (j *Judge) Circuit(t *Trail, fate *Fate) *Circuit {
	if fate.sought || fate.Order == 0 {
		return fate.circuit
	}
	fate.sought = true
	c := &Circuit{Problem: t.Problem, Absent: fate.gone | t.missing()}
	c.Problem.Rtol = min(t.Rtol, circuitRtol)
	if j.close(t, c, fate.Order) != nil || j.weighCircuit(t, c, fate.Order) != nil {
		return nil
	}
	for _, i := range t.Run.Essential {
		if c.Absent>>i&1 == 0 {
			continue
		}
		var growth float64
		if fate.gone>>i&1 == 1 {
			growth = fate.Declines[i]
		} else {
			growth = j.invasion(t, i, c.Absent, fate.Order)
		}
		if growth > c.Log {
			c.Multipliers, c.Log, c.Bound = []complex128{complex(math.Exp(growth), 0)}, growth, false
		}
	}
	fate.circuit = c
	return c
}

// close follows the cycle at a tight tolerance, for as long as it closes ever better.
func (j *Judge) close(t *Trail, c *Circuit, order int) error {
	// A complex multiplier makes the gap rise for some cycles on its way down.
	const mostReturns, patience = 2000, 12
	from, ruler := t.History(), t.ruler(c.Absent)
	from = withLevels(&from, c.Absent, nil)
	scout := j.restore(t, c.Problem, &from)
	if err := nextReturn(scout); err != nil {
		return err
	}
	best := math.Inf(1)
	for idle := 0; idle < patience && scout.Returns < mostReturns && best > c.Problem.Rtol; idle++ {
		for range order {
			if err := nextReturn(scout); err != nil {
				return err
			}
		}
		to := historyOf(scout)
		if gap := ruler.gap(&from, &to); gap < best || c.Period == 0 {
			best, idle, c.From, c.Period = gap, 0, to, to.T-from.T
		}
		from = to
	}
	return nil
}

// weighCircuit finds the largest multiplier, from the differences of a pair in successive cycles.
func (j *Judge) weighCircuit(t *Trail, c *Circuit, order int) error {
	// An estimate must hold for a whole delay, in which all of the difference comes into play.
	const leastCycles, usualReturns, delays, agreement = 40, 120, 30, 2e-5
	window := 1 + int(min(t.span()/c.Period, mostInADelay))
	p, err := j.newPair(t, &c.From, c.Absent, circuitRtol)
	if err != nil {
		return err
	}
	var differences [][]float64
	var logs, all []float64
	earlier, held, faint := cmplx.NaN(), 0, 0
	for range max(leastCycles, usualReturns/order, delays*window) {
		log, whole, err := p.round(order)
		switch {
		case err != nil:
			return err
		case math.IsNaN(log):
			differences, logs = nil, nil
			continue
		case !whole:
			// A nudge may miss what lasts longest, so one loss is no proof.
			if faint++; faint > 2 {
				c.Multipliers, c.Log, c.Bound = []complex128{complex(math.Exp(log), 0)}, log, true
				return nil
			}
			differences, logs, all = nil, nil, append(all, log)
			continue
		}
		differences, logs, all = append(differences, floats.ScaleTo(slices.Clone(p.difference), 1/p.size, p.difference)), append(logs, log), append(all, log)
		if len(logs) > longestRecurrence+1 {
			differences, logs = differences[1:], logs[1:]
		}
		mu := dominant(differences, logs)
		if held++; !(cmplx.Abs(mu-earlier) < agreement) {
			earlier, held = mu, 0
		}
		if held >= window && len(all) > 2*window {
			c.Multipliers, c.Log = slices.Compact([]complex128{mu, cmplx.Conj(mu)}), math.Log(cmplx.Abs(mu))
			return nil
		}
	}
	if len(all) == 0 {
		return &hybrid.Outcome{Status: hybrid.Undefined, Message: "Neighbouring histories part in one bound."}
	}
	later := all[len(all)/2:]
	c.Log = floats.Sum(later) / float64(len(later))
	return nil
}

// round is advance for a whole cycle. It also reports whether the difference could be measured throughout.
func (p *pair) round(order int) (sum float64, whole bool, err error) {
	whole = true
	for range order {
		log, _, err := p.advance()
		if err != nil {
			return 0, false, err
		}
		sum, whole = sum+log, whole && !p.faint
	}
	return sum, whole, nil
}

// dominant fits the shortest linear recurrence to the latest of some unit vectors, each stretched by
// the given logarithm from the one before, and returns its largest root (Prony's method). It is NaN if none fits.
func dominant(vectors [][]float64, logs []float64) complex128 {
	// The solver's error is about this share of a vector before it shrinks.
	const noise, loosest = 1e-4, 0.03
	last := len(vectors) - 1
	fit := min(noise*math.Exp(max(-logs[last], 0)), loosest)
	target := mat.NewVecDense(len(vectors[last]), vectors[last])
	for terms := 1; terms <= min(longestRecurrence, last, target.Len()) && len(vectors[last-terms]) == target.Len(); terms++ {
		basis := mat.NewDense(target.Len(), terms, nil)
		for k := range terms {
			basis.SetCol(k, vectors[last-1-k])
		}
		var weights, fitted mat.VecDense
		if weights.SolveVec(basis, target) != nil {
			break
		}
		if fitted.MulVec(basis, &weights); floats.Distance(fitted.RawVector().Data, vectors[last], 2) > fit {
			continue
		}
		companion, log := mat.NewDense(terms, terms, nil), 0.0
		for k := range terms {
			log += logs[last-k]
			companion.Set(0, k, weights.AtVec(k)*math.Exp(log))
			if k > 0 {
				companion.Set(k, k-1, 1)
			}
		}
		mu := slices.MaxFunc(linear.Eigenvalues(companion), func(a, b complex128) int { return cmp.Compare(cmplx.Abs(a), cmplx.Abs(b)) })
		return complex(real(mu), math.Abs(imag(mu)))
	}
	return cmplx.NaN()
}
