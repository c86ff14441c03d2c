package steady

import (
	"cmp"
	"context"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"saltus/core/internal/root"
)

const (
	// Within blur of a crossing, in units, corrections are too noisy for their tests to mean anything.
	blur = 1e-4
	// A test that stays above this share of its size at a bracket's ends has a jump there, not a zero.
	jumpShare = 1e-3
)

// locator finds the points of one curve.
type locator struct {
	*curve
	found []*sample
	// unexplained lists the values at which an eigenvalue changes sign without a point.
	unexplained []float64
}

// locate puts the points among the samples, in place of the extra ones.
func (c *curve) locate(ctx context.Context) (unexplained []float64) {
	l := &locator{curve: c}
	for test := 0; test < len(c.samples[0].tests) && ctx.Err() == nil; test++ {
		for _, b := range c.brackets(test) {
			switch {
			case test == densityTest:
				l.exit(b)
			case test == marginTest:
				l.add(l.narrow(b), &Point{Node: Node{Type: Boundary}})
			case test < firstRealTest:
				l.zeroEigenvalue(b)
			default:
				l.realPart(b)
			}
		}
	}
	l.merge()
	return l.unexplained
}

// narrow returns the sample nearest to a bracket's zero.
func (l *locator) narrow(b bracket) *sample {
	return l.narrowBy(b.a, b.b, func(s *sample) float64 { return s.tests[b.test] })
}

func (f *face) narrowBy(a, b *sample, test func(*sample) float64) *sample {
	const trials, settled = 60, 1e-13
	zero, _ := root.Illinois[*sample]{
		Trials: trials,
		Between: func(from, to *sample, share float64) (*sample, float64, bool) {
			if f.distance(a.place, from.place) > f.distance(a.place, to.place) {
				from, to, share = to, from, 1-share
			}
			s := f.between(from, to, share)
			if s == nil {
				return nil, 0, false
			}
			return s, test(s), true
		},
		Settled: func(before, s *sample, value float64) bool {
			return value == 0 || f.distance(before.place, s.place) < settled
		},
	}.Find(root.Bracket[*sample]{A: a, B: b, AtA: test(a), AtB: test(b)})
	return zero
}

func (b bracket) vanishesAt(s *sample) bool {
	return math.Abs(s.tests[b.test]) <= jumpShare*max(math.Abs(b.a.tests[b.test]), math.Abs(b.b.tests[b.test]))
}

// holds reports whether a place, which may be nil, is within a bracket.
func (l *locator) holds(b bracket, place []float64) bool {
	if place == nil {
		return false
	}
	_, distance, length := l.beside(b.a.place, b.b.place, place)
	return distance < length*length+blur
}

// polish moves a sample to the place that Newton's method has found from it, if that is the same point.
func (l *locator) polish(s *sample, place []float64) *sample {
	if place == nil || l.distance(s.place, place) > blur {
		return s
	}
	return l.onFace(place, s.heading)
}

func (l *locator) onFace(place, heading []float64) *sample {
	for k := range l.Size() {
		if l.absent>>k&1 == 1 {
			place[k] = 0
		}
	}
	return l.sampleAt(place, heading)
}

// exit locates where a density reaches zero, and so the curve meets one without it.
func (l *locator) exit(b bracket) {
	s := l.narrow(b)
	place := slices.Clone(s.place)
	for k := range l.Size() {
		if l.isDensity(k) && place[k] < narrowestGap*l.extents[k].spread && min(b.a.place[k], b.b.place[k]) < 0 {
			place[k] = 0
		}
	}
	s = l.sampleAt(place, s.heading)
	l.add(s, l.crossingAt(place))
}

// zeroEigenvalue tries a crossing first, since the noise around one can look like a fold.
func (l *locator) zeroEigenvalue(b bracket) {
	guess, _ := l.arc(b.a, b.b, b.a.tests[b.test]/(b.a.tests[b.test]-b.b.tests[b.test]))
	folds := b.changes(turnTest) && b.changes(zeroTest)
	place, meets := l.crossingNear(guess)
	if meets && l.holds(b, place) {
		s := l.onFace(place, b.a.heading)
		l.add(s, l.crossingAt(s.place))
		return
	}
	if !folds && l.explains(b) {
		return
	}
	s := l.narrow(b)
	switch {
	case !b.vanishesAt(s):
		l.giveUp(b, s)
	case folds:
		s = l.polish(s, l.foldNear(s.place))
		l.add(s, l.foldAt(s.place))
	default:
		l.add(s, &Point{Node: Node{Type: Degenerate}})
	}
}

