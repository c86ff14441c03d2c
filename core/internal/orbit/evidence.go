package orbit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"saltus/core/internal/linear"
	"saltus/core/internal/poincare"
)

// A small miss does not prove an orbit: a focus, the end of a bounce and a doubled copy of a simpler
// orbit have one too. So what is claimed of a shot must hold wherever its error may have put it.

const (
	// rounding is the relative error that the arithmetic of a return leaves in any case.
	rounding = 4e-15
	// errorMargin widens an estimate of the error. Newton's step is only 1/n of the way to a root of
	// multiplicity n.
	errorMargin = 10
	// A flight, or a crossing's speed, is real if an error changes it by less than steadyShare.
	steadyShare = 0.5
	// smallTravel is the travel, in units, below which an orbit is small beside its variables.
	smallTravel = 1e-2
	// sameTolerance is the gap below which two points of an orbit of usual size count as one.
	sameTolerance = 2 * strideTolerance
	// sheetGap is more than a converged miss can make of a pivot.
	sheetGap = errorMargin * strideTolerance
	// neutralFactor × rtol is the distance from 1 within which a multiplier may be 1.
	neutralFactor = 1e3
	// A density below runOffShare of its usual size has run off toward zero.
	runOffShare = 1e-6
	// A miss below leastMiss is rounding, however little the orbit travels.
	leastMiss = 1e-14
)

// farthest returns the most that a measure gives for one of the variables in one return, in units.
func (s *shot) farthest(variables []int, measure func(*poincare.Return, int) float64) (most float64) {
	for _, ret := range s.returns {
		for _, v := range variables {
			if size := max(math.Abs(ret.From.Value(v)), s.m.Scales[v]); size > 0 {
				most = max(most, measure(ret, v)/size)
			}
		}
	}
	return most
}

// travel is how far the orbit goes in a return by jump or flow, in units, and at most 1.
func (s *shot) travel() float64 { return min(1, s.farthest(s.m.Run.Smooth, s.m.Travel)) }

// noise is the error of a return, in units. The control of the tangents holds the solver's error to
// a share of the way travelled, unless time drives the motion.
func (s *shot) noise() float64 {
	drift := 1.0
	if len(s.m.Run.Forcing) == 0 {
		drift = min(drift, s.farthest(s.m.Run.Smooth, s.m.Drift))
	}
	return s.m.Rtol*drift + rounding
}

// doubts returns two ways in which the points may be off: by the noise, and by the miss that is left.
func (s *shot) doubts() [][]float64 {
	if len(s.unknowns) == 0 {
		return nil
	}
	// Any pattern will do that is unlikely to lie along the directions that the map resolves well.
	noise, level := make([]float64, len(s.unknowns)), s.noise()
	for k := range noise {
		noise[k] = level * (1 + math.Sin(float64(k*k+1))/2) * math.Copysign(1, math.Sin(float64(k*k*k+1)))
	}
	doubts := [][]float64{noise, slices.Clone(s.miss)}
	if !s.neutral() {
		jacobian := s.jacobian(0)
		for i, miss := range doubts {
			doubts[i] = linear.Solve(jacobian, miss)
			if doubts[i] == nil {
				doubts[i] = slices.Repeat([]float64{strideTolerance / errorMargin}, len(miss))
			}
		}
	}
	for _, doubt := range doubts {
		floats.Scale(errorMargin, doubt)
	}
	return doubts
}

// uncertainty is the size of the larger doubt.
func (s *shot) uncertainty() float64 { return largest(slices.Concat(s.doubts()...)) }

func largest(vector []float64) float64 { return floats.Norm(vector, math.Inf(1)) }

// resolution is the gap below which two of the orbit's points cannot be told apart.
func (s *shot) resolution() float64 {
	blur := s.uncertainty()
	if s.neutral() {
		// At a flip the miss of the doubled orbit is only the cube of the gap between its halves.
		size := s.farthest(s.m.Run.Smooth, s.m.Drift)
		if size == 0 || size > 1 {
			size = 1
		}
		blur = errorMargin * size * math.Cbrt((s.size()+s.noise())/size)
	}
	return max(blur, sameTolerance*s.travel())
}

// Resolution is the Gap below which a point is one of the orbit's, as far as can be told.
func (o *Orbit) Resolution() float64 {
	return min(sameTolerance, max(sameTolerance*o.shot.travel(), o.shot.blur))
}

// Travel is how far the orbit goes in a return, as a share of its variables' sizes, and at most 1.
func (o *Orbit) Travel() float64 { return o.shot.travel() }

