package fate

import (
	"context"
	"slices"

	"saltus/core/internal/attractor"
	"saltus/core/internal/lab"
	"saltus/core/internal/option"
	"saltus/core/internal/sweep"
	"saltus/core/internal/tabular"
)

// What can be measured on each of many trajectories.
const (
	WithExponent   = "lyapunov"
	WithStatistics = "statistics"
)

// Measure asks for some of that.
var Measure = option.Of[[]string]{
	Name: "measure", Placeholder: "lyapunov,statistics", Choices: []string{WithExponent, WithStatistics},
	Help: "Also compute the largest Lyapunov exponent, or the impulse rate, means and peaks, as verdict does.",
}

func asks(given option.Values, measure string) bool {
	return slices.Contains(Measure.In(given), measure)
}

// Statistics describes an attractor as a manager sees it.
type Statistics struct {
	// ImpulseRate counts the impulses that jump, per unit time. Rates has each declared impulse's own.
	ImpulseRate lab.Number  `json:"impulseRate"`
	Rates       lab.Numbers `json:"rates"`
	// Mean over time and Peak follow the result's Names. A tally, such as a running cost, has
	// neither, but a Gain per unit time; nothing else has that.
	Mean lab.Numbers `json:"mean"`
	Peak lab.Numbers `json:"peak"`
	Gain lab.Numbers `json:"gain"`
}

// StatisticsOf measures over so many returns, or over the cycle. It is nil where there is nothing to measure.
func StatisticsOf(s *lab.Setting, r *sweep.Result, returns int) *Statistics {
	measured := r.Measure(returns, nil)
	if measured == nil {
		return nil
	}
	return &Statistics{
		ImpulseRate: lab.Number(ImpulseRate(s, measured)), Rates: measured.Rates, Mean: measured.Mean, Peak: measured.Peak, Gain: measured.Gain,
	}
}

// ImpulseRate counts the impulses that jump, per unit time.
func ImpulseRate(s *lab.Setting, measured *attractor.Statistics) (sum float64) {
	for i, rate := range measured.Rates {
		if len(s.Model.Impulses[i].Jumps) > 0 && i != s.Model.Generation() {
			sum += rate
		}
	}
	return sum
}

// MeasuredNames returns the names of the statistics, if the request asks for those.
func MeasuredNames(s *lab.Setting) []string {
	if asks(s.Options, WithStatistics) {
		return s.Names()
	}
	return nil
}

// MeasuredNumbers counts those in the statistics of so many trajectories.
func MeasuredNumbers(s *lab.Setting, count int, names []string) float64 {
	if names == nil {
		return 0
	}
	return float64(count) * float64(3*len(names)+len(s.Model.Impulses))
}

// Measured returns what the request asks to know of a trajectory's attractor.
func Measured(ctx context.Context, s *lab.Setting, r *sweep.Result, returns int) (exponent *Exponent, statistics *Statistics) {
	if asks(s.Options, WithExponent) {
		exponent = CheckedExponent(ctx, r, returns, false)
	}
	if asks(s.Options, WithStatistics) {
		statistics = StatisticsOf(s, r, returns)
	}
	return exponent, statistics
}

// MeasuredHeader names the columns that MeasuredCells fills, given the names of a result's statistics.
func MeasuredHeader(given option.Values, names []string) (header []string) {
	if asks(given, WithExponent) {
		header = []string{"exponent per time", "exponent per return"}
	}
	if names != nil {
		header = slices.Concat(header, []string{"impulse rate"}, tabular.Suffixed(names, " mean"), tabular.Suffixed(names, " peak"), tabular.Suffixed(names, " gain"))
	}
	return header
}

// MeasuredCells has what was measured on one trajectory, for a table.
func MeasuredCells(given option.Values, names []string, e *Exponent, s *Statistics) (cells tabular.Row) {
	if e != nil {
		cells = tabular.Row{e.PerTime, e.PerReturn}
	} else if asks(given, WithExponent) {
		cells = tabular.Blanks(2)
	}
	if s != nil {
		cells = append(cells, s.ImpulseRate, s.Mean, s.Peak, s.Gain)
	} else if names != nil {
		cells = append(cells, tabular.Blanks(1+3*len(names))...)
	}
	return cells
}
