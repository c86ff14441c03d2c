package model

import (
	"slices"
	"strings"

	"saltus/core/internal/expr"
)

// Kinds is a set of the things that a model can have besides flows and plain impulses.
type Kinds uint8

// The kinds. Chance stands for draws and random impulses, and Noise for Wiener processes.
const (
	Map Kinds = 1 << iota
	Delayed
	Lagged
	Noise
	Chance

	// Random are those that need a seed.
	Random   = Noise | Chance
	AllKinds = Map | Delayed | Lagged | Random
)

var kindWords = [...]struct{ name, phrase string }{
	{"map", "generations"}, {"delay", "a delay"}, {"lag", "a lag"}, {"noise", "noise"}, {"chance", "random draws or impulses"},
}

// Each lists them one by one.
func (k Kinds) Each() (each []Kinds) {
	for i := range kindWords {
		if k>>i&1 == 1 {
			each = append(each, 1<<i)
		}
	}
	return each
}

// KindsNamed is the inverse of Names.
func KindsNamed(names []string) (k Kinds) {
	for i, words := range kindWords {
		if slices.Contains(names, words.name) {
			k |= 1 << i
		}
	}
	return k
}

// Names lists the words for them in results.
func (k Kinds) Names() []string {
	names := []string{}
	for i, words := range kindWords {
		if k>>i&1 == 1 {
			names = append(names, words.name)
		}
	}
	return names
}

// Phrase completes "a model with".
func (k Kinds) Phrase() string {
	var phrases []string
	for i, words := range kindWords {
		if k>>i&1 == 1 {
			phrases = append(phrases, words.phrase)
		}
	}
	return strings.Join(phrases, " and ")
}

// Kinds returns those of the model.
func (m *Model) Kinds() (k Kinds) {
	note := func(kind Kinds, present bool) {
		if present {
			k |= kind
		}
	}
	draws := func(n *expr.Node) bool { return n != nil && n.Uses&expr.UsesDraw != 0 }
	note(Delayed, len(m.Delays) > 0)
	note(Noise, len(m.Noises) > 0)
	for _, v := range m.Variables {
		note(Chance, draws(v.Start))
	}
	for _, impulse := range m.Impulses {
		note(Map, impulse.Generation)
		note(Lagged, impulse.Lag != nil)
		note(Chance, impulse.Hazard != nil || draws(impulse.Condition) || slices.ContainsFunc(impulse.Jumps, func(j Jump) bool { return draws(j.Value) }))
	}
	return k
}
