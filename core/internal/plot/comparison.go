package plot

import (
	"cmp"
	"math"
	"slices"

	"saltus/core/study"
	"saltus/internal/scene"
)

// Comparison sets the page's setting and the compared ones side by side.
type Comparison struct {
	// Table has a column for each setting, after that of the rows' names.
	Table Table `json:"table"`
	// Settings follow those columns.
	Settings []Side `json:"settings"`
}

// Side is one setting's colour, and its values of all parameters and starts.
type Side struct {
	Color  string                  `json:"color"`
	Values map[string]study.Number `json:"values"`
}

func comparisonOf(all []setting) *Comparison {
	c := &Comparison{Table: Table{Title: "Side by side", Head: words("Setting")}}
	for _, s := range all {
		side := Side{scene.Hex(s.Color), map[string]study.Number{}}
		for name := range s.model.symbols {
			if value, ok := s.value(name); ok {
				side.Values[name] = study.Number(value)
			}
		}
		c.Settings, c.Table.Head = append(c.Settings, side), append(c.Table.Head, s.Text)
	}
	t := &c.Table
	mixed := mixesModels(all)
	if mixed {
		addDifferences(t, all)
	}
	outcomes := words("Settles on")
	for _, s := range all {
		outcomes = append(outcomes, s.outcome())
	}
	t.add(outcomes...)
	addRates(t, all)
	addLevels(t, all)
	t.Note = scene.Plain("All are for the first start. A peak of the run includes the transient; the other figures are those of the long run.")
	if mixed {
		t.Note = slices.Concat(scene.Plain("Parameters and starts that are not listed are the same. "), t.Note)
	}
	return c
}

// addDifferences adds a row for each value on which the settings disagree, and one for the values
// that no other model has. The headings name only what differs within one model.
func addDifferences(t *Table, all []setting) {
	own, some := words("Only in this model"), false
	var listed []string
	for _, s := range all {
		var alone []scene.Text
		for _, name := range s.valueNames() {
			value, known := s.value(name)
			if !known {
				continue
			}
			common, differs := false, false
			for _, other := range all {
				if theirs, has := other.value(name); has && other.model.identity != s.model.identity {
					common, differs = true, differs || theirs != value
				}
			}
			if !common {
				alone, some = append(alone, s.equation(name, value)), true
			} else if differs && !slices.Contains(listed, name) {
				listed = append(listed, name)
				t.add(valueRow(all, s.valueSymbol(name), name)...)
			}
		}
		if alone == nil {
			alone = words("–")
		}
		own = append(own, joined(alone))
	}
	if some {
		t.add(own...)
	}
}

func valueRow(all []setting, symbol scene.Text, name string) []scene.Text {
	cells := []scene.Text{symbol}
	for _, s := range all {
		value, known := s.value(name)
		if !known {
			value = math.NaN()
		}
		cells = append(cells, number(value, 6))
	}
	return cells
}

// verdict returns nil while there is none, and if the run stopped early.
func (s setting) verdict() *study.Verdict {
	if s.err != nil || s.own.Status != "ok" {
		return nil
	}
	return held[*study.Verdict](s.plotter, s.Spec, "verdict")
}

func (s setting) outcome() scene.Text {
	verdict := s.verdict()
	switch {
	case s.err != nil:
		return scene.Plain(s.err.Error())
	case s.own.Status != "ok":
		return scene.Plain(s.own.Message)
	case verdict == nil:
		return scene.Plain("…")
	case verdict.Regime == "none":
		return s.model.prose(verdict.Sentence)
	}
	b := study.Behaviour{Regime: verdict.Regime, Order: verdict.Order}
	b.Silent = len(s.model.Impulses) > 0 && verdict.Statistics != nil && verdict.Statistics.ImpulseRate == 0
	for _, decline := range verdict.Dying {
		b.Extinct = append(b.Extinct, decline.Name)
	}
	if b.Regime == "chaotic" {
		b.Regime = "chaos"
	}
	return s.model.prose(behaviour(b, ""))
}

