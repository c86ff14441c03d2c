package truth

import "math"

// cycleChart is a specimen with the parameters a and b, and all bifurcations of its cycles in a box.
type cycleChart struct {
	specimen
	low, high [2]float64
	maxOrder  int
	borders   []cycleBorder
	corners   []cycleCorner
}

// cycleBorder is a curve on which a = at(b), for b between from and to. With twin set, -a is on it too.
type cycleBorder struct {
	kind     string
	order    int
	at       func(b float64) float64
	from, to float64
	twin     bool
	// visible says where the cycle attracts on one side.
	visible func(b float64) bool
}

type cycleCorner struct {
	kind string
	a, b float64
}

func everywhere(float64) bool { return true }

func planarMap(x, y string, start float64) specimen {
	return specimen{
		variables: []variable{{"x", "0", start, false}, {"y", "0", start, false}},
		impulses:  []impulse{{every: 1, jumps: jumps{"x": x, "y": y}}},
	}
}

// The fixed point of Hénon's map folds and doubles on parabolas, and so does its cycle of order 2.
func henonChart(d dice) cycleChart {
	low, high := d.between(-0.4, -0.2), d.between(0.2, 0.4)
	return cycleChart{
		specimen: planarMap("a - x^2 + b*y", "x", 0.1), low: [2]float64{-0.6, low}, high: [2]float64{d.between(2.1, 2.3), high}, maxOrder: 2,
		borders: []cycleBorder{
			{"fold", 1, func(b float64) float64 { return -(1 - b) * (1 - b) / 4 }, low, high, false, everywhere},
			{"flip", 1, func(b float64) float64 { return 3 * (1 - b) * (1 - b) / 4 }, low, high, false, everywhere},
			{"flip", 2, func(b float64) float64 { return (1-b)*(1-b) + (1+b)*(1+b)/4 }, low, high, false, everywhere},
		},
	}
}

// A delayed quadratic map has the trace b and the determinant 2x, so the whole triangle of stability shows.
func delayedChart(d dice) cycleChart {
	low, high := d.between(-2.5, -2.2), d.between(2.2, 2.5)
	return cycleChart{
		specimen: planarMap("y", "a + b*y - x^2", 0.1), low: [2]float64{d.between(-3.5, -3.2), low}, high: [2]float64{6, high}, maxOrder: 1,
		borders: []cycleBorder{
			{"fold", 1, func(b float64) float64 { return -(1 - b) * (1 - b) / 4 }, low, high, false, func(b float64) bool { return 0 < b && b < 2 }},
			{"flip", 1, func(b float64) float64 { return (1 + b) * (3*b - 1) / 4 }, low, high, false, func(b float64) bool { return -2 < b && b < 0 }},
			{"torus", 1, func(b float64) float64 { return (3 - 2*b) / 4 }, -2, 2, false, everywhere},
		},
		corners: []cycleCorner{{"resonance-1:1", -0.25, 2}, {"resonance-1:2", 1.75, -2}, {"fold-flip", -0.25, 0}},
	}
}

// The fixed points of a cubic map are the zeros of the cusp's normal form.
func cuspChart(d dice) cycleChart {
	high := d.between(0.6, 1)
	return cycleChart{
		specimen: iterated(truth{}, 0.5, text("x + %s*(a + b*x - x^3)", d.between(0.1, 0.3))),
		low:      [2]float64{d.between(-0.7, -0.5), -0.5}, high: [2]float64{0.5, high}, maxOrder: 2,
		borders: []cycleBorder{{"fold", 1, func(b float64) float64 { return 2 * math.Pow(max(b, 0)/3, 1.5) }, 0, high, true, everywhere}},
		corners: []cycleCorner{{"cusp", 0, 0}},
	}
}

// A stock that grows at the rate a survives the harvest of a share b if aT + ln(1 - b) > 0. In a
// disguise that shifts it, two branches cross there.
func harvestChart(d dice) cycleChart {
	period := d.between(1, 2)
	return cycleChart{
		specimen: specimen{
			variables: []variable{{"x", "a*x*(1 - x)", 0.5, false}}, impulses: []impulse{{every: period, jumps: jumps{"x": "(1 - b)*x"}}},
		},
		low: [2]float64{0.05, 0.2}, high: [2]float64{2, 0.8}, maxOrder: 2,
		borders: []cycleBorder{{"transcritical", 1, func(b float64) float64 { return -math.Log(1-b) / period }, 0.2, 0.8, false, everywhere}},
	}
}

// A damped spring that leaves its rest with the speed a just reaches the height b on a straight line.
func swing(d dice, impulses ...impulse) cycleChart {
	damping := d.between(0.2, 0.4)
	gain := math.Exp(damping * math.Acos(damping) / math.Sqrt(1-damping*damping))
	return cycleChart{
		specimen: specimen{variables: []variable{{"x", "v", 0, false}, {"v", text("-x - %s*v", 2*damping), 2, false}}, impulses: impulses},
		low:      [2]float64{0.6, 0.5}, high: [2]float64{2, 1}, maxOrder: 1,
		borders: []cycleBorder{{"grazing", 1, func(b float64) float64 { return gain * b }, 0.5, 1, false, everywhere}},
	}
}

// The threshold itself starts the swing anew, so the cycle fires as it grazes.
func resetChart(d dice) cycleChart {
	return swing(d, impulse{when: "x rises to b", jumps: jumps{"x": "0", "v": "a"}})
}

// A clock starts the swing anew, so there is a cycle on either side.
func stopChart(d dice) cycleChart {
	return swing(d, impulse{when: "x rises to b", jumps: jumps{"v": "-v/2"}}, impulse{every: 4, jumps: jumps{"x": "0", "v": "a"}})
}

// Two cycles of Bautin's normal form meet where a = -b²/4.
func bautinChart(d dice) cycleChart {
	turn, high := d.between(0.7, 2), d.between(1, 1.5)
	return cycleChart{
		specimen: specimen{
			variables: []variable{{"x", text("g*x - %s*y", turn), 1, false}, {"y", text("g*y + %s*x", turn), 0.3, false}},
			helpers:   []string{"g = a + b*(x^2 + y^2) - (x^2 + y^2)^2"},
		},
		low: [2]float64{-0.7, 0.4}, high: [2]float64{0.2, high}, maxOrder: 1,
		borders: []cycleBorder{{"fold", 1, func(b float64) float64 { return -b * b / 4 }, 0.4, high, false, everywhere}},
	}
}
