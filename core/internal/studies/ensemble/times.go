package ensemble

import (
	"cmp"
	"math"
	"slices"

	"saltus/core/internal/expr"
	"saltus/core/internal/hybrid/agenda"
	"saltus/core/internal/kernel"
	"saltus/core/internal/lab"
	"saltus/core/internal/model"
)

// The bands have so many even intervals, and both sides of each tick of the clocks unless those are too many.
const intervals, mostTicks = 400, 200

// moment is a time at which the paths are sampled. It is due a hair earlier or later, which chooses the side
// of any jump there.
type moment struct{ t, due float64 }

func (p *plan) chooseTimes() {
	hair := 4 * agenda.Rounding(max(math.Abs(p.start), math.Abs(p.until)))
	even, ticks, period := lab.Spaced(p.start, p.until, intervals+1), []float64(nil), 0.0
	if p.Model.Generation() >= 0 {
		for i, t := range even[1:intervals] {
			even[i+1] = min(max(math.Round(t), p.start), p.until)
		}
		period = 1
	}
	if p.Model.Period != nil {
		period = p.value(p.Model.Period)
	}
	for _, impulse := range p.Model.Impulses {
		if impulse.Clock != nil && !impulse.Generation && impulse.Acts() {
			own, every := p.ticksOf(&impulse)
			ticks, period = append(ticks, own...), max(period, every)
		}
	}
	slices.Sort(ticks)
	ticks = slices.CompactFunc(ticks, func(a, b float64) bool { return math.Abs(a-b) <= 2*hair })
	delay := 0.0
	if len(ticks) > mostTicks || p.Model.Generation() >= 0 {
		// Any even time may then be a tick.
		ticks, delay = nil, hair
	}
	for _, t := range ticks {
		p.times = append(p.times, moment{t, t - hair}, moment{t, t + hair})
	}
	for _, t := range slices.Compact(even) {
		if !slices.ContainsFunc(ticks, func(tick float64) bool { return math.Abs(t-tick) <= 2*hair }) {
			p.times = append(p.times, moment{t, t + delay})
		}
	}
	slices.SortFunc(p.times, func(a, b moment) int { return cmp.Compare(a.due, b.due) })

	// Growth is measured over whole periods, lest it depend on their phase.
	quarter := (p.until - p.start) / 4
	if period > 0 && period <= quarter {
		quarter = float64(math.Floor(quarter/period) * period)
	}
	p.marks = [2]float64{p.until - float64(2*quarter) + hair, p.until - quarter + hair}
}

// ticksOf lists when a clock may make its jump within the run, but not many more than mostTicks.
func (p *plan) ticksOf(impulse *model.Impulse) (ticks []float64, every float64) {
	clock, lag := impulse.Clock, p.value(impulse.Lag)
	for _, at := range clock.At {
		ticks = append(ticks, p.value(at)+lag)
	}
	if every = p.value(clock.Every); every > 0 {
		origin := p.value(clock.From) + lag
		first := max(math.Floor((p.start-origin)/every), 0)
		for k := range mostTicks + 2 {
			ticks = append(ticks, origin+float64((first+float64(k))*every))
		}
	}
	return slices.DeleteFunc(ticks, func(t float64) bool { return !(t > p.start && t <= p.until+agenda.Rounding(t)) }), every
}

// value is that of an expression in the parameters, or 0 for none.
func (p *plan) value(n *expr.Node) float64 {
	if n == nil {
		return 0
	}
	return kernel.Evaluate([]*expr.Node{n}, 0, nil, p.Params)[0]
}
