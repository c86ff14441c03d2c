package sensitivity

import (
	"math"
	"strconv"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/vary"
)

// settleRanges applies the spread to the names without a range, and lists those that are left in the result.
func (q *question) settleRanges() error {
	named := len(vary.Option.In(q.Options)) > 0
	spread, given := Spread.Given(q.Options)
	if !given && !named {
		spread = usualSpread
	}
	var kept vary.List
	var held []string
	for _, e := range q.varied {
		around := spread > 0 && !e.Typed
		if around {
			e.From, e.To = rangeAround(e, spread)
		}
		if !(e.From < e.To) {
			held = append(held, e.Name)
			continue
		}
		kept = append(kept, e)
		q.result.Parameters = append(q.result.Parameters, Parameter{Name: e.Name, Value: e.Value, Range: &Range{From: e.From, To: e.To, Around: around}})
	}
	if q.varied = kept; held == nil {
		return nil
	}
	advice := "To vary " + listed(held) + ", give a range such as " + held[0] + ":0..1."
	if named || kept == nil {
		return lab.BadInput("A percentage of 0 is no range. %s", advice)
	}
	q.Warn("zero: What is 0 is held there, since a percentage of 0 is no range. " + advice)
	return nil
}

// rangeAround keeps to a parameter's slider if the value does, since a share may not pass 1.
func rangeAround(e vary.Entry, percent float64) (from, to float64) {
	reach := math.Abs(e.Value) * percent / 100
	from, to = tidy(e.Value-reach), tidy(e.Value+reach)
	if !e.Start && e.From <= e.Value && e.Value <= e.To {
		return max(from, e.From), min(to, e.To)
	}
	return from, to
}

// tidy drops what rounding has left in the last digits.
func tidy(v float64) float64 {
	v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'g', 13, 64), 64)
	return v
}

func listed(words []string) string {
	last := len(words) - 1
	if last == 0 {
		return words[0]
	}
	return strings.Join(words[:last], ", ") + " and " + words[last]
}