// closes reports whether the pivots come back too. Where the section folds back over itself, the
// coordinates alone may agree between two of its sheets. Those of a small orbit are close
// together, but are crossed at different speeds.
func (s *shot) closes() bool {
	// A converged miss changes the speed by far less than this share.
	const sameSpeed = 0.05
	for i, ret := range s.returns {
		gap, change := s.gap(s.point(i), s.image(i)), s.returns[s.previous(i)].ArrivalSpeed()-ret.CrossingSpeed()
		if gap > sheetGap || gap > errorMargin*(s.size()+s.noise()) && math.Abs(change) > sameSpeed*math.Abs(ret.CrossingSpeed()) {
			return false
		}
	}
	return true
}

func (s *shot) leastOrder() int {
	k := len(s.returns)
	for order := 1; order < k; order++ {
		repeats := k%order == 0
		for i := 0; repeats && i < k; i++ {
			repeats = s.gap(s.point(i), s.point(i+order)) <= s.blur
		}
		if repeats {
			return order
		}
	}
	return k
}

// degenerate reports whether the points may be an equilibrium, or a bounce of no height.
func (s *shot) degenerate() bool {
	if slices.ContainsFunc(s.returns, func(ret *poincare.Return) bool { return ret.Flight <= 0 }) {
		return true
	}
	if s.timed() {
		return s.rests()
	}
	// A brisk crossing is real. Its speed may still jump within the error, where it lies on a switch.
	if !slices.ContainsFunc(s.returns, slow) {
		return false
	}
	// Next to a grazing, only one side may have a return.
	return slices.ContainsFunc(s.doubts(), func(doubt []float64) bool {
		return !s.steadyAt(s.moved(doubt, 1)) && !s.steadyAt(s.moved(doubt, -1))
	})
}

// slow reports whether a return starts with a crossing that is slow beside the guard's size.
func slow(ret *poincare.Return) bool {
	return ret.Speeds != nil && ret.Speeds[0] > 0 && ret.Speeds[0] < smallTravel
}

// timed reports whether time alone decides when the returns come.
func (s *shot) timed() bool { return s.point(0).Pivot == len(s.m.Run.Smooth) }

// rests reports whether nothing but a clock goes on, in a model that time does not drive.
func (s *shot) rests() bool {
	run := s.m.Run
	for _, impulse := range run.Impulses {
		if impulse.Acts() {
			return false
		}
	}
	return len(run.Forcing) == 0 && s.farthest(run.Smooth, s.m.Drift) <= max(s.uncertainty(), missFactor*s.m.Rtol)
}

// steadyAt reports whether the flights, and the speeds at the section, are about the same from other
// points.
func (s *shot) steadyAt(points []poincare.Point) bool {
	alike := func(x, y float64) bool { return math.Abs(x-y) <= steadyShare*math.Abs(y) }
	for i, ret := range s.returns {
		if !slow(ret) {
			continue
		}
		other, err := s.m.Apply(&points[i])
		if err != nil || !alike(other.CrossingSpeed(), ret.CrossingSpeed()) || !alike(other.Flight, ret.Flight) {
			return false
		}
	}
	return true
}

// neutral reports whether the orbit is one of a continuum, as in a conservative system. A density
// that has run off toward zero looks the same, and is told apart by its size. So does a point that
// has run off to where a return hardly changes it, whose miss is not small beside that change.
func (s *shot) neutral() bool {
	for _, u := range s.unknowns {
		if s.logarithmic(u) && math.Abs(s.point(u.point).Value(u.variable)) < runOffShare*s.m.Sizes[u.variable] {
			return false
		}
	}
	return s.closesWithin(max(s.farthest(s.variables(), s.m.Travel), s.extent)) && s.hasUnitMultiplier()
}

func (s *shot) closesWithin(travel float64) bool {
	return s.variables() == nil || s.size() <= neutralFactor*s.m.Rtol*travel+leastMiss
}

// variables lists those among the unknowns.
func (s *shot) variables() (variables []int) {
	for _, u := range s.unknowns {
		if u.variable >= 0 && !slices.Contains(variables, u.variable) {
			variables = append(variables, u.variable)
		}
	}
	return variables
}

func (s *shot) hasUnitMultiplier() bool {
	return slices.ContainsFunc(s.multipliers(), func(mu complex128) bool {
		return math.Hypot(real(mu)-1, imag(mu)) < neutralFactor*s.m.Rtol
	})
}

// measureExtent sets extent, if being neutral hangs on it.
func (s *shot) measureExtent() {
	if !s.closesWithin(s.farthest(s.variables(), s.m.Travel)) && s.hasUnitMultiplier() {
		ranges := s.m.Ranges(s.returns[0])
		s.extent = s.farthest(s.variables(), func(_ *poincare.Return, v int) float64 { return ranges[v] })
	}
}

// strayed reports whether the search has taken the first point far from a guess, or has made the
// orbit much smaller or slower.
func (s *shot) strayed(guess *shot) bool {
	if s.gap(guess.point(0), s.point(0)) > maxStride {
		return true
	}
	return !s.timed() && math.Abs(s.returns[0].CrossingSpeed()) < steadyShare*math.Abs(guess.returns[0].CrossingSpeed())
}
