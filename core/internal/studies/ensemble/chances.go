package ensemble

import (
	"fmt"
	"slices"

	"saltus/core/internal/lab"
)

func (c census) chances() []Chance {
	list := []Chance{}
	for k, l := range c.levels {
		finals := c.finals(l.variable)
		// What goes below zero is no population.
		if !l.set && slices.ContainsFunc(finals, func(v float64) bool { return v < 0 }) {
			continue
		}
		counted := c.Model.Variables[l.variable].Rate == nil && !slices.ContainsFunc(finals, func(v float64) bool { return !whole(v) })
		if !l.set && l.side < 0 && counted && l.value < 1 {
			l.value = 0
		}
		name, value, until := c.Variables[l.variable], lab.Digits(l.value, 6), lab.Digits(c.until, 6)
		ever := func(end []float64) float64 { return c.reachedIn(end)[k] }
		guarded := c.Ends[:min(c.guarded, len(c.Ends))]
		if l.side > 0 {
			list = append(list, c.chance(Outbreak, l, guarded, ever, fmt.Sprintf("%s is at or above %s at some time up to t = %s", name, value, until)))
			continue
		}
		atEnd := func(end []float64) float64 {
			if !failed(end) && l.gap(c.valuesIn(end)[l.variable]) <= 0 && (!l.set || ever(end) == 1) {
				return 1
			}
			return 0
		}
		list = append(list,
			c.chance(Extinction, l, c.Ends, atEnd, fmt.Sprintf("%s is at or below %s at the end, t = %s", name, value, until)),
			c.chance(QuasiExtinction, l, guarded, ever, fmt.Sprintf("%s is at or below %s at some time up to t = %s", name, value, until)))
	}
	return list
}

// chance averages that of an event in each of some paths.
func (c census) chance(event string, l level, ends [][]float64, in func(end []float64) float64, definition string) Chance {
	each, undecided, n := make([]float64, len(ends)), 0, float64(len(ends))
	sum := 0.0
	for i, end := range ends {
		if each[i] = in(end); failed(end) && each[i] < 1 {
			each[i], undecided = 0, undecided+1
		}
		sum += each[i]
	}
	low, _ := wilson(sum/n, n)
	_, high := wilson(min((sum+float64(undecided))/n, 1), n)
	return Chance{
		Event: event, Name: c.Variables[l.variable], Level: l.value, Set: l.set, Definition: definition,
		Chance: sum / n, Error: lab.Number(momentsOf(each).meanError), Low: low, High: high, Paths: len(ends), Undecided: undecided,
	}
}
