package seek

import (
	"cmp"
	"context"
	"math"
	"slices"

	"saltus/core/internal/lab"
)

// Front returns feasible samples in which neither F nor Other can be lessened without raising the other, by rising
// Other. Each is the least F under a cap on Other (Haimes's ε-constraint method), so hollows of the front are found too.
func (s *Search) Front(best Sample) []Sample {
	// The last rounds are small. They look for steps that the others have passed over.
	const rounds = 5
	capsIn := [rounds + 1]int{12, 12, 12, 2, 2}
	swapped := s.swapped()
	ends := swapped.Optima()
	if s.Evaluations, s.err = s.Evaluations+swapped.Evaluations, swapped.err; len(ends) == 0 {
		return nil
	}
	far := swap(ends[0])
	s.Samples = append(s.Samples, best, far)
	front, tried := s.undominated([]Sample{best, far}), []float64{}
	if len(front) == 0 {
		return nil
	}
	// The ends are capped too, since either may lie on a plateau.
	caps := lab.Spaced(far.Other, front[len(front)-1].Other, capsIn[0])
	for round := 0; round < rounds && len(caps) > 0; round++ {
		caps = slices.Compact(caps)
		s.Stage(0.9 + 0.1*float64(round+1)/rounds)
		for _, f := range s.each(len(caps), func(own *Search, i int) found { return own.efficient(caps[i], i) }) {
			front, s.Samples = append(front, f.Sample), append(s.Samples, f.Sample)
		}
		front, tried = s.undominated(front), append(tried, caps...)
		caps = s.widestGaps(front, tried, capsIn[round+1])
	}
	return front
}

func swap(a Sample) Sample {
	if !a.Gap() {
		a.F, a.Other = a.Other, a.F
	}
	return a
}

// swapped returns a search for the least Other.
func (s *Search) swapped() *Search {
	other := s.recast(swap)
	other.Stage, other.scale = func(float64) {}, spread(s.Samples, func(a Sample) float64 { return a.Other })
	return other
}

// efficient finds the point of the front under a cap. Where F is level, as a count is, it goes on to the least Other.
func (s *Search) efficient(level float64, stream int) found {
	const probe = 1e-4
	best := s.capped(level, stream, false)
	free := func(a Sample) bool { return s.Tied(best, a) && a.Other < best.Other }
	if !s.Feasible(best) || !slices.ContainsFunc(s.beside(best, probe), func(sides [2]Sample) bool { return slices.ContainsFunc(sides[:], free) }) {
		return found{Sample: best}
	}
	swapped := s.swapped()
	swapped.Samples = append(swapped.Samples, swap(best))
	end := swap(swapped.capped(best.F, stream, true))
	if s.Evaluations, s.err = s.Evaluations+swapped.Evaluations, swapped.err; s.Feasible(end) && end.Other < best.Other {
		best = end
	}
	return found{Sample: best}
}

// recast returns a search whose samples are changed by a function.
func (s *Search) recast(change func(Sample) Sample) *Search {
	other := *s
	other.Samples, other.Evaluations = nil, 0
	for _, a := range s.Samples {
		other.Samples = append(other.Samples, change(a))
	}
	other.Evaluate = func(ctx context.Context, samples []Sample) error {
		err := s.Evaluate(ctx, samples)
		for i, a := range samples {
			samples[i] = change(a)
		}
		return err
	}
	return &other
}

// capped finds the least F where Other is at most a level, from the best samples that are known.
// If Other steps, it stands back from the edge.
func (s *Search) capped(level float64, stream int, steps bool) Sample {
	const mostSteps = 5
	starts := min(s.Dimension, 2)
	size := spread(s.Samples, func(a Sample) float64 { return a.Other })
	level += 1e-10 * math.Abs(level)
	under := s.recast(func(a Sample) Sample { a.G = append(slices.Clone(a.G), a.Other-level); return a })
	under.Equations, under.scales = append(slices.Clone(s.Equations), false), append(slices.Clone(s.scales), size)
	slices.SortStableFunc(under.Samples, under.compare)
	best := under.Samples[0]
	for _, start := range under.summits(under.Samples, starts) {
		if !under.Feasible(start) {
			continue
		}
		var end found
		if s.Dimension > 1 {
			end = under.descend(start, stream)
		} else if end = under.newton(start, s.spacing, mostSteps); !end.settled {
			end = under.finish(under.descend(end.Sample, stream), stream, true)
		}
		if under.compare(end.Sample, best) < 0 {
			best = end.Sample
		}
	}
	if steps {
		best = under.Retreat(best)
	}
	best.G = best.G[:len(s.Equations)]
	s.Evaluations, s.err = s.Evaluations+under.Evaluations, under.err
	return best
}

func (s *Search) undominated(samples []Sample) (front []Sample) {
	samples = slices.DeleteFunc(samples, func(a Sample) bool { return !s.Feasible(a) || lab.NotFinite(a.Other) })
	slices.SortStableFunc(samples, byOther)
	for _, a := range samples {
		last := len(front) - 1
		switch {
		case last >= 0 && a.F >= front[last].F-10*s.noise(a.F):
		case last >= 0 && lab.Near(a.Other, front[last].Other, 1e-8):
			if s.leaps(a, front[last]) {
				front[last] = a
			}
		default:
			front = append(front, a)
		}
	}
	return front
}

// widestGaps returns new caps, halfway across the longest stretches of a front that have no point.
func (s *Search) widestGaps(front []Sample, tried []float64, most int) (caps []float64) {
	const shortest = 0.025
	type gap struct{ middle, length float64 }
	var gaps []gap
	for i := 1; i < len(front); i++ {
		first, last, a, b := front[0], front[len(front)-1], front[i-1], front[i]
		// A cap that led back to a has shown that there is nothing up to it.
		from := a.Other
		for _, level := range tried {
			if level < b.Other-1e-6*(b.Other-a.Other) {
				from = max(from, level)
			}
		}
		middle := (from + b.Other) / 2
		if from > a.Other+1e-6*(b.Other-a.Other) {
			// Halving could take many rounds to reach a narrow step that a sample has already hit.
			middle = max(middle, s.nextStep(a, b))
		}
		gaps = append(gaps, gap{middle, max((b.Other-from)/(last.Other-first.Other), (a.F-b.F)/(first.F-last.F))})
	}
	slices.SortStableFunc(gaps, func(a, b gap) int { return cmp.Compare(b.length, a.length) })
	for _, g := range gaps[:min(len(gaps), most)] {
		if g.length > shortest {
			caps = append(caps, g.middle)
		}
	}
	return caps
}

// nextStep is the least Other of the samples that lie between two points of a front, or else that of the first.
func (s *Search) nextStep(a, b Sample) float64 {
	least := b.Other
	for _, c := range s.Samples {
		if c.Other < least && s.Feasible(c) && s.beats(c, a) && s.beats(b, c) {
			least = c.Other
		}
	}
	if least == b.Other {
		return a.Other
	}
	return least
}
