// Package measure reads one number from the long run of a trajectory, by a key: "lyapunov", "rate", or
// "mean.", "peak." or "gain." and a name.
package measure

import (
	"math"
	"slices"
	"strings"

	"saltus/core/internal/lab/fate"
	"saltus/core/internal/plot/notation"
	"saltus/core/internal/studies/describe"
	"saltus/internal/scene"
)

// Exponent is the key of the largest Lyapunov exponent. All others are read from the statistics.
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

// Kinds lists those that Of reads.
func Kinds() []Kind {
	return []Kind{
		{Exponent, "Lyapunov exponent", false, fate.WithExponent},
		{"rate", "impulse rate", false, fate.WithStatistics},
		{"mean", "mean of", true, fate.WithStatistics},
		{"peak", "peak of", true, fate.WithStatistics},
		{"gain", "gain of", true, fate.WithStatistics},
	}
}

// Reader reads a measure from what is known of one trajectory, either part of which may be nil.
// It gives NaN where there is no value.
type Reader func(*fate.Exponent, *fate.Statistics) float64

// Needed returns what a survey must be asked to measure for some keys.
func Needed(keys []string) (list []string) {
	for _, key := range keys {
		if key != Exponent {
			key = "statistics"
		}
		if !slices.Contains(list, key) {
			list = append(list, key)
		}
	}
	return list
}

// Usual returns the key that stands for each thing that a survey has measured.
func Usual(measured []string) (keys []string) {
	for _, name := range measured {
		keys = append(keys, strings.Replace(name, "statistics", "rate", 1))
	}
	return keys
}

// Of returns the title of a key, and how it is read. Both are nil if there is no such key.
func Of(m *notation.Model, key string) (scene.Text, Reader) {
	statistic := func(read func(*fate.Statistics) float64) Reader {
		return func(_ *fate.Exponent, s *fate.Statistics) float64 {
			if s == nil {
				return math.NaN()
			}
			return read(s)
		}
	}
	kind, name, _ := strings.Cut(key, ".")
	index := slices.Index(m.Variables, name)
	if i := slices.IndexFunc(m.Quantities, func(q describe.Symbol) bool { return q.Name == name }); i >= 0 {
		index = len(m.Variables) + i
	}
	of := slices.Concat(scene.Plain(kind+" of "), m.Named(name))
	switch {
	case key == Exponent:
		return scene.Plain("largest Lyapunov exponent, per unit time"), func(e *fate.Exponent, _ *fate.Statistics) float64 {
			if e == nil {
				return math.NaN()
			}
			return float64(e.PerTime)
		}
	case key == "rate":
		return scene.Plain("impulses per unit time"), statistic(func(s *fate.Statistics) float64 { return float64(s.ImpulseRate) })
	case index >= 0 && kind == "mean":
		return of, statistic(func(s *fate.Statistics) float64 { return s.Mean[index] })
	case index >= 0 && kind == "peak":
		return of, statistic(func(s *fate.Statistics) float64 { return s.Peak[index] })
	case index >= 0 && kind == "gain":
		return slices.Concat(of, scene.Plain(", per unit time")), statistic(func(s *fate.Statistics) float64 { return s.Gain[index] })
	}
	return nil, nil
}

// Choices lists the keys in words.
func Choices(m *notation.Model) string {
	return "lyapunov, rate, or the mean, peak or gain of a variable or quantity, as in mean." + m.Variables[0]
}

// NoSuch says why a measure that has statistics behind it has no value anywhere.
func NoSuch(title scene.Text) scene.Text {
	return slices.Concat(scene.Plain("There is no "), title,
		scene.Plain(": only a tally, such as a running cost, has a gain, and it has no mean or peak."))
}
