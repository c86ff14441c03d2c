package squares

import (
	"math"
	"slices"
)

// Settings say how far a search goes.
type Settings struct {
	// Offset ends it: the share of the residuals' length that a step could still remove (Bates and Watts 1981).
	Offset float64
	// Evaluations is the most that it may take.
	Evaluations int
	// Cautious leaves nearly alone what the residuals do not determine, as suits a part of the data.
	Cautious bool
	// Tame lets the problem's outliers hardly steer, and takes no notice of fences.
	Tame bool
}

// Result is where a search ended.
type Result struct {
	*Point
	// Converged says that no small step could lower the sum by more than a trifle.
	Converged bool
	// Fenced says that one could, but for a fence.
	Fenced bool
}

const (
	// The radii of the trust region. The first step cannot take an unknown to 0, where models are often degenerate.
	first, widest, narrowest = 0.7, 3, 1e-10
	// A step is taken if it gains the share fair of what was predicted. The region shrinks below poor, and grows above good.
	fair, poor, good = 1e-4, 0.25, 0.75
	// A longer step than short that fails is put down to curvature, and not to a fence.
	short = 0.1
	// trifle is the share of the sum that a search which can go no further may leave, and still have converged.
	trifle = 1e-6
)

type search struct {
	*Problem
	Settings
	point  *Point
	radius float64
	// fenced is set once a step across a fence has failed.
	fenced bool

	// These belong to the point.
	linear   *Linear
	outliers []float64
	sum      float64
	walls    []wall
}

// Minimize returns nil if there are no residuals at the start, which must lie within the bounds.
func (p *Problem) Minimize(start []float64, settings Settings) (*Result, error) {
	point, err := p.At(start)
	if point == nil {
		return nil, err
	}
	s := &search{Problem: p, Settings: settings, radius: first}
	s.moveTo(point)
	// Outliers are best mended before they have pulled the search away.
	for mended := true; mended && s.Evaluations > 0; {
		if mended, err = s.mend(); err != nil {
			return nil, err
		}
	}
	for before, going := math.Inf(1), true; going && s.Evaluations > 0; {
		gain, from := s.prospect(s.caution(), s.walls), s.point
		// Gains too small to be seen in the sum are still worth taking, for as long as they shrink.
		if gain <= s.Offset*s.Offset*s.sum || gain < s.Uncertainty(s.sum) && gain > good*before || s.radius < narrowest {
			if going, err = s.mend(); !going && err == nil {
				going, err = s.leap()
			}
			gain = math.Inf(1)
		} else {
			err = s.advance()
		}
		if err != nil {
			return nil, err
		}
		if s.point != from {
			before = gain
		}
	}
	return s.result(), nil
}

func (s *search) moveTo(point *Point) {
	var factors []float64
	if s.Tame {
		s.outliers = s.Outliers(point)
		factors = tamings(point, s.outliers)
	}
	s.point, s.sum, s.linear = point, s.sumAt(point), s.Linearize(point, factors, nil)
	s.fence(s.fenced)
}

func (s *search) fence(fenced bool) {
	if s.fenced, s.walls = fenced, s.bounds(s.point.X, s.linear.Scales); fenced {
		s.walls = append(s.walls, s.point.fences(s.linear.Scales)...)
	}
}

// taming turns a square into Geman and McClure's loss.
func taming(residual, outlier float64) float64 {
	ratio := residual / outlier
	return 1 / (1 + float64(ratio*ratio))
}

func tamings(point *Point, outliers []float64) (factors []float64) {
	for i, r := range point.Residuals {
		factors = append(factors, taming(r, outliers[i]))
	}
	return factors
}

func (s *search) sumAt(point *Point) (sum float64) {
	if !s.Tame {
		return point.Sum()
	}
	for i, r := range point.Residuals {
		sum += float64(r * r * taming(r, s.outliers[i]))
	}
	return sum
}

// meanSquare, as a damping, makes doubling an unknown cost as much as one residual.
func (s *search) meanSquare() float64 { return s.sum / float64(len(s.point.Residuals)) }

func (s *search) caution() float64 {
	if s.Cautious {
		return s.meanSquare()
	}
	return 0
}

// prospect is the gain of a step that has no trust region.
func (s *search) prospect(damping float64, walls []wall) float64 {
	return s.linear.gain(s.linear.step(s.linear.dampingFor(math.Inf(1), damping), walls))
}

// try returns the point after a change, and makes the change the one that the bounds have allowed.
func (s *search) try(change []float64) (*Point, error) {
	const touching = 1e-9
	x := slices.Clone(s.point.X)
	for j, scale := range s.linear.Scales {
		move := float64(change[j] * scale)
		switch x[j] += move; {
		case x[j] <= s.Lower[j]+float64(touching*scale) && (move < 0 || s.point.X[j] == s.Lower[j]):
			x[j] = s.Lower[j]
		case x[j] >= s.Upper[j]-float64(touching*scale) && (move > 0 || s.point.X[j] == s.Upper[j]):
			x[j] = s.Upper[j]
		}
		change[j] = (x[j] - s.point.X[j]) / scale
	}
	s.Evaluations--
	if math.IsNaN(length(change)) {
		return nil, nil
	}
	return s.At(x)
}

// worth is the share of its predicted gain that a change has made.
func (s *search) worth(change []float64, trial *Point) float64 {
	if trial == nil {
		return 0
	}
	predicted, actual, noise := s.linear.gain(change), s.sum-s.sumAt(trial), s.Uncertainty(s.sum)
	switch {
	case predicted > 0 && predicted < noise && actual > -noise:
		return good
	case predicted > 0:
		return actual / predicted
	}
	return 0
}

// advance tries one step, and adjusts the trust region.
func (s *search) advance() error {
	damping := s.linear.dampingFor(s.radius, s.caution())
	change := s.linear.step(damping, s.walls)
	trial, err := s.try(change)
	if err == nil && s.fenced && s.worth(change, trial) < fair && s.allowForCurves(change, trial) {
		change = s.linear.step(damping, s.walls)
		trial, err = s.try(change)
		s.fence(true)
	}
	worth, size := s.worth(change, trial), length(change)
	switch {
	case worth < fair && !s.fenced && size < short && s.crosses(change):
		s.fence(true)
	case !(worth >= poor):
		s.radius /= 2
		if size < s.radius {
			s.radius = size / 2
		}
	case worth > good:
		s.radius = min(max(s.radius, 2*size), widest)
	}
	if worth >= fair {
		s.moveTo(trial)
	}
	return err
}

func (s *search) result() *Result {
	const margin = 10
	enough := float64(max(trifle, margin*s.Offset*s.Offset)*s.sum) + float64(margin*s.Uncertainty(s.sum))
	bounds := s.bounds(s.point.X, s.linear.Scales)
	if s.prospect(s.meanSquare(), bounds) <= enough {
		return &Result{Point: s.point, Converged: true}
	}
	fenced := s.prospect(s.meanSquare(), append(bounds, s.point.fences(s.linear.Scales)...)) <= enough
	return &Result{Point: s.point, Converged: fenced, Fenced: fenced}
}
