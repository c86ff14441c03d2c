package seek

import (
	"cmp"
	"slices"

	"saltus/core/internal/lab"
)

// MostOptima are told apart.
const MostOptima = 6

// Optima refines the survey, and returns the distinct local optima, the best first. If nothing is feasible it
// returns the least violation alone, and nothing if no sample has a value.
func (s *Search) Optima() []Sample {
	const mostStarts, mostOnLine = 18, 36
	s.frontier()
	starts := s.starts(mostStarts)
	if s.Dimension == 1 {
		starts = s.starts(min(max(len(s.Samples)/11, 8), mostOnLine))
	}
	if len(starts) == 0 {
		return nil
	}
	// In many dimensions a survey is coarse, so one large population looks for the trend under the ripples.
	roamers := 0
	if s.Dimension > 2 {
		roamers = 1
	}
	s.Stage(0.65)
	rough := s.each(roamers+len(starts), func(own *Search, i int) found {
		if i < roamers {
			return own.descend(own.evolve(starts[0], breeding{sigma: 0.25, until: 0.01, population: 12 * s.Dimension, generations: 40}), i)
		}
		return own.descend(starts[i-roamers], i)
	})
	rough = s.distinct(rough)
	s.Stage(0.9)
	// On a line the last digits are few enough to spend on all that they could bring level with the best.
	const within = 1e-3
	thorough := func(i int) bool {
		return i < 2 || s.Dimension == 1 && (!s.Feasible(rough[i].Sample) || rough[i].F-rough[0].F < within*s.scale)
	}
	var optima []Sample
	for _, f := range s.distinct(s.each(len(rough), func(own *Search, i int) found { return own.finish(rough[i], i, thorough(i)) })) {
		if optima == nil || s.Feasible(f.Sample) {
			optima = append(optima, f.Sample)
		}
	}
	if optima != nil {
		optima[0] = s.amid(optima[0])
	}
	s.Samples = append(s.Samples, optima...)
	return optima
}

func (s *Search) population() int { return 4 * (2 + (s.Dimension+1)/2) }

// descend goes far enough into a basin to rank it, and to its bottom if that is cheap.
func (s *Search) descend(start Sample, stream int) found {
	const mostSteps = 30
	if s.erratic(start) {
		return found{start, true}
	}
	if s.Dimension == 1 {
		return found{Sample: s.narrow(start)}
	}
	f := s.newton(start, s.spacing/2, mostSteps)
	if f.settled {
		return f
	}
	b := breeding{sigma: s.spacing / 3, until: 3e-4, population: s.population(), generations: 10 * s.Dimension, stream: stream}
	return s.newton(s.evolve(f.Sample, b), s.spacing/8, mostSteps)
}

// roughly is the distance to which descend locates an optimum on a line.
const roughly = 1e-6

// narrow searches a line about a start. It gives up on a violation that does not fall fast.
func (s *Search) narrow(at Sample) Sample {
	const shrink = 30
	reach := 1.6 * s.spacing
	for ; !s.Feasible(at) && reach > finest && s.Stamina.Lasts(); reach /= shrink {
		before := s.Violation(at)
		if at = s.lines([][]float64{at.X}, 0, reach, reach/shrink)[0]; s.Feasible(at) {
			break
		}
		if s.Violation(at) > 0.7*before && reach < s.spacing {
			return at
		}
	}
	return s.lines([][]float64{at.X}, 0, reach, roughly)[0]
}

// erratic reports whether the function leaps both ways at the least move, as an average over chaos does. Refining
// would then only pick a lucky error.
func (s *Search) erratic(at Sample) bool {
	const least = 1e-10
	leaps := func(a Sample) bool { return s.leaps(at, a) }
	for axis, v := range at.X {
		if v > 0 && v < 1 {
			sides := s.At(with(at.X, axis, v-least), with(at.X, axis, v+least))
			return leaps(sides[0]) && leaps(sides[1])
		}
	}
	return false
}

