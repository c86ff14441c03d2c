package attractor

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"saltus/core/internal/chaos"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/poincare"
)

const (
	// A neighbour is kept near the distance pairGap, and drawn back once it is pairBand times as far or as near.
	pairGap, pairBand = 1e-6, 10
	// The two are followed at a tolerance that leaves their distance three digits or more.
	pairRtol = 1e-10
	// A neighbour beyond strayGap has met another impulse or maximum than the leader, and says nothing.
	strayGap = 0.03
	// A distance below faintGap tolerances is the solver's error.
	faintGap = 30
)

// pair is two histories side by side, compared at their returns. Their difference stands in for a
// tangent (Benettin et al. 1980; Farmer 1982), and so takes in the shifted times of all jumps.
type pair struct {
	leader, neighbour *poincare.Follower
	problem           poincare.Problem
	ruler             *ruler
	// difference is that at the latest return, and size its length. Both are as after any drawing back.
	difference []float64
	size       float64
	// faint is set if the latest was lost in the solver's error.
	faint bool
	// left is the time of the neighbour's latest return.
	left float64
}

// newPair starts one at a history of the trail.
func (j *Judge) newPair(t *Trail, from *hybrid.Snapshot, ignored uint64, rtol float64) (*pair, error) {
	p := &pair{problem: t.Problem, ruler: t.ruler(ignored)}
	share := p.ruler.narrow(t, j.survey(t, surveyedReturns))
	p.problem.Rtol = max(finestRtol, min(t.Rtol, rtol*share))
	if j.shadow == nil {
		j.shadow = j.newFollower()
	}
	p.leader, p.neighbour = j.restore(t, p.problem, from), j.shadow
	p.neighbour.Calendar, p.neighbour.Rests = t.Calendar, p.leader.Rests
	if err := nextReturn(p.leader); err != nil {
		return nil, err
	}
	return p, p.cast()
}

func nextReturn(f *poincare.Follower) error {
	switch f.Next() {
	case poincare.Returned:
		return nil
	case poincare.Ended:
		return new(f.Run.Outcome)
	default:
		return &hybrid.Outcome{Status: hybrid.Limit, Message: "The section's impulse stops firing, while others go on."}
	}
}

// cast puts the neighbour beside the leader, in no particular direction.
func (p *pair) cast() error {
	own := historyOf(p.leader)
	other := p.ruler.nudged(&own, pairGap)
	p.difference = p.ruler.difference(&own, &other)
	p.size = max(length(p.difference), pairGap/pairBand)
	return p.place(&other)
}

func (p *pair) place(at *hybrid.Snapshot) error {
	p.left = at.T
	if p.leader.Watched() >= 0 {
		// Beside a maximum of a fast variable the rate is far from zero, so that is no arrival.
		at.Entry = &hybrid.Entry{Cause: hybrid.NoGuard}
		p.neighbour.Restore(p.problem, at)
		return nil
	}
	p.neighbour.Restore(p.problem, at)
	return nextReturn(p.neighbour)
}

// catchUp takes the neighbour to its return after a flight like the leader's, and reports whether there is one.
func (p *pair) catchUp(flight float64) bool {
	for nextReturn(p.neighbour) == nil {
		if now := p.neighbour.Run.Instant.Arrival.T; p.leader.Watched() < 0 || now-p.left > flight/2 {
			p.left = now
			return true
		}
	}
	return false
}

func length(v []float64) float64 {
	var sum float64
	for _, x := range v {
		sum += float64(x * x)
	}
	return math.Sqrt(sum)
}

// advance takes both to their next return, and gives the logarithm of the factor by which they have
// parted. That is NaN if the neighbour has strayed, and a new one was cast.
func (p *pair) advance() (log, flight float64, err error) {
	began := p.leader.Run.Instant.Arrival.T
	if err := nextReturn(p.leader); err != nil {
		return 0, 0, err
	}
	flight = p.leader.Run.Instant.Arrival.T - began
	if !p.catchUp(flight) {
		return math.NaN(), flight, p.cast()
	}
	own, other := historyOf(p.leader), historyOf(p.neighbour)
	p.difference = p.ruler.difference(&own, &other)
	size, least := length(p.difference), faintGap*p.problem.Rtol
	if !(size < strayGap) {
		return math.NaN(), flight, p.cast()
	}
	log, p.faint = math.Log(max(size, least)/p.size), size < least
	switch p.size = size; {
	case p.faint:
		err = p.cast()
	case size > pairBand*pairGap || size < pairGap/pairBand:
		nearer := p.ruler.between(&own, &other, pairGap/size)
		floats.Scale(pairGap/size, p.difference)
		p.size, err = pairGap, p.place(&nearer)
	}
	return log, flight, err
}

