package orbit

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"saltus/core/internal/poincare"
)

// HopfPoint is where small cycles are born from an equilibrium.
type HopfPoint struct {
	Value, Frequency float64
	State            []float64
	// Vector belongs to the eigenvalue i × Frequency, which is one of Eigenvalues.
	Vector, Eigenvalues []complex128
	// Degenerate is set if the first Lyapunov coefficient may be zero.
	Degenerate bool
}

// Period is the limit of the small cycles'.
func (h *HopfPoint) Period() float64 { return 2 * math.Pi / h.Frequency }

// Multipliers are the limits of the small cycles', largest first.
func (h *HopfPoint) Multipliers() []complex128 {
	multipliers, others := []complex128{1}, slices.Clone(h.Eigenvalues)
	for _, critical := range [...]complex128{complex(0, h.Frequency), complex(0, -h.Frequency)} {
		gaps := distances(others, []complex128{critical})
		i := slices.Index(gaps, slices.Min(gaps))
		others = slices.Delete(others, i, i+1)
	}
	for _, lambda := range others {
		multipliers = append(multipliers, cmplx.Exp(lambda*complex(h.Period(), 0)))
	}
	slices.SortStableFunc(multipliers, largerFirst)
	return multipliers
}

const (
	// The first cycle has firstAmplitude, in units. If that is no small cycle, it is divided by
	// amplitudeRatio, down to leastAmplitude: a variable may be far larger than its swings.
	firstAmplitude, amplitudeRatio, leastAmplitude = 2e-2, 4, 1e-7
	// A small cycle has its period within hopfPeriod of the limit, and its value within hopfReach units.
	hopfPeriod, hopfReach = 0.01, 0.02
	// Its value goes with the square of its amplitude, which must lead to the point within this share.
	hopfAim = 0.1
	// A variable takes part in the small cycles if its amplitude is this share of the largest.
	swingShare = 1e-6
	// A fold of a small cycle within hopfNoise units of the point cannot be told from noise.
	hopfNoise = 1e-6
)

// size is that against which changes of a variable are measured at the point.
func (h *HopfPoint) size(m *poincare.Map, v int) float64 {
	if m.Logarithmic(v) || m.Scales[v] == 0 {
		return math.Abs(h.State[v])
	}
	return m.Scales[v]
}

// swings returns each variable's amplitude in the small cycles, relative to its size.
func (h *HopfPoint) swings(m *poincare.Map) []float64 {
	swings := make([]float64, len(h.State))
	for _, v := range m.Run.Smooth {
		if size := h.size(m, v); size > 0 {
			swings[v] = cmplx.Abs(h.Vector[v]) / size
		} else if !m.Logarithmic(v) {
			swings[v] = cmplx.Abs(h.Vector[v])
		}
	}
	return swings
}

// Watched returns the first variable whose maxima can be the section of the small cycles.
func (h *HopfPoint) Watched(m *poincare.Map) int {
	swings := h.swings(m)
	return max(0, slices.IndexFunc(swings, func(swing float64) bool { return swing > swingShare*slices.Max(swings) }))
}

func (f *Family) small(h *HopfPoint, s *station) bool {
	return s.order() == 1 && math.Abs(s.period()/h.Period()-1) < hopfPeriod && math.Abs(s.value()-h.Value) < hopfReach*f.unit()
}

// ErrCentre means that the small cycles form a continuum at the Hopf point itself, and so no branch.
var ErrCentre = errors.New("the equilibrium is a centre")

// FromHopf follows the branch that is born at a Hopf point. The family's section must be the maxima of
// the variable Watched. It fails if no small cycle is found.
func (f *Family) FromHopf(ctx context.Context, h *HopfPoint, known []*Branch) (*Branch, error) {
	err := f.Select(h.Value)
	if err != nil {
		return nil, err
	}
	for amplitude := firstAmplitude; amplitude > leastAmplitude && ctx.Err() == nil; amplitude /= amplitudeRatio {
		var first *station
		first, err = f.smallCycle(h, amplitude)
		if err == nil && f.small(h, first) {
			if h.Degenerate && first.hasUnitMultiplier() {
				return nil, ErrCentre
			}
			b := &Branch{Nodes: []*Node{hopfNode(first, h), newNode(first, "")}, Ends: [2]End{End(Hopf)}}
			f.follow(ctx, b, first, amplitude, known)
			f.dropNoise(b, h.Value)
			return b, nil
		}
	}
	if err == nil {
		err = ErrNoConvergence
	}
	return nil, err
}

// smallCycle returns that of the given amplitude, heading for larger ones.
func (f *Family) smallCycle(h *HopfPoint, amplitude float64) (*station, error) {
	if err := f.Select(h.Value); err != nil {
		return nil, err
	}
	m := f.Map
	m.MaxSteps = spareSteps
	defer func() { m.MaxSteps = 0 }()
	peak := h.Vector[h.Watched(m)]
	factor := cmplx.Conj(peak) * complex(amplitude/cmplx.Abs(peak)/slices.Max(h.swings(m)), 0)
	state := slices.Clone(h.State)
	for _, v := range m.Run.Smooth {
		state[v] += real(factor * h.Vector[v])
	}
	start := m.Near(state)
	s, err := shoot(m, []poincare.Point{start})
	if err != nil {
		return nil, err
	}
	outward, centre := make([]float64, len(s.unknowns)+1), m.Near(h.State)
	for k, u := range s.unknowns {
		outward[k] = s.difference(u, s.point(0), &centre) / amplitude
	}
	return f.correct(s.points(), h.Value, outward)
}

// dropNoise removes the points next to a Hopf point at which the multiplier that tends to 1 there, being
// lost in noise, has passed for a bifurcation.
func (f *Family) dropNoise(b *Branch, value float64) {
	b.Nodes = slices.DeleteFunc(b.Nodes, func(n *Node) bool {
		return (n.Kind == Fold || n.Kind == Transcritical) && math.Abs(n.Value-value) < hopfNoise*f.unit() && n.shot.travel() < smallTravel
	})
}

func hopfNode(nearest *station, h *HopfPoint) *Node {
	node := newNode(nearest, Hopf)
	node.Value, node.Hopf = h.Value, h
	return node
}

// hopfAhead returns the Hopf point that a branch is shrinking to, or nil.
func (f *Family) hopfAhead(here, next *station) *HopfPoint {
	before, now := here.returns[0].CrossingSpeed(), next.returns[0].CrossingSpeed()
	if math.Abs(now) >= math.Abs(before) {
		return nil
	}
	aim := next.value() + (next.value()-here.value())*now*now/(before*before-now*now)
	for _, h := range f.Hopfs {
		if f.small(h, next) && math.Abs(aim-h.Value) < hopfAim*math.Abs(next.value()-h.Value) && f.beside(h, next, firstAmplitude) {
			return h
		}
	}
	return nil
}

// beside reports whether an orbit starts within a distance of a Hopf point, in units.
func (f *Family) beside(h *HopfPoint, s *station, distance float64) bool {
	return !slices.ContainsFunc(f.Map.Run.Smooth, func(v int) bool {
		return math.Abs(s.point(0).Value(v)-h.State[v]) > distance*max(h.size(f.Map, v), math.Abs(s.point(0).Value(v)))
	})
}

// hopfAt returns the known Hopf point that an orbit has all but shrunk to, or nil.
func (f *Family) hopfAt(s *station) *HopfPoint {
	for _, h := range f.Hopfs {
		if f.small(h, s) && f.beside(h, s, firstAmplitude) {
			return h
		}
	}
	return nil
}