// realPart locates a Hopf point, or several real eigenvalues that pass zero together.
func (l *locator) realPart(b bracket) {
	k := b.test - firstRealTest
	first, last := imag(b.a.eigenvalue(k)), imag(b.b.eigenvalue(k))
	if first < 0 && last < 0 || first == 0 && last == 0 && l.explains(b) && k < min(len(b.a.eigenvalues), len(b.b.eigenvalues)) {
		return
	}
	s := l.narrow(b)
	// Rounding splits a double zero into a pair of about its root.
	const splitShare = 1e-6
	frequency := math.Abs(imag(s.eigenvalue(k)))
	switch {
	case !b.vanishesAt(s):
		l.giveUp(b, s)
	case frequency > splitShare*max(cmplx.Abs(b.a.eigenvalue(k)), cmplx.Abs(b.b.eigenvalue(k))):
		if !l.Delayed() {
			s = l.polish(s, l.hopfNear(s.place, frequency))
		}
		if point := l.hopfPoint(s, frequency); !l.Delayed() || !l.swingsBelowZero(s.place, point.Right) {
			l.add(s, point)
		}
	case !l.explains(b):
		l.add(s, &Point{Node: Node{Type: Degenerate}})
	}
}

// swingsBelowZero reports whether an oscillation moves a population that is absent. Its cycles are then none of
// the model's, and a delay gives any number of them to an equilibrium that can be invaded.
func (r *regime) swingsBelowZero(place []float64, mode []complex128) bool {
	sizes := floats.DivTo(make([]float64, len(mode)), each(mode, cmplx.Abs), r.Units)
	for k, size := range sizes {
		if r.isAbsent(place, k) && size > samePlace*floats.Max(sizes) {
			return true
		}
	}
	return false
}

func (r *regime) isAbsent(place []float64, k int) bool {
	return r.isDensity(k) && place[k] == 0 || r.stages>>r.Variables[k]&1 == 1 && math.Abs(place[k]) < narrowestGap*r.Units[k]
}

// mayHidePoints reports whether roots are missing at a sample that would matter. None does where an
// equilibrium without any population is known to repel.
func (r *regime) mayHidePoints(s *sample) bool {
	empty := s.unstable() > 0
	for k := range r.Size() {
		empty = empty && r.isAbsent(s.place, k)
	}
	return s.unsure && !empty && r.Admits(s.place)
}

// explains reports whether a point with a zero eigenvalue is known in or beside a bracket.
func (l *locator) explains(b bracket) bool {
	return slices.ContainsFunc(l.found, func(s *sample) bool {
		_, distance, _ := l.beside(b.a.place, b.b.place, s.place)
		return s.point.Type != Hopf && s.point.Type != Boundary && distance < bracketLength
	})
}

func (l *locator) giveUp(b bracket, s *sample) {
	if b.a.unstable() != b.b.unstable() && l.Admits(s.place) && !l.explains(b) {
		l.unexplained = append(l.unexplained, s.place[l.Size()])
	}
}

func (l *locator) add(s *sample, p *Point) {
	value := s.place[l.Size()]
	if min(value-l.span.Low, l.span.High-value) < narrowestGap*l.span.Unit {
		return
	}
	found := *s
	found.point, found.extra = p, false
	if !slices.ContainsFunc(l.found, func(known *sample) bool { return l.samePoint(known.point.Type, p.Type, known.place, s.place) }) {
		l.found = append(l.found, &found)
	}
}

// samePoint allows for the blur of a point that Newton's method cannot locate.
func (r *regime) samePoint(a, b Type, atA, atB []float64) bool {
	distance := r.distance(atA, atB)
	if (a == Boundary) != (b == Boundary) || (a == Hopf) != (b == Hopf) {
		return false
	}
	return distance < samePlace || (a == Degenerate || b == Degenerate) && distance < blur
}

// merge keeps an ordinary sample between any two points, to show the stability there.
func (l *locator) merge() {
	position := map[*sample]float64{}
	for k, s := range l.samples {
		position[s] = float64(k)
	}
	for _, s := range l.found {
		least := math.Inf(1)
		for k, b := range l.samples[1:] {
			if share, distance, _ := l.beside(l.samples[k].place, b.place, s.place); distance < least {
				least, position[s] = distance, float64(k)+share
			}
		}
	}
	all := slices.Concat(l.samples, l.found)
	slices.SortStableFunc(all, func(a, b *sample) int { return cmp.Compare(position[a], position[b]) })
	var kept, passed []*sample
	for _, s := range all {
		if s.extra {
			passed = append(passed, s)
			continue
		}
		if s.point != nil && len(kept) > 0 && kept[len(kept)-1].point != nil {
			middle := l.between(kept[len(kept)-1], s, 0.5)
			if middle == nil && len(passed) > 0 {
				middle = passed[len(passed)/2]
			}
			if middle != nil {
				kept = append(kept, middle)
			}
		}
		kept, passed = append(kept, s), nil
	}
	l.samples = kept
}