// finish takes an optimum that is not smooth to its last digits, or unless thorough is set to a few.
func (s *Search) finish(f found, stream int, thorough bool) found {
	const streams, mostSteps = 100, 20
	if !f.settled && s.erratic(f.Sample) {
		return f
	}
	if s.Dimension == 1 && !f.settled {
		if thorough {
			f.Sample = s.lines([][]float64{f.X}, 0, 2*roughly, finest)[0]
		}
		return s.newton(s.snap(f.Sample), s.spacing, 4)
	}
	b := breeding{sigma: s.spacing / 8, until: 1e-5, population: s.population(), generations: 25 * s.Dimension}
	rounds := 1
	if thorough {
		b.until, b.generations, rounds = 1e-9, 70*s.Dimension, 3
	}
	for round := 0; round < rounds && !f.settled && !s.Rough; round++ {
		before := f.Sample
		b.stream = streams*(1+round) + stream
		if f = s.newton(s.snap(s.evolve(f.Sample, b)), s.spacing/8, mostSteps); !f.settled && thorough {
			f.Sample = s.edge(f.Sample)
		}
		// A strategy may stall on an edge, so it is begun again while that helps.
		if b.sigma /= 4; distance(before.X, f.X) < 1e-3 || !s.beats(f.Sample, before) {
			break
		}
	}
	return f
}

// distinct ranks optima, and drops each that has a straight way to a better one, or to the nearest better sample,
// on which nothing is worse than itself (Ursem's hill-valley test).
func (s *Search) distinct(all []found) (kept []found) {
	const same, mostInfeasible = 1e-3, 3
	slices.SortStableFunc(all, func(a, b found) int { return s.compare(a.Sample, b.Sample) })
	for _, f := range all {
		if len(kept) == MostOptima || kept != nil && !s.Feasible(f.Sample) && (len(kept) >= mostInfeasible || s.Violation(f.Sample) > 1e-4 && s.Feasible(kept[0].Sample)) {
			break
		}
		if i := slices.IndexFunc(kept, func(k found) bool { return distance(k.X, f.X) < same*min(1, 30*s.spacing) }); i >= 0 {
			if f.settled && !kept[i].settled && s.Tied(f.Sample, kept[i].Sample) {
				kept[i] = f
			}
			continue
		}
		var goals []Sample
		for _, k := range kept {
			goals = append(goals, k.Sample)
		}
		if better := slices.DeleteFunc(slices.Clone(s.Samples), func(a Sample) bool { return !s.beats(a, f.Sample) }); len(better) > 0 && kept != nil {
			goals = append(goals, nearest(better, f.X))
		}
		if !s.joined(f.Sample, goals) {
			kept = append(kept, f)
		}
	}
	return kept
}

func (s *Search) joined(from Sample, goals []Sample) bool {
	for _, share := range []float64{0.11, 0.02, 0.57, 0.002, 0.26, 0.41, 0.73, 0.89} {
		var points [][]float64
		for _, goal := range goals {
			points = append(points, between(from.X, goal.X, share))
		}
		var open []Sample
		for i, a := range s.At(points...) {
			if !s.beats(from, a) {
				open = append(open, goals[i])
			}
		}
		goals = open
	}
	return len(goals) > 0
}

// amid exchanges an optimum on a plateau for the sample nearest to the middle of that, which has most room for error.
func (s *Search) amid(best Sample) Sample {
	level := slices.DeleteFunc(slices.Clone(s.Samples), func(a Sample) bool { return !s.Tied(best, a) })
	if len(level) < 3 {
		return best
	}
	middle := make([]float64, s.Dimension)
	for _, a := range level {
		for i, v := range a.X {
			middle[i] += v / float64(len(level))
		}
	}
	if central := nearest(level, middle); distance(central.X, best.X) > s.spacing/2 && s.joined(best, []Sample{central}) {
		return central
	}
	return best
}

// Slices samples each axis through the best of some optima, at so many points. Should one of those be better still,
// it is refined and takes the first place.
func (s *Search) Slices(optima []Sample, count int) (better []Sample, cuts [][]Sample) {
	const mostRounds = 4
	for round := 1; ; round++ {
		var points [][]float64
		for axis := range s.Dimension {
			for _, v := range lab.Spaced(0, 1, count) {
				points = append(points, with(optima[0].X, axis, v))
			}
		}
		all := s.At(points...)
		cuts, s.Samples = slices.Collect(slices.Chunk(all, count)), append(s.Samples, all...)
		rival := slices.MinFunc(all, s.compare)
		if round == mostRounds || !s.beats(rival, optima[0]) {
			return optima, cuts
		}
		ends := s.each(1, func(own *Search, _ int) found { return own.finish(own.descend(rival, round), round, true) })
		for _, a := range optima {
			if s.Feasible(a) {
				ends = append(ends, found{a, true})
			}
		}
		if ends = s.distinct(ends); s.err != nil {
			return optima, cuts
		}
		optima = nil
		for _, f := range ends {
			optima = append(optima, f.Sample)
		}
	}
}

// byOther ranks by the second function, and then by the first.
func byOther(a, b Sample) int { return cmp.Or(cmp.Compare(a.Other, b.Other), cmp.Compare(a.F, b.F)) }