// addFigures adds a row of numbers, unless no setting has one.
func addFigures(t *Table, all []setting, name scene.Text, figure func(setting) float64) {
	cells, some := []scene.Text{name}, false
	for _, s := range all {
		value := figure(s)
		cells, some = append(cells, number(value, 4)), some || !math.IsNaN(value)
	}
	if some {
		t.add(cells...)
	}
}

// longRun makes a figure of one that needs statistics.
func longRun(figure func(setting, *study.Verdict) float64) func(setting) float64 {
	return func(s setting) float64 {
		if verdict := s.verdict(); verdict != nil && verdict.Statistics != nil {
			return figure(s, verdict)
		}
		return math.NaN()
	}
}

func addRates(t *Table, all []setting) {
	if !slices.ContainsFunc(all, func(s setting) bool { return len(s.model.Impulses) > 0 }) {
		return
	}
	rate := longRun(func(_ setting, v *study.Verdict) float64 { return float64(v.Statistics.ImpulseRate) })
	addFigures(t, all, scene.Plain("Impulses per unit time"), rate)
	nameOf := func(impulse study.ImpulseInfo) string { return cmp.Or(impulse.Label, impulse.Text) }
	var listed []string
	for _, s := range all {
		for _, impulse := range s.model.Impulses {
			name := nameOf(impulse)
			if len(s.model.Impulses) == 1 || slices.Contains(listed, name) {
				continue
			}
			listed = append(listed, name)
			addFigures(t, all, s.model.prose("\u2003"+name), longRun(func(s setting, v *study.Verdict) float64 {
				sum, has := 0.0, false
				for i, impulse := range s.model.Impulses {
					if nameOf(impulse) == name {
						sum, has = sum+v.Statistics.Rates[i], true
					}
				}
				if !has {
					return math.NaN()
				}
				return sum
			}))
		}
	}
	addFigures(t, all, scene.Plain("Mean time between impulses"), func(s setting) float64 { return 1 / rate(s) })
}

func addLevels(t *Table, all []setting) {
	var listed []string
	for _, s := range all {
		if s.own == nil {
			continue
		}
		for _, name := range s.own.Path.Names {
			if slices.Contains(listed, name) {
				continue
			}
			listed = append(listed, name)
			add := func(what string, figure func(setting) float64) {
				addFigures(t, all, slices.Concat(s.model.named(name), scene.Plain(": "+what)), figure)
			}
			entry := func(list func(*study.Statistics) study.Numbers) func(setting) float64 {
				return longRun(func(_ setting, v *study.Verdict) float64 {
					if i := slices.Index(v.Names, name); i >= 0 {
						return list(v.Statistics)[i]
					}
					return math.NaN()
				})
			}
			add("peak of the run", func(s setting) float64 { return peak(s.own, name) })
			add("long-run peak", entry(func(s *study.Statistics) study.Numbers { return s.Peak }))
			add("mean", entry(func(s *study.Statistics) study.Numbers { return s.Mean }))
			add("gain per unit time", entry(func(s *study.Statistics) study.Numbers { return s.Gain }))
		}
	}
}

// peak returns the largest value along a run. A maximum between samples is that of the parabola
// through the nearest three.
func peak(run *study.Run, name string) float64 {
	if run == nil || len(samples(run.Path, name)) == 0 {
		return math.NaN()
	}
	t, v := run.Path.T, samples(run.Path, name)
	top := slices.Max(v)
	for _, part := range stretches(run.Path) {
		for i := part.first + 1; i < part.end-1; i++ {
			before, after := t[i]-t[i-1], t[i+1]-t[i]
			if rise, fall := (v[i]-v[i-1])/before, (v[i+1]-v[i])/after; before > 0 && after > 0 && rise > 0 && fall < 0 {
				bend := (fall - rise) / (before + after)
				slope := rise + bend*before
				top = max(top, v[i]-slope*slope/(4*bend))
			}
		}
	}
	return top
}
