package truth

import "math"

type state = map[string]float64

func atRest(rest state) truth { return truth{regime: "equilibrium", rest: rest} }

func cycle(order int, period float64) truth {
	return truth{regime: "periodic", order: order, period: period}
}

func with(t truth, motion string) truth {
	t.motion = motion
	return t
}

// Dulac's criterion, with the factor 1/I, rules out cycles.
func epidemicWithBirths(d dice) specimen {
	mu, r0 := d.decades(-4, -1), 1+d.decades(-2, 1)
	known := atRest(state{"s": 1 / r0, "i": mu * (1 - 1/r0)})
	if d.chance(0.2) {
		r0 = 1 - d.decades(-2, -0.1)
		known = atRest(state{"s": 1, "i": 0})
		known.dying = state{"i": r0 - 1}
	}
	return specimen{truth: known, variables: []variable{
		{"s", text("%s*(1 - s) - %s*s*i", mu, r0), d.between(0.5, 0.99), false},
		{"i", text("%s*s*i - i", r0), d.decades(-5, -2), true},
	}}
}

// Dulac's criterion, with the factor 1/xy, rules out cycles.
func crowdedPrey(d dice) specimen {
	crowding, death := d.decades(-5, -0.1), d.decades(-1, 1)
	return specimen{truth: atRest(state{"x": 1, "y": 1 - crowding}), variables: []variable{
		{"x", text("x*(1 - %s*x - y)", crowding), d.between(0.5, 2), false},
		{"y", text("%s*y*(x - 1)", death), d.between(0.5, 1.5), false},
	}}
}

// The Hopf point of this Rosenzweig–MacArthur model is K = 3, and its cycle is unique (Cheng 1981).
func enrichedPrey(d dice) specimen {
	k := 3 * (1 + d.sign()*d.decades(-5, -0.5))
	known := cycle(1, 0)
	if k < 3 {
		known = atRest(state{"x": 1, "y": 2 * (1 - 1/k)})
	}
	return specimen{truth: known, variables: []variable{
		{"x", text("x*(1 - x/%s) - x*y/(1 + x)", k), d.between(0.5, 2), false},
		{"y", "y*(x/(1 + x) - 0.5)", d.between(0.5, 1.5), false},
	}}
}

func volterra(d dice) specimen {
	return specimen{truth: with(cycle(1, 0), "continuum"), variables: []variable{
		{"x", "x*(1 - y)", 1 + d.decades(-2, 0.3), false},
		{"y", text("%s*y*(x - 1)", d.decades(-1, 0.5)), 1, false},
	}}
}

// The gradient of a double well along p, turned by an angle. The start may be close to the ridge.
func doubleWell(d dice) specimen {
	sin, cos := math.Sincos(d.between(0, math.Pi))
	p, q, steep := d.sign()*d.decades(-5, 0.3), d.between(-2, 2), d.decades(-1, 3)
	side := math.Copysign(1, p)
	return specimen{
		truth:   atRest(state{"x": side * cos, "y": side * sin}),
		helpers: []string{text("p = %s*x + %s*y", cos, sin), text("q = %s*y - %s*x", cos, sin)},
		variables: []variable{
			{"x", text("%s*(p - p^3) + %s*q", cos, sin*steep), cos*p - sin*q, false},
			{"y", text("%s*(p - p^3) - %s*q", sin, cos*steep), sin*p + cos*q, false},
		},
	}
}

// A spring with any damping, of either sign.
func spring(d dice) specimen {
	damping, level := d.decades(-7, 1.5), d.between(-1, 1)
	known := atRest(state{"x": level, "v": 0})
	switch {
	case d.chance(0.15):
		damping, known = 0, with(cycle(1, 2*math.Pi), "continuum")
	case d.chance(0.2):
		damping = -d.decades(-3, 0)
		known = truth{motion: "growing swings", factor: math.Exp(-damping * math.Pi / math.Sqrt(1-damping*damping/4))}
	}
	return specimen{truth: known, variables: []variable{
		{"x", "v", level + d.sign()*d.decades(-1, 0.5), false},
		{"v", text("%s - x - %s*v", level, damping), d.between(-1, 1), false},
	}}
}

func coupledSprings(d dice) specimen {
	coupling, damping := d.decades(-1, 0.5), d.decades(-4, 0)
	return specimen{truth: atRest(state{"x": 0, "v": 0, "y": 0, "w": 0}), variables: []variable{
		{"x", "v", d.between(-1, 1), false},
		{"v", text("-x + %s*(y - x) - %s*v", coupling, damping), 0, false},
		{"y", "w", d.between(-1, 1), false},
		{"w", text("-2*y + %s*(x - y) - %s*w", coupling, damping), 0, false},
	}}
}

