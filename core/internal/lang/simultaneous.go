package lang

import (
	"slices"

	"saltus/core/internal/expr"
	"saltus/core/internal/lang/errcode"
	"saltus/core/internal/lang/syntax"
	"saltus/core/internal/model"
)

// warnOfSequences points out an impulse that reads what an earlier one on the same occasion has
// just changed. A paper means such jumps to happen together.
func (r *resolver) warnOfSequences(statements []syntax.Statement) {
	var lines []int
	for _, statement := range statements {
		if s, ok := statement.(*syntax.Impulse); ok {
			lines = append(lines, s.Line)
		}
	}
	for i, later := range r.model.Impulses[:len(lines)] {
		for j, earlier := range r.model.Impulses[:i] {
			if x := changedAndRead(earlier, later); x >= 0 && sameOccasion(earlier, later) {
				r.warn(errcode.Simultaneous, "The impulse on line %d reads %s after the one on line %d has changed it. "+
					"If the jumps happen together, write them in one impulse, with commas between.",
					lines[i], syntax.Shorten(r.model.Variables[x].Name), lines[j])
				break
			}
		}
	}
}

// changedAndRead returns a variable that earlier changes and later reads, or -1.
func changedAndRead(earlier, later model.Impulse) int {
	var reads []*expr.Node
	if later.Condition != nil {
		reads = append(reads, later.Condition)
	}
	// Two different conditions are most likely alternatives, of which only one fires.
	if earlier.Condition == nil || later.Condition == nil || earlier.Condition == later.Condition {
		for _, jump := range later.Jumps {
			if !keeps(jump) {
				reads = append(reads, jump.Value)
			}
		}
	}
	read := expr.Variables(reads...)
	for _, jump := range earlier.Jumps {
		if !keeps(jump) && read&(1<<jump.Variable) != 0 {
			return jump.Variable
		}
	}
	return -1
}

// keeps reports whether jump is x -> x.
func keeps(jump model.Jump) bool {
	return jump.Value.Op == expr.Var && jump.Value.Index == jump.Variable
}

// sameOccasion goes by what is written, since times that only happen to agree part when a slider moves.
func sameOccasion(a, b model.Impulse) bool {
	if a.Lag != b.Lag {
		return false
	}
	if s, t := a.Threshold, b.Threshold; s != nil && t != nil {
		either := s.Direction == model.Crosses || t.Direction == model.Crosses
		return s.Left == t.Left && s.Right == t.Right && (either || s.Direction == t.Direction) ||
			s.Left == t.Right && s.Right == t.Left && (either || s.Direction != t.Direction)
	}
	s, t := a.Clock, b.Clock
	if s == nil || t == nil || s.Every != t.Every {
		return false
	}
	if s.Every == nil {
		return slices.ContainsFunc(s.At, func(time *expr.Node) bool { return slices.Contains(t.At, time) })
	}
	return s.From == t.From || atMultiples(s) && atMultiples(t)
}

func atMultiples(c *model.Clock) bool { return c.From == nil || c.From == c.Every || c.From.Is(0) }
