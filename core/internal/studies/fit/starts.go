package fit

import (
	"math"

	"saltus/core/internal/chance"
	"saltus/core/internal/slope"
)

// dice are the random numbers of one search.
type dice struct {
	stream chance.Stream
	thrown uint64
}

func (d *dice) uniform() float64 {
	d.thrown++
	return d.stream.Uniform(d.thrown)
}

// between is even in the logarithm.
func (d *dice) between(low, high float64) float64 {
	return low * chance.Exp(d.uniform()*(chance.Log(high)-chance.Log(low)))
}

// near multiplies by a factor whose logarithm has the standard deviation spread.
func (d *dice) near(value, spread float64) float64 {
	return value * chance.Exp(spread*chance.Probit(d.uniform()))
}

// anywhere draws a start. Unknowns without bounds may be given in the wrong units, so some draws lie very far off,
// and most do if the search is lost, with no run yet that reaches the data.
func (p *problem) anywhere(d *dice, lost bool) []float64 {
	const narrow, wide, whenLost, decades = 0.2, 4, 5, 30
	x, spread, inRange := p.informed(), d.between(narrow, wide), d.uniform() < 0.4
	if lost {
		spread *= whenLost
	}
	for j, e := range p.unknowns {
		switch near := d.near(x[j], spread); {
		case x[j] != p.present[j] && d.uniform() < 0.8:
		case !inRange && near != 0 && p.allows(j, near):
			x[j] = near
		case e.From > leastLogged && e.To > decades*e.From:
			x[j] = min(d.between(e.From, e.To), e.To)
		default:
			x[j] = e.From + float64(d.uniform()*(e.To-e.From))
		}
	}
	return x
}

// around draws a start near the best estimates so far, to reach the minima beyond the nearest jumps of the misfit.
func (p *problem) around(best []float64, d *dice) []float64 {
	const narrow, wide = 0.005, 0.7
	x, spread := make([]float64, len(best)), d.between(narrow, wide)
	for j := range x {
		x[j] = min(max(d.near(best[j], spread), p.lower[j]), p.upper[j])
	}
	return x
}

func (p *problem) allows(j int, value float64) bool {
	return p.lower[j] <= value && value <= p.upper[j]
}

// informed returns the present values, with each observed start at its first observation.
func (p *problem) informed() []float64 {
	x := append([]float64{}, p.present...)
	for j, e := range p.unknowns {
		for _, d := range p.data {
			if series := p.table.Series[d.series]; e.Start && series.Index == e.Index && p.allows(j, series.Values[d.row]) {
				x[j] = series.Values[d.row]
				break
			}
		}
	}
	return x
}

// bestOf returns the one of several draws with the least misfit, or nil if none has any.
func (m *misfit) bestOf(draws int, draw func() []float64) (best []float64, err error) {
	const aliasing = 3
	tracer := m.plain.Get().(*slope.Tracer)
	defer m.plain.Put(tracer)
	least := math.Inf(1)
	for range draws {
		x := draw()
		residuals, err := m.residuals(tracer, x)
		if err != nil {
			return nil, err
		}
		// Sizes, and not squares, forgive a few samples on the wrong side of a jump.
		sum := 0.0
		for _, r := range residuals {
			sum += math.Abs(r)
		}
		// Impulses that outrun the samples can mimic slower ones.
		if residuals != nil && 2*len(m.latest.Events) > len(m.visits) {
			sum *= aliasing
		}
		if residuals != nil && sum < least {
			best, least = x, sum
		}
	}
	return best, nil
}
