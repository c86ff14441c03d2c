package sensitivity

import (
	"context"
	"fmt"
	"math"
	"slices"

	"saltus/core/internal/chance"
	"saltus/core/internal/influence"
	"saltus/core/internal/lab"
	"saltus/core/internal/measure"
)

// The limits on the runs of a request, and on the parameters and starts that they hold together.
const mostRuns, mostNumbers = 1_000_000, 20_000_000

// trendSlices is the length of a Trend.
const trendSlices = 10

// sampling is a design in the unit cube, with the measure at each point. That is NaN at a gap.
type sampling struct {
	question
	points [][]float64
	values []float64
}

func (q question) sample(ctx context.Context) (err error) {
	if err := q.settleRanges(); err != nil {
		return err
	}
	s := sampling{question: q}
	if s.points, err = q.design(); err != nil {
		return err
	}
	q.Stage(0.98)
	outcomes, err := q.evaluate(ctx, s.cases(s.points), q.Seed, q.Rtol)
	if err != nil {
		return err
	}
	for _, o := range outcomes {
		s.values = append(s.values, o.value)
	}
	s.values = influence.Tied(s.values, q.resolution())
	s.takeCensus(outcomes)
	if s.warnOfGaps(); q.result.Lacking == "" {
		if err := s.checkVariation(ctx); err != nil {
			return err
		}
	}
	if q.result.Method == PRCC {
		return s.correlate(ctx)
	}
	s.apportion()
	return nil
}

func (q question) design() ([][]float64, error) {
	samples, inputs := Samples.In(q.Options), len(q.varied)
	runs, fewest, design := samples, influence.FewestRanked(inputs), influence.LatinHypercube
	if q.result.Method == Sobol {
		runs, fewest, design = samples*(inputs+2), influence.Replicates, influence.SobolDesign
	}
	if samples < fewest {
		return nil, lab.BadInput("With %s to vary, %s needs at least %d samples.", lab.Plural(inputs, "name"), q.result.Method, fewest)
	}
	const advice = "Take fewer samples, or vary fewer names."
	if err := lab.Within(float64(runs), mostRuns, "runs", advice); err != nil {
		return nil, err
	}
	if err := lab.Within(float64(runs)*float64(len(q.Params)+len(q.Start)), mostNumbers, "numbers", advice); err != nil {
		return nil, err
	}
	if err := q.evaluator.Within(runs); err != nil {
		return nil, err
	}
	q.result.Census = &Census{Samples: samples, Seed: q.Seed, Runs: runs, Gaps: []Gap{}, Explained: lab.Number(math.NaN())}
	// No path has this number, so the design is independent of the model's own draws.
	return design(chance.NewStream(q.Seed, -1, chance.ForStart), samples, inputs), nil
}

func (s sampling) cases(points [][]float64) []measure.Case {
	cases, values := make([]measure.Case, len(points)), make([]float64, len(s.varied))
	for i, point := range points {
		for j, e := range s.varied {
			values[j] = float64((1-point[j])*e.From) + float64(point[j]*e.To)
		}
		cases[i] = s.varied.Case(s.Setting, values)
	}
	return cases
}

// independent leaves out the points of Sobol's design that are made from others.
func (s sampling) independent() (points [][]float64, values []float64) {
	if s.result.Method == Sobol {
		return influence.Independent(s.points, len(s.varied)), influence.Independent(s.values, len(s.varied))
	}
	return s.points, s.values
}

func (s sampling) takeCensus(outcomes []outcome) {
	c := s.result.Census
	c.countGaps(outcomes)
	s.passOnWarnings(outcomes)
	points, values := s.independent()
	for j, p := range s.result.Parameters {
		p.Trend = influence.Trend(points, values, j, trendSlices)
	}
	_, mean, deviation := influence.Standardized(values)
	sorted := slices.Sorted(slices.Values(influence.Present(values)))
	quantile := func(level float64) lab.Number {
		if len(sorted) == 0 {
			return lab.Number(math.NaN())
		}
		return lab.Number(sorted[int(level*float64(len(sorted)))])
	}
	c.Mean, c.Deviation, c.Low, c.Median, c.High = lab.Number(mean), lab.Number(deviation), quantile(0.05), quantile(0.5), quantile(0.95)
}

func bounds(e influence.Estimate) [2]lab.Number {
	return [2]lab.Number{lab.Number(e.Low), lab.Number(e.High)}
}

func (s sampling) unknown() []influence.Estimate {
	return slices.Repeat([]influence.Estimate{influence.Unknown()}, len(s.varied))
}

func (s sampling) correlate(ctx context.Context) (err error) {
	r := s.result
	c := influence.Correlations{Partial: s.unknown(), Turns: make([]bool, len(s.varied)), Explained: math.NaN()}
	if r.Lacking == "" {
		if c, err = influence.PRCC(ctx, s.points, s.values); err != nil {
			return err
		}
	}
	var turning []string
	for j, e := range c.Partial {
		p := &r.Parameters[j]
		if p.Correlation = (&Correlation{lab.Number(e.Value), bounds(e), c.Turns[j]}); p.Turns {
			p.Note, turning = "The response is not monotone.", append(turning, p.Name)
		}
	}
	if r.Explained = lab.Number(c.Explained); turning != nil {
		s.Warn(fmt.Sprintf("monotone: The response of %s to %s is not monotone: it both rises and falls, so a rank correlation understates it. "+
			"Use Sobol's indices, or a narrower range.", r.Of, listed(turning)))
	} else if c.Explained < 0.5 {
		s.Warn(fmt.Sprintf("monotone: Monotone trends explain only %.0f%% of the variation in the rank of %s, so a parameter with a small "+
			"coefficient may still matter. Use Sobol's indices.", 100*c.Explained, r.Of))
	}
	return nil
}

func (s sampling) apportion() {
	r, first, total := s.result, s.unknown(), s.unknown()
	if r.Lacking == "" {
		first, total = influence.Sobol(s.values, len(s.varied))
		s.warnOfTail()
	}
	r.Explained = 0
	for j := range r.Parameters {
		r.Parameters[j].Shares = &Shares{lab.Number(first[j].Value), bounds(first[j]), lab.Number(total[j].Value), bounds(total[j])}
		r.Explained = min(r.Explained+lab.Number(first[j].Value), 1)
	}
}

// warnOfTail speaks up where the variance rests on a few values, for the intervals are then too narrow as well.
func (s sampling) warnOfTail() {
	// A share of the variance that no one of some hundred values has, unless the tail is heavy.
	const tooMuch = 0.2
	_, values := s.independent()
	scores, _, _ := influence.Standardized(values)
	farthest := max(slices.Max(scores), -slices.Min(scores))
	if share := farthest * farthest / float64(len(influence.Present(values))); share > tooMuch {
		s.Warn(fmt.Sprintf("tail: One run gives %.0f%% of the variance of %s, so neither the indices nor their intervals are to be trusted. "+
			"Take the measure's logarithm, narrower ranges or more samples.", 100*share, s.result.Of))
	}
}
