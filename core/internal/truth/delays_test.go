package truth

import (
	"math"
	"testing"
)

func TestVerdictsOnGeneratedDelaysAndLags(t *testing.T) {
	checkVerdicts(t, []family{
		{"hutchinson", hutchinson}, {"feedback", oddFeedback}, {"relay", delayedRelay}, {"maturation", maturation},
		{"sprayed", sprayedStages}, {"recalled", recalledTent}, {"beat", delayedBeat}, {"toggle", hiddenToggle},
		{"tardy", tardyHarvest}, {"queue", queuedKicks},
	}, *count/6)
}

// Hutchinson's equation comes to rest up to rτ = π/2, and has one slowly oscillating cycle beyond.
func hutchinson(d dice) specimen {
	r, known := math.Pi/2*(1+d.sign()*d.decades(-3, -0.3)), cycle(1, 0)
	if r < math.Pi/2 {
		known = atRest(state{"x": 1})
	}
	return specimen{truth: known, variables: []variable{{"x", text("%s*x*(1 - ", r) + ago("x", 1) + ")", d.between(0.3, 0.9), false}}}
}

// An odd feedback that is steeper than π/2 has a cycle of exactly four delays (Kaplan and Yorke 1974).
func oddFeedback(d dice) specimen {
	gain := math.Pi / 2 * (1 + d.decades(-2.5, 0.5))
	return specimen{truth: cycle(1, 4), variables: []variable{{"x", text("-%s*tanh(", gain) + ago("x", 1) + ")", d.between(0.1, 2), false}}}
}

// Each half of this thermostat's cycle is a delay, and the time to relax back to zero.
func delayedRelay(d dice) specimen {
	delay := d.decades(-1, 0.5)
	return specimen{
		truth:     cycle(1, 2*(delay+math.Log(2-math.Exp(-delay)))),
		variables: []variable{{"x", "-x - sign(" + ago("x", delay) + ")", d.between(0.1, 0.9), false}},
	}
}

// Adults that mature after a delay grow, when rare, at the real root of λ = b exp(-λτ) - 1.
func maturation(d dice) specimen {
	delay, growth := d.decades(-1, 0.7), d.sign()*d.decades(-2.5, -0.3)
	births := (growth + 1) * math.Exp(growth*delay)
	known := atRest(state{"x": max(births-1, 0)})
	if growth < 0 {
		known.dying = state{"x": growth}
	}
	return specimen{truth: known, variables: []variable{{"x", text("%s*", births) + ago("x", delay) + " - x - x^2", d.between(0.1, 2), true}}}
}

// Where the delay is the period of the spraying, a rare pest's multiplier solves μ = s exp((b/μ - 1) T).
func sprayedStages(d dice) specimen {
	period, spared, growth := d.decades(-0.5, 0.5), d.between(0.2, 0.9), d.sign()*d.decades(-2.5, -0.7)
	births := math.Exp(growth) * ((growth-math.Log(spared))/period + 1)
	known := cycle(1, period)
	if growth < 0 {
		known.dying = state{"x": growth}
	}
	return specimen{
		truth: known, variables: []variable{{"x", text("%s*", births) + ago("x", period) + " - x - x^2", d.between(0.1, 2), true}},
		impulses: []impulse{{every: period, jumps: jumps{"x": text("%s*x", spared)}}},
	}
}

// A tent map of a value that has since decayed, and is read back from the past.
func recalledTent(d dice) specimen {
	slope, delay := d.between(1.5, 1.99), d.between(0.1, 0.9)
	before := text("%s*", math.Exp(1-delay)) + ago("x", delay)
	return specimen{
		truth: truth{regime: "chaotic", exponent: math.Log(slope)}, variables: []variable{{"x", "-x", d.between(0.1, 0.3), false}},
		impulses: []impulse{{every: 1, jumps: jumps{"x": text("%s*min(", slope) + before + ", 1 - " + before + ")"}}},
	}
}

// A cycle of period 4 and a clock in an irrational ratio to it both drive y.
func delayedBeat(d dice) specimen {
	return specimen{
		truth:     truth{regime: "quasiperiodic"},
		variables: []variable{{"x", text("-%s*tanh(", d.between(2, 4)) + ago("x", 1) + ")", 1, false}, {"y", "x - y", 0.5, false}},
		impulses:  []impulse{{every: 4 / (float64(d.IntN(3)) + math.Phi), jumps: jumps{"y": "y + 1"}}},
	}
}

// The threshold is always met at the same point and after the same flight, but what follows alternates.
func hiddenToggle(d dice) specimen {
	return specimen{
		truth: cycle(2, 2), variables: []variable{{"x", "1", 0, false}, {"y", "0", d.between(0.1, 0.4), false}},
		impulses: []impulse{
			{when: "x rises to 0.75", jumps: jumps{"y": "0"}},
			{when: "x rises to 1", jumps: jumps{"x": "0", "y": "heav(0.5 - " + ago("y", 0.5) + ")"}},
		},
	}
}

// A logistic stock goes on growing between the count and the harvest.
func tardyHarvest(d dice) specimen {
	level, lag := d.between(0.3, 0.7), d.decades(-1, 0.5)
	spared, odds := level*d.between(0.2, 0.9), level/(1-level)
	left := spared / (1 + math.Exp(-lag)/odds)
	return specimen{
		truth: cycle(1, lag+math.Log(odds*(1-left)/left)), variables: []variable{{"x", "x*(1 - x)", level / 2, false}},
		impulses: []impulse{{when: text("x rises to %s", level), lag: lag, jumps: jumps{"x": text("%s*x", spared)}}},
	}
}

// Each turn of an oscillator kicks z, up to five turns later.
func queuedKicks(d dice) specimen {
	return specimen{
		truth: cycle(1, 2*math.Pi),
		variables: []variable{
			{"x", "x*(1 - x^2 - y^2) - y", d.between(0.2, 2), false}, {"y", "y*(1 - x^2 - y^2) + x", 0.1, false},
			{"z", text("-%s*z", d.decades(-2, 0)), 0.5, false},
		},
		impulses: []impulse{{when: "y rises to 0", lag: d.between(1, 30), jumps: jumps{"z": "z + 1"}}},
	}
}
