// Package measure asks surveys for the measures that a view shows, and puts them and their gaps in words.
package measure

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/fate"
	evaluator "saltus/core/internal/measure"
	"saltus/core/internal/option"
	"saltus/core/internal/plot/notation"
	"saltus/core/internal/studies/describe"
	"saltus/internal/scene"
)

// Exponent is the key of the largest Lyapunov exponent.
const Exponent = "lyapunov"

// Kind is a kind of key, as a menu lists it.
type Kind struct {
	Key     string `json:"key"`
	Caption string `json:"caption"`
	// OfName says that a dot and a variable or quantity follow the key.
	OfName bool `json:"ofName"`
	// Asks is what a survey must measure for it.
	Asks string `json:"asks"`
}

// Kinds lists those whose numbers a survey also lists among its statistics.
func Kinds() []Kind {
	return []Kind{
		{Exponent, "Lyapunov exponent", false, fate.WithExponent},
		{"rate", "impulse rate", false, fate.WithStatistics},
		{"mean", "mean of", true, fate.WithStatistics},
		{"peak", "peak of", true, fate.WithStatistics},
		{"gain", "gain of", true, fate.WithStatistics},
	}
}

// Asking returns a survey's request with some measures.
func Asking(r lab.Request, keys []string) lab.Request {
	var needed []string
	for _, key := range keys {
		head, _, _ := strings.Cut(key, ".")
		for _, kind := range Kinds() {
			if kind.Key == head && !slices.Contains(needed, kind.Asks) {
				needed = append(needed, kind.Asks)
			}
		}
	}
	if r.Options = r.Options.Without(fate.Measure, evaluator.Listed); len(keys) == 0 {
		return r
	}
	return r.With(fate.Measure.Is(needed), evaluator.Listed.Is(keys))
}

// Asked lists the measures that a request has, or else those that stand for what it measures.
func Asked(r lab.Request) []string {
	if keys := evaluator.Listed.In(r.Options); len(keys) > 0 {
		return keys
	}
	return Usual(fate.Measure.In(r.Options))
}

// OverRun reports whether some measures may depend on when the run ends.
func OverRun(keys []string) bool {
	all := strings.Join(keys, " ")
	return slices.ContainsFunc(evaluator.Kinds(), func(k evaluator.Kind) bool { return k.OverRun() && strings.Contains(all, string(k)) })
}

// Implied lists the options that Asking decides.
func Implied() []option.Any { return []option.Any{fate.Measure, evaluator.Listed} }

// Level reads a contour, such as "1" or "R0 = 1". The key is empty for the first.
func Level(contour string) (key string, level float64, err error) {
	i := strings.LastIndex(contour, "=")
	if level, err = lab.ParseNumber(contour[i+1:]); err != nil {
		return "", 0, lab.BadInput("A contour is a number, or a measure and a number as in R0=1, but %v.", err)
	}
	return strings.Trim(contour[:max(i, 0)], "= "), level, nil
}

// Usual returns the key that stands for each thing that a survey has measured.
func Usual(measured []string) (keys []string) {
	for _, name := range measured {
		keys = append(keys, strings.Replace(name, "statistics", "rate", 1))
	}
	return keys
}

// Title names a measure on an axis.
func Title(m *notation.Model, key string) scene.Text {
	named := func(name string) func(describe.Symbol) bool {
		return func(q describe.Symbol) bool { return q.Name == name }
	}
	kind, name, _ := strings.Cut(key, ".")
	words := map[string]string{"mean": "mean of ", "peak": "peak of ", "least": "least of ", "gain": "gain of ", "final": "final ", "highest": "highest "}[kind]
	switch {
	case key == Exponent:
		return scene.Plain("largest Lyapunov exponent, per unit time")
	case key == "rate":
		return scene.Plain("impulses per unit time")
	case words == "" || !slices.Contains(m.Variables, name) && !slices.ContainsFunc(m.Quantities, named(name)):
		return m.Formula(key)
	case kind == "gain":
		return slices.Concat(scene.Plain(words), m.Named(name), scene.Plain(", per unit time"))
	}
	return slices.Concat(scene.Plain(words), m.Named(name))
}

// In returns a measure among those of a node. It is NaN, without a reason, if that was not asked for it.
func In(values []evaluator.Value, key string) (value float64, gap string) {
	for _, v := range values {
		if v.Measure == key {
			return float64(v.Value), v.Gap
		}
	}
	return math.NaN(), ""
}

// Told sets a measure at a node, or the reason why it has no value.
func Told(values []evaluator.Value, key string) scene.Text {
	value, gap := In(values, key)
	if gap != "" {
		return scene.Plain("no value, since " + gap)
	}
	if Rough(values, key) {
		return slices.Concat(scene.Plain("roughly "), notation.Number(value, 4))
	}
	return notation.Number(value, 4)
}

// Rough reports whether a measure at a node is read from a motion that has not settled.
func Rough(values []evaluator.Value, key string) bool {
	return slices.ContainsFunc(values, func(v evaluator.Value) bool { return v.Measure == key && v.Rough })
}

// RoughNotes warns of so many such nodes among all, if there is one.
func RoughNotes(title scene.Text, rough, nodes int, noun string) []scene.Text {
	if rough == 0 {
		return nil
	}
	return []scene.Text{slices.Concat(scene.Plain("Rough values of "), title, scene.Plain(": in "+notation.Percent(float64(rough)/float64(nodes))+
		" of the "+noun+" the motion has not settled, so its long run may differ. A longer transient may decide it."))}
}

// Gaps counts the nodes at which a measure has no value, by reason.
type Gaps map[string]int

// Notes has a sentence on the commonest reasons among so many nodes, if there is a gap.
func (g Gaps) Notes(title scene.Text, nodes int, noun string) []scene.Text {
	const most = 3
	var parts []string
	for _, reason := range slices.SortedFunc(maps.Keys(g), func(a, b string) int { return cmp.Or(g[b]-g[a], cmp.Compare(a, b)) }) {
		if reason != "" && len(parts) < most {
			parts = append(parts, "in "+notation.Percent(float64(g[reason])/float64(nodes))+" of the "+noun+" "+reason)
		}
	}
	if parts == nil {
		return nil
	}
	return []scene.Text{slices.Concat(scene.Plain("Gaps in "), title, scene.Plain(": "+strings.Join(parts, "; ")+"."))}
}
