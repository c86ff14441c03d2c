package measure

import (
	"math"

	"saltus/core/internal/attractor"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/lab"
)

// reading is a word's value in one case, or the reason why it has none.
type reading struct {
	value float64
	gap   string
}

func gap(reason string) reading { return reading{math.NaN(), reason} }

// finite returns a value, or a gap if it is NaN or infinite.
func finite(value float64, reason string) reading {
	if lab.NotFinite(value) {
		return gap(reason)
	}
	return reading{value: value}
}

// Reasons have no numbers, so that equal ones can be counted.
const (
	noStart   = "a start value is undefined"
	noFormula = "its formula is undefined, as by a division by zero"
	undecided = "the long run is undecided"
)

func undefinedOnTheWay(w Word) string { return w.Text + " is undefined along the motion" }

// failure says why a run has ended early.
func failure(status hybrid.Status) string {
	switch status {
	case hybrid.Blowup:
		return "the solution blows up"
	case hybrid.Zeno:
		return "impulses pile up without end"
	case hybrid.Sliding:
		return "the motion sticks at a switch"
	case hybrid.Undefined:
		return "a formula of the model is undefined"
	case hybrid.Stopped:
		return "the run stops, so it has no long run"
	}
	return "the run reaches the limit on work"
}

// noAttractor says why a fate has none.
func noAttractor(f *attractor.Fate) string {
	switch {
	case f.Motion == attractor.Heteroclinic:
		return "the motion nears a heteroclinic cycle, and never settles"
	case f.Motion != "" && f.Outcome.Status != hybrid.Blowup:
		return "the motion never settles (" + string(f.Motion) + ")"
	case f.Regime == attractor.None && f.Outcome.Status != hybrid.Limit:
		return failure(f.Outcome.Status)
	}
	return undecided
}

// noCycle says why a fate has no period, order or multiplier.
func noCycle(f *attractor.Fate, k Kind) string {
	switch f.Regime {
	case attractor.Chaotic:
		return "the motion is chaotic, so it has no " + string(k)
	case attractor.Quasiperiodic:
		return "the motion is quasi-periodic, so it has no " + string(k)
	case attractor.Equilibrium:
		return "the motion comes to rest, so it has no " + string(k)
	default:
		return noAttractor(f)
	}
}