// stretches is the record of a pair.
type stretches struct {
	logs, flights []float64
	// faint counts the returns that contracted too strongly to be measured, and strays those left out.
	faint, strays int
}

// stretching follows a pair from the trail's latest return.
func (j *Judge) stretching(t *Trail, ignored uint64, returns int) (*stretches, error) {
	// The difference turns into place in so many returns, and in as many delays as it takes to forget the nudge.
	// It is then measured over at least leastDelays.
	const alignment, delays, leastDelays = 30, 5, 20
	from := t.History()
	p, err := j.newPair(t, &from, ignored, pairRtol)
	s, aligned := &stretches{}, from.T+delays*t.span()
	brief := func(n int) bool {
		return p.leader.Run.Instant.Arrival.T < aligned+leastDelays*t.span() && n < leastDelays*mostInADelay
	}
	for n := 0; err == nil && (len(s.logs)+s.strays < returns || brief(n)); n++ {
		var log, flight float64
		switch log, flight, err = p.advance(); {
		case err != nil, n < alignment, p.leader.Run.Instant.Arrival.T < aligned && n < delays*mostInADelay:
		case math.IsNaN(log):
			s.strays++
		default:
			s.logs, s.flights = append(s.logs, log), append(s.flights, flight)
			if p.faint {
				s.faint++
			}
		}
	}
	// Chance seldom puts a threshold between two histories so close.
	const rareStrays = 10
	if err == nil && s.strays*rareStrays > len(s.logs) {
		err = &hybrid.Outcome{Status: hybrid.Undefined, Message: "Neighbouring histories part in one bound, so there is no exponent to measure."}
	}
	return s, err
}

func (s *stretches) exponent() chaos.Exponent {
	e := chaos.Average(s.logs, s.flights)
	e.Bound = s.faint > 0 && e.PerReturn < 0
	return e
}

// exponential reports whether the pair has parted at a steady rate, and by more than any shear could do.
func (s *stretches) exponential() bool {
	// Each half must show a factor of e^leastGrowth.
	const leastGrowth, errorBars = 6, 3
	e, half := s.exponent(), len(s.logs)/2
	return floats.Sum(s.logs[:half]) > leastGrowth && floats.Sum(s.logs[half:]) > leastGrowth && e.PerReturn > errorBars*e.PerReturnError
}

// bounded reports whether the pair has neither parted nor merged.
func (s *stretches) bounded() bool {
	sums := floats.CumSum(make([]float64, len(s.logs)), s.logs)
	quarter := len(sums) / 4
	return math.Abs(slices.Max(sums[len(sums)-quarter:])-slices.Max(sums[:quarter])) < 1
}

// LargestExponent is the largest Lyapunov exponent of a trail that remembers. It averages over the
// given number of returns, unless a cycle's multiplier can be had.
func (j *Judge) LargestExponent(t *Trail, fate *Fate, returns int) (chaos.Exponents, error) {
	if c := j.Circuit(t, fate); c != nil && c.Multipliers != nil {
		e := chaos.Exponent{PerReturn: c.Log / float64(fate.Order), PerTime: c.Log / c.Period, Bound: c.Bound}
		return chaos.Exponents{Values: []chaos.Exponent{e}, Returns: fate.Order, Time: c.Period}, nil
	}
	if fate.Order > 0 {
		returns = (returns + fate.Order - 1) / fate.Order * fate.Order
	}
	s, err := j.stretching(t, fate.gone, returns)
	if err != nil {
		return chaos.Exponents{}, err
	}
	e, time := s.exponent(), floats.Sum(s.flights)
	for i := range fate.Declines {
		if decline := fate.Declines[i] / float64(max(fate.Order, 1)); fate.gone>>i&1 == 1 && decline > e.PerReturn {
			e.PerReturn, e.PerTime, e.Bound = decline, decline*float64(len(s.logs))/time, false
		}
	}
	return chaos.Exponents{Values: []chaos.Exponent{e}, Returns: len(s.logs), Time: time}, nil
}
