package truth

import "math"

type jumps = map[string]string

// A logistic stock survives a harvest of the share p each period if rT + ln(1 - p) > 0.
func pulsedLogistic(d dice) specimen {
	period := d.decades(-1, 0.7)
	growth := d.sign() * min(d.decades(-4, 0), 0.9*period)
	known := cycle(1, period)
	if growth < 0 {
		known.dying = state{"x": growth}
	}
	return specimen{
		truth: known, variables: []variable{{"x", "x*(1 - x)", d.between(0.05, 1.5), growth < 0.01}},
		impulses: []impulse{{every: period, jumps: jumps{"x": text("%s*x", math.Exp(growth-period))}}},
	}
}

// Pulse vaccination removes the disease if R₀ times the mean of the susceptibles is below 1.
func pulsedEpidemic(d dice) specimen {
	mu, period, p := d.decades(-2, -0.5), d.decades(0, 1), d.between(0.2, 0.9)
	decay := math.Exp(-mu * period)
	mean := 1 - p*(1-decay)/(mu*period*(1-(1-p)*decay))
	r0 := (1 - d.decades(-3, -0.2)) / mean
	known := cycle(1, period)
	known.dying = state{"i": (r0*mean - 1) * period}
	return specimen{
		truth: known, impulses: []impulse{{every: period, jumps: jumps{"s": text("%s*s", 1-p)}}},
		variables: []variable{
			{"s", text("%s*(1 - s) - %s*s*i", mu, r0), d.between(0.1, 0.9), false}, {"i", text("%s*s*i - i", r0), d.decades(-5, -2), true},
		},
	}
}

// A ball stops bouncing in a finite time, unless it is elastic or each bounce gives it a kick.
func ball(d dice) specimen {
	e, kick, known := 1-d.decades(-3, -0.1), 0.0, truth{status: "zeno"}
	switch {
	case d.chance(0.15):
		e, known = 1, with(cycle(1, 2*math.Sqrt2), "continuum")
	case d.chance(0.5):
		speed := d.decades(-1, 0.5)
		kick, known = speed*(1-e), cycle(1, 2*speed)
	}
	return specimen{
		truth: known, variables: []variable{{"h", "v", 1, false}, {"v", "-1", 0, false}},
		impulses: []impulse{{when: "h falls to 0", jumps: jumps{"v": text("%s - %s*v", kick, e)}}},
	}
}

// A leaky integrator fires if its drive exceeds the threshold.
func integrator(d dice) specimen {
	drive := 1 + d.sign()*d.decades(-4, -0.1)
	known := atRest(state{"v": drive})
	if drive > 1 {
		known = cycle(1, math.Log(drive/(drive-1)))
	}
	return specimen{
		truth: known, variables: []variable{{"v", text("%s - v", drive), 0, false}},
		impulses: []impulse{{when: "v rises to 1", jumps: jumps{"v": "0"}}},
	}
}

func iterated(known truth, start float64, next string) specimen {
	return specimen{truth: known, variables: []variable{{"x", "0", start, false}}, impulses: []impulse{{every: 1, jumps: jumps{"x": next}}}}
}

// The logistic map flips at 3 and at 1 + √6, and has order 3 from 1 + √8 to 3.841.
func logisticMap(d dice) specimen {
	offset := d.sign() * d.decades(-5, -1.2)
	r, order := 3+offset, 1
	if d.chance(0.4) {
		r, order = 1+math.Sqrt(6)+offset, 2
	}
	if offset > 0 {
		order *= 2
	}
	if d.chance(0.15) {
		r, order = d.between(3.829, 3.84), 3
	}
	return iterated(cycle(order, float64(order)), d.between(0.1, 0.9), text("%s*x*(1 - x)", r))
}

// The tent map stretches by its slope everywhere.
func tentMap(d dice) specimen {
	slope := d.between(1.1, 1.95)
	return iterated(truth{regime: "chaotic", exponent: math.Log(slope)}, d.between(0.1, 0.9), text("%s*min(x, 1 - x)", slope))
}

// Two age classes grow by the larger root of λ² = aλ + b.
func leslie(d dice) specimen {
	factor, survival := 1+d.decades(-3, 0.5), d.between(0.2, 0.9)
	young := factor * d.between(0.05, 0.9)
	return specimen{
		truth:     truth{motion: "geometric growth", factor: factor},
		variables: []variable{{"x", "0", d.between(0.5, 2), false}, {"y", "0", d.between(0.5, 2), false}},
		impulses: []impulse{{every: 1, jumps: jumps{
			"x": text("%s*x + %s*y", young, factor*(factor-young)/survival), "y": text("%s*x", survival),
		}}},
	}
}

// A cycle that a clock of another period looks at never repeats. A focus that it looks at is at rest.
func stroboscope(d dice) specimen {
	mu, known := d.decades(-1, 0), truth{regime: "quasiperiodic"}
	if d.chance(0.5) {
		mu, known = -d.decades(-5, -1), atRest(state{"x": 0, "y": 0})
	}
	s := ring(d, text("%s - r", mu), d.between(0.2, 1), known)
	s.impulses = []impulse{{every: 2 * math.Pi * (math.Phi - 1) / float64(1+d.IntN(4))}}
	return s
}

// A stock with an Allee threshold is knocked below it, or not quite, long after it has settled.
func lateBlow(d dice) specimen {
	left := d.between(0.05, 0.35)
	known := atRest(state{"x": 1})
	if left < 0.2 {
		known = atRest(state{"x": 0})
		known.dying = state{"x": -0.2}
	}
	return specimen{
		truth: known, variables: []variable{{"x", "x*(1 - x)*(x - 0.2)", d.between(0.3, 1.5), false}},
		impulses: []impulse{{at: d.decades(2.5, 5), jumps: jumps{"x": text("%s*x", left)}}},
	}
}