// ring rotates at the rate 1 and grows at a rate that depends on r, the squared radius. The second
// coordinate is bent, so that the equations have quadratic terms too.
func ring(d dice, growth string, radius float64, known truth) specimen {
	bend := d.between(-0.2, 0.2) * float64(d.IntN(2))
	return specimen{
		truth:   known,
		helpers: []string{text("z = y - %s*x^2", bend), "r = x^2 + z^2", "g = " + growth},
		variables: []variable{
			{"x", "g*x - z", radius, false},
			{"y", text("g*z + x + 2*%s*x*(g*x - z)", bend), bend * radius * radius, false},
		},
	}
}

func hopf(d dice) specimen {
	mu, known := d.decades(-5, 0), cycle(1, 2*math.Pi)
	if d.chance(0.5) {
		mu, known = -mu*float64(min(d.IntN(8), 1)), atRest(state{"x": 0, "y": 0})
	}
	return ring(d, text("%s - r", mu), d.decades(-2, 0.2), known)
}

// Two cycles meet at mu = -1. A start inside the smaller one goes to rest.
func foldOfCycles(d dice) specimen {
	gap, radius, known := d.sign()*d.decades(-5, -0.3), d.between(1.35, 1.6), atRest(state{"x": 0, "y": 0})
	switch {
	case gap > 0 && d.chance(0.3):
		radius = math.Sqrt(1-math.Sqrt(gap)) * (1 - d.decades(-3, -0.3))
	case gap > 0:
		known = cycle(1, 2*math.Pi)
	}
	return ring(d, text("%s - (r - 1)^2", gap), radius, known)
}

// Below the fold the stock passes a bottleneck and falls through zero.
func quota(d dice) specimen {
	excess, start := d.sign()*d.decades(-8, -1), d.between(0.6, 1.5)
	known := atRest(state{"x": 0.5 + math.Sqrt(math.Abs(excess))})
	if root := math.Sqrt(excess); excess > 0 {
		known = truth{motion: "depletion", crossing: (math.Atan((start-0.5)/root) + math.Atan(0.5/root)) / root}
	}
	return specimen{truth: known, variables: []variable{{"x", text("x*(1 - x) - %s", 0.25+excess), start, excess > 0}}}
}

func pitchfork(d dice) specimen {
	mu, start := d.sign()*d.decades(-6, 0), d.sign()*d.decades(-3, 0.3)
	known := atRest(state{"x": math.Copysign(math.Sqrt(max(mu, 0)), start), "y": 0})
	if known.dying = (state{"y": -1}); mu < 0 && start > 0 {
		known.dying["x"] = mu
	}
	return specimen{truth: known, variables: []variable{{"x", text("%s*x - x^3", mu), start, false}, {"y", "-y", 1, false}}}
}

// The final size solves ln(s/s₀) = R₀(s - 1).
func outbreak(d dice) specimen {
	r0, infected := 1+d.decades(-1, 0.7), d.decades(-6, -1)
	left := 0.0
	for range 2000 {
		left = (1 - infected) * math.Exp(r0*(left-1))
	}
	known := with(atRest(state{"s": left, "i": 0, "r": 1 - left}), "final size")
	known.dying = state{"i": r0*left - 1}
	return specimen{truth: known, variables: []variable{
		{"s", text("-%s*s*i", r0), 1 - infected, false}, {"i", text("%s*s*i - i", r0), infected, true}, {"r", "i", 0, false},
	}}
}

// May and Leonard (1975): the three coexist if alpha + beta < 2, and cycle heteroclinically above.
func cyclicCompetition(d dice) specimen {
	alpha := d.between(0.3, 0.9)
	beta := 2 - alpha + d.sign()*(1-alpha)*d.decades(-1.5, -0.1)
	known := truth{motion: "heteroclinic"}
	if level := 1 / (1 + alpha + beta); alpha+beta < 2 {
		known = atRest(state{"x": level, "y": level, "z": level})
	}
	rate := func(own, weak, strong string) string {
		return text(own+"*(1 - "+own+" - %s*"+weak+" - %s*"+strong+")", alpha, beta)
	}
	return specimen{truth: known, variables: []variable{
		{"x", rate("x", "y", "z"), d.between(0.4, 0.7), true}, {"y", rate("y", "z", "x"), 0.3, true}, {"z", rate("z", "x", "y"), 0.1, true},
	}}
}
