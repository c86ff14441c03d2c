package plot

import (
	"cmp"
	"math"
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/fate"
	"saltus/core/internal/plot/behaviour"
	"saltus/core/internal/plot/notation"
	"saltus/core/internal/plot/paths"
	"saltus/core/internal/studies/describe"
	"saltus/core/internal/studies/verdict"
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
	Color  string                `json:"color"`
	Values map[string]lab.Number `json:"values"`
}

func comparisonOf(all []Setting) *Comparison {
	c := &Comparison{Table: Table{Title: "Side by side", Head: notation.Words("Setting")}}
	for _, s := range all {
		side := Side{scene.Hex(s.Color), map[string]lab.Number{}}
		for name := range s.Model.Symbols {
			if value, ok := s.value(name); ok {
				side.Values[name] = lab.Number(value)
			}
		}
		c.Settings, c.Table.Head = append(c.Settings, side), append(c.Table.Head, s.Text)
	}
	t := &c.Table
	mixed := mixesModels(all)
	if mixed {
		addDifferences(t, all)
	}
	outcomes := notation.Words("Settles on")
	for _, s := range all {
		outcomes = append(outcomes, s.outcome())
	}
	t.Add(outcomes...)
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
func addDifferences(t *Table, all []Setting) {
	own, some := notation.Words("Only in this model"), false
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
				if theirs, has := other.value(name); has && other.Model.Identity != s.Model.Identity {
					common, differs = true, differs || theirs != value
				}
			}
			if !common {
				alone, some = append(alone, s.equation(name, value)), true
			} else if differs && !slices.Contains(listed, name) {
				listed = append(listed, name)
				t.Add(valueRow(all, s.valueSymbol(name), name)...)
			}
		}
		if alone == nil {
			alone = notation.Words("–")
		}
		own = append(own, notation.Joined(alone))
	}
	if some {
		t.Add(own...)
	}
}

func valueRow(all []Setting, symbol scene.Text, name string) []scene.Text {
	cells := []scene.Text{symbol}
	for _, s := range all {
		value, known := s.value(name)
		if !known {
			value = math.NaN()
		}
		cells = append(cells, notation.Number(value, 6))
	}
	return cells
}

// verdict returns nil while there is none, and if the run stopped early.
func (s Setting) verdict() *verdict.Result {
	if s.Err != nil || s.own.Status != "ok" {
		return nil
	}
	return Held[*verdict.Result](s.Job, verdict.Name)
}

func (s Setting) outcome() scene.Text {
	verdict := s.verdict()
	switch {
	case s.Err != nil:
		return scene.Plain(s.Err.Error())
	case s.own.Status != "ok":
		return scene.Plain(s.own.Message)
	case verdict == nil:
		return scene.Plain("…")
	case verdict.Regime == "none" || verdict.Ensemble != nil:
		return s.Model.Prose(verdict.Sentence)
	}
	b := fate.Behaviour{Regime: verdict.Regime, Order: verdict.Order}
	b.Silent = len(s.Model.Own()) > 0 && verdict.Statistics != nil && verdict.Statistics.ImpulseRate == 0
	for _, decline := range verdict.Dying {
		b.Extinct = append(b.Extinct, decline.Name)
	}
	if b.Regime == "chaotic" {
		b.Regime = "chaos"
	}
	return s.Model.Prose(s.Model.Say(behaviour.Words(b, "")))
}

// addFigures adds a row of numbers, unless no setting has one.
func addFigures(t *Table, all []Setting, name scene.Text, figure func(Setting) float64) {
	cells, some := []scene.Text{name}, false
	for _, s := range all {
		value := figure(s)
		cells, some = append(cells, notation.Number(value, 4)), some || !math.IsNaN(value)
	}
	if some {
		t.Add(cells...)
	}
}

// longRun makes a figure of one that needs statistics.
func longRun(figure func(Setting, *verdict.Result) float64) func(Setting) float64 {
	return func(s Setting) float64 {
		if verdict := s.verdict(); verdict != nil && verdict.Statistics != nil {
			return figure(s, verdict)
		}
		return math.NaN()
	}
}

func addRates(t *Table, all []Setting) {
	if !slices.ContainsFunc(all, func(s Setting) bool { return len(s.Model.Impulses) > 0 }) {
		return
	}
	rate := longRun(func(_ Setting, v *verdict.Result) float64 { return float64(v.Statistics.ImpulseRate) })
	addFigures(t, all, scene.Plain("Impulses per unit time"), rate)
	nameOf := func(impulse describe.ImpulseInfo) string { return cmp.Or(impulse.Label, impulse.Text) }
	var listed []string
	for _, s := range all {
		for _, impulse := range s.Model.Impulses {
			name := nameOf(impulse)
			if len(s.Model.Impulses) == 1 || slices.Contains(listed, name) {
				continue
			}
			listed = append(listed, name)
			addFigures(t, all, s.Model.Prose("\u2003"+name), longRun(func(s Setting, v *verdict.Result) float64 {
				sum, has := 0.0, false
				for i, impulse := range s.Model.Impulses {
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
	addFigures(t, all, scene.Plain("Mean time between impulses"), func(s Setting) float64 { return 1 / rate(s) })
}

func addLevels(t *Table, all []Setting) {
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
			add := func(what string, figure func(Setting) float64) {
				addFigures(t, all, slices.Concat(s.Model.Named(name), scene.Plain(": "+what)), figure)
			}
			entry := func(list func(*fate.Statistics) lab.Numbers) func(Setting) float64 {
				return longRun(func(_ Setting, v *verdict.Result) float64 {
					if i := slices.Index(v.Names, name); i >= 0 {
						return list(v.Statistics)[i]
					}
					return math.NaN()
				})
			}
			add("peak of the run", func(s Setting) float64 { return paths.Peak(s.own, name) })
			add("long-run peak", entry(func(s *fate.Statistics) lab.Numbers { return s.Peak }))
			add("mean", entry(func(s *fate.Statistics) lab.Numbers { return s.Mean }))
			add("gain per unit time", entry(func(s *fate.Statistics) lab.Numbers { return s.Gain }))
		}
	}
}
