package lang

import (
	"math"
	"strconv"
	"strings"

	"saltus/core/internal/lang/errcode"
	"saltus/core/internal/lang/syntax"
)

// settleRanges checks the ranges that parameters state, and chooses the others.
func (r *resolver) settleRanges() {
	for _, s := range r.declared {
		if s.kind != parameter {
			continue
		}
		switch p := &r.model.Parameters[s.index]; {
		case s.definition.Min == nil:
			p.Min, p.Max = sliderRange(p.Value)
		case p.Min >= p.Max:
			panic(r.emptyRange(s.definition.Min, s.definition.Max))
		}
	}
}

func (r *resolver) emptyRange(from, to syntax.Expr) *Error {
	return r.Errorf(errcode.FaultyRange, from.Where().Through(to.Where()), "this range is empty; put the smaller end first")
}

// sliderRange runs from 0 to the first of 1, 2, 5, 10… times a power of ten that is at least
// twice the value. It works in decimal, so that the end is exactly the round number.
func sliderRange(value float64) (low, high float64) {
	switch {
	case value == 0:
		return 0, 1
	case value < 0:
		_, high = sliderRange(-value)
		return -high, 0
	}
	_, exponent, _ := strings.Cut(strconv.FormatFloat(value, 'e', -1, 64), "e")
	for _, round := range []string{"2", "5", "10", "20"} {
		if end, err := strconv.ParseFloat(round+"e"+exponent, 64); err == nil && end >= 2*value {
			return 0, end
		}
	}
	return 0, math.MaxFloat64
}
