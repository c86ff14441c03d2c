package fit

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"saltus/core/internal/chance"
	"saltus/core/internal/expr"
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/vary"
	"saltus/core/internal/model"
	"saltus/core/internal/observed"
	"saltus/core/internal/slope"
)

// problem is what all searches share.
type problem struct {
	*lab.Setting
	table    *observed.Table
	unknowns vary.List
	// data are in the order of time. times has each of theirs once.
	data  []datum
	times []float64
	log   bool
	// jumps is set if the model has impulses that act.
	jumps bool
	notes []string

	// present has the unknowns' values in the setting, moved within their bounds.
	present, lower, upper, sizes []float64
	// mostSteps bounds a run. It is 0 until the first search has shown what is usual.
	mostSteps int

	// cases guards vary's Case. The pools hold tracers with slopes and without.
	cases         sync.Mutex
	sloped, plain sync.Pool
}

// datum is one observed value.
type datum struct {
	// series and row place it in the table, and time among the problem's times.
	series, row, time int
	// value is on the fit's scale, and factor is the root of its weight.
	value, factor float64
}

func problemOf(s *lab.Setting) (p *problem, err error) {
	p = &problem{Setting: s, log: Scale.In(s.Options) == Log}
	if p.unknowns, err = vary.In(s); err != nil {
		return nil, err
	}
	if p.table, err = observed.Read(s); err != nil {
		return nil, err
	}
	p.notes = slices.Clone(p.table.Notes)
	if err := p.gather(); err != nil {
		return nil, err
	}
	if len(p.unknowns) == 0 {
		if p.unknowns, err = vary.Parse(s, strings.Join(p.usualUnknowns(), ",")); err != nil {
			return nil, err
		}
	}
	if err := cmp.Or(
		lab.Within(float64(len(p.unknowns)), MaxEstimates, "estimates", "Vary fewer."),
		lab.Within(float64(len(p.data)), MaxValues, "observed values", "Thin the table, or match fewer columns."),
	); err != nil {
		return nil, err
	}
	if len(p.unknowns) == 0 {
		return nil, lab.BadInput("The model has no parameter to estimate. Name a start value in vary, such as %s(0).", s.Variables[0])
	}
	p.jumps = slices.ContainsFunc(s.Model.Impulses, func(i model.Impulse) bool { return i.Acts() && !i.Generation })
	p.bound()
	return p, nil
}

// gather lists the data.
func (p *problem) gather() error {
	weigh, unusable := Weigh.In(p.Options), 0
	for row, t := range p.table.Times {
		for k, series := range p.table.Series {
			d := datum{series: k, row: row, value: series.Values[row], factor: 1}
			if weigh == ByTable && series.Weights != nil {
				d.factor = math.Sqrt(series.Weights[row])
			}
			switch {
			case math.IsNaN(d.value) || d.factor == 0:
				continue
			case p.log && d.value < leastLogged:
				unusable++
				continue
			case p.log && weigh == ByTable && series.Deviations != nil:
				// A logarithm's standard deviation is the relative one.
				d.factor *= d.value
			}
			if n := len(p.times); n == 0 || p.times[n-1] != t {
				p.times = append(p.times, t)
			}
			d.time, d.value = len(p.times)-1, p.scaled(d.value)
			p.data = append(p.data, d)
		}
	}
	if len(p.data) == 0 {
		return lab.BadInput("No value is left to fit: each has the weight 0, or is not positive on a logarithmic scale.")
	}
	if unusable > 0 {
		p.Warn(fmt.Sprintf("data: The fit leaves out %s of 0 or less, for want of a logarithm.", lab.Plural(unusable, "value")))
	}
	return p.weigh(weigh)
}

// leastLogged is the least number that chance.Log takes.
const leastLogged = 0x1p-1022

// scaled puts a value on the fit's scale. It is NaN if it has no place there.
func (p *problem) scaled(value float64) float64 {
	switch {
	case lab.NotFinite(value) || p.log && value < leastLogged:
		return math.NaN()
	case p.log:
		return chance.Log(value)
	}
	return value
}

func (p *problem) weigh(choice string) error {
	lacks := func(s observed.Series) bool { return s.Weights == nil }
	switch i := slices.IndexFunc(p.table.Series, lacks); {
	case choice == ByTable && i >= 0:
		return lab.BadInput("The table has no weights for %s. Add a column sd(%[1]s) or weight(%[1]s), or match one.", p.table.Series[i].Name)
	case choice != ByTable && slices.ContainsFunc(p.table.Series, func(s observed.Series) bool { return !lacks(s) }):
		p.notes = append(p.notes, "The table's weights are not used. To use them, weigh by the table.")
	}
	if choice != BySeries || p.log {
		return nil
	}
	squares, counts := make([]float64, len(p.table.Series)), make([]float64, len(p.table.Series))
	for _, d := range p.data {
		squares[d.series] += float64(d.value * d.value)
		counts[d.series]++
	}
	for i, d := range p.data {
		p.data[i].factor = 1 / math.Sqrt(cmp.Or(squares[d.series]/counts[d.series], 1))
	}
	return nil
}

// usualUnknowns names the first parameters, and the observed starts that are plain numbers other than 0, as far
// as there are two values for each.
func (p *problem) usualUnknowns() []string {
	const mostParameters = 8
	names := p.Model.Defaults.Controls
	if len(names) == 0 {
		names = p.ParameterNames()
	}
	names = slices.Clone(names[:min(len(names), mostParameters)])
	for _, series := range p.table.Series {
		if i := series.Index; i < p.Model.Declared() && p.Start[i] != 0 && expr.Leaves(expr.Param, p.Model.Variables[i].Start) == nil {
			names = append(names, series.Name+"(0)")
		}
	}
	return names[:min(len(names), max(len(p.data)/2, 1), MaxEstimates)]
}

func (p *problem) bound() {
	// An estimate may come this near to 0, as a share of its first value, before its steps stop shrinking with it.
	const near = 0.1
	var by []slope.By
	for _, e := range p.unknowns {
		lower, upper, value := math.Inf(-1), math.Inf(1), e.Value
		if e.Typed {
			if lower, upper = e.From, e.To; value < lower || value > upper {
				value = lower/2 + upper/2
			}
		}
		p.present, p.lower, p.upper = append(p.present, value), append(p.lower, lower), append(p.upper, upper)
		p.sizes, by = append(p.sizes, cmp.Or(near*math.Abs(value), e.To-e.From)), append(by, slope.By{Start: e.Start, Index: e.Index})
	}
	p.sloped.New = func() any { return slope.NewTracer(p.Setting, by) }
	p.plain.New = func() any { return slope.NewTracer(p.Setting, nil) }
}

func (p *problem) caseOf(x []float64, rtol float64) slope.Case {
	p.cases.Lock()
	defer p.cases.Unlock()
	c := p.unknowns.Case(p.Setting, x)
	return slope.Case{Params: c.Params, Start: c.Start, Rtol: rtol}
}

// named pairs values with the unknowns' names.
func (p *problem) named(values []float64) map[string]lab.Number {
	named := map[string]lab.Number{}
	for j, e := range p.unknowns {
		named[e.Name] = lab.Number(values[j])
	}
	return named
}
