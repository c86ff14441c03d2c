package measure

import (
	"context"
	"slices"
	"strings"

	"saltus/core/internal/attractor"
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/lab/fate"
	"saltus/core/internal/option"
	"saltus/core/internal/sweep"
	"saltus/core/internal/tabular"
)

// MaxListed limits the measures of one survey.
const MaxListed = 16

// Listed asks a survey for measures at each of its nodes.
var Listed = option.Of[[]string]{
	Name: "measures", Placeholder: "R0,peak.x", Help: "Also compute these measures, such as R0, period, least.x or final.x.",
}

// SurveyOptions lists those that a survey declares for it.
func SurveyOptions() []option.Any { return []option.Any{Listed, course.Until} }

// Value is a measure at one node.
type Value struct {
	Measure string `json:"measure"`
	// Value is NaN at a gap, and Gap is then the reason.
	Value lab.Number `json:"value"`
	Gap   string     `json:"gap,omitempty"`
	// Rough marks a value that is read from a motion which has not settled.
	Rough bool `json:"rough,omitempty"`
}

// Survey computes the Listed measures for a study that follows its own nodes into the long run. It is nil if there are none.
type Survey struct {
	batch     *Batch
	unsettled []bool
}

// NewSurvey begins one of so many nodes.
func NewSurvey(s *lab.Setting, nodes int, paramsOf func(node int) []float64) (*Survey, error) {
	texts := Listed.In(s.Options)
	if len(texts) == 0 {
		return nil, nil
	}
	if len(texts) > MaxListed {
		return nil, lab.BadInput("There are %d measures, but the limit is %d.", len(texts), MaxListed)
	}
	var measures []*Measure
	for _, text := range texts {
		m, err := parseListed(s, text)
		if err != nil {
			return nil, err
		}
		measures = append(measures, m)
	}
	e, err := New(s, measures)
	if err != nil {
		return nil, err
	}
	cases := make([]Case, nodes)
	for i := range cases {
		params := paramsOf(i)
		cases[i] = Case{Params: params, Start: s.StartAt(params)}
	}
	return &Survey{e.begin(cases), make([]bool, nodes)}, nil
}

// parseListed is Parse, but for what stored links rely on: alone, rate and lyapunov are the words whatever
// the model names, and a gain of what is no tally is only a gap.
func parseListed(s *lab.Setting, text string) (*Measure, error) {
	name, isGain := strings.CutPrefix(text, "gain.")
	if of := slices.Index(s.Names(), name); isGain && of >= 0 {
		return Word{Gain, of, text}.Measure(), nil
	}
	if k := Kind(text); k == Rate || k == Lyapunov {
		return Word{k, -1, text}.Measure(), nil
	}
	return Parse(s, text)
}

// Settled reads the long run at a node, over so many returns unless they form a cycle, from any goroutine. It
// is given what the study has measured already. As in a verdict, an undecided motion has its averages too.
func (v *Survey) Settled(ctx context.Context, node int, r *sweep.Result, returns int, e *fate.Exponent, s *fate.Statistics) {
	if v == nil {
		return
	}
	known := &settled{Result: r, exponent: e, rough: true}
	if s != nil && v.batch.long.extremes.Leasts == nil {
		known.statistics = func() *attractor.Statistics {
			return &attractor.Statistics{Rates: s.Rates, Mean: s.Mean, Peak: s.Peak, Gain: s.Gain}
		}
	}
	v.batch.read(ctx, node, known, returns)
	v.unsettled[node] = r.Regime == attractor.Unsettled
}

// Finish gives each node its values.
func (v *Survey) Finish(ctx context.Context, give func(node int, values []Value)) error {
	if v == nil {
		return nil
	}
	outcomes, err := v.batch.finish(ctx)
	for node, o := range outcomes {
		values := make([]Value, len(o.Values))
		for i, text := range Listed.In(v.batch.s.Options) {
			values[i] = Value{text, lab.Number(o.Values[i]), o.Gap(i), v.unsettled[node] && o.Gap(i) == "" && v.batch.measures[i].InLongRun()}
		}
		give(node, values)
	}
	return err
}

// Header names the columns that Cells fills.
func Header(given option.Values) []string {
	if texts := Listed.In(given); len(texts) > 0 {
		return slices.Concat(texts, []string{"why no value"})
	}
	return nil
}

// Cells has the values at a node, and then the reasons for any gaps.
func Cells(values []Value) (cells tabular.Row) {
	var reasons []string
	for _, v := range values {
		if cells = append(cells, v.Value); v.Gap != "" && !slices.Contains(reasons, v.Gap) {
			reasons = append(reasons, v.Gap)
		}
	}
	if cells == nil {
		return nil
	}
	return append(cells, strings.Join(reasons, "; "))
}
