package truth

import (
	"fmt"
	"math"
	"strings"

	"saltus/core/internal/locus"
	"saltus/core/internal/steady"
)

// unfolding is a normal form in the variables z0, z1… and the parameters b1 and b2, with its point at zero.
type unfolding struct {
	rates []string
	// point is empty if the curves meet in none that has a name.
	point locus.PointType
	arcs  []arc
}

// arc is a true curve. It has left any box at both ends of s, which runs from first to arcReach.
type arc struct {
	kind  steady.Type
	first float64
	at    func(s float64) (b1, b2 float64)
}

const arcReach = 3

func alongB1(s float64) (b1, b2 float64)     { return s, 0 }
func alongB2(s float64) (b1, b2 float64)     { return 0, s }
func belowParabola(s float64) (_, _ float64) { return -s * s / 4, s }

var unfoldings = []struct {
	name string
	make func(dice) unfolding
}{
	{"cusp", func(d dice) unfolding {
		return unfolding{[]string{text("%s*(b1 + b2*z0 - z0^3)", d.sign())}, locus.Cusp, []arc{
			{steady.Fold, -arcReach, func(s float64) (_, _ float64) { return -s * s * s / 4, 3 * s * s / 4 }},
		}}
	}},
	{"takens", func(d dice) unfolding {
		return unfolding{[]string{"z1", text("b1 + b2*z0 + z0^2 + %s*z0*z1", d.sign())}, locus.BogdanovTakens, []arc{
			{steady.Fold, -arcReach, func(s float64) (_, _ float64) { return s * s / 4, s }},
			{steady.Hopf, 0, func(s float64) (_, _ float64) { return 0, -s }},
		}}
	}},
	{"bautin", func(d dice) unfolding {
		growth := text("b1 + b2*(z0^2 + z1^2) + %s*(z0^2 + z1^2)^2", d.sign())
		return unfolding{turning("z0", "z1", growth, d.between(0.5, 2)), locus.Bautin, []arc{{steady.Hopf, -arcReach, alongB2}}}
	}},
	{"zero-hopf", func(d dice) unfolding {
		theta := d.sign() * d.between(0.7, 2)
		rates := append(turning("z0", "z1", text("b2 + %s*z2", theta), d.between(0.5, 2)), text("b1 + z2^2 + %s*(z0^2 + z1^2)", d.sign()))
		return unfolding{rates, locus.ZeroHopf, []arc{
			{steady.Fold, -arcReach, alongB2},
			{steady.Hopf, -arcReach, func(s float64) (_, _ float64) { return -s * s / (theta * theta), s }},
		}}
	}},
	{"double-hopf", func(d dice) unfolding {
		first := turning("z0", "z1", text("b1 - z0^2 - z1^2 + %s*(z2^2 + z3^2)", d.between(-2, 2)), d.between(0.6, 1))
		second := turning("z2", "z3", text("b2 - z2^2 - z3^2 + %s*(z0^2 + z1^2)", d.between(-2, 2)), d.between(1.2, 3))
		return unfolding{append(first, second...), locus.DoubleHopf, []arc{{steady.Hopf, -arcReach, alongB1}, {steady.Hopf, -arcReach, alongB2}}}
	}},
	{"backward", func(dice) unfolding {
		return unfolding{[]string{"z0*(b1 + b2*z0 - z0^2)"}, "", []arc{{steady.Transcritical, -arcReach, alongB2}, {steady.Fold, -arcReach, belowParabola}}}
	}},
	{"mirrored", func(dice) unfolding {
		return unfolding{[]string{"z0*(b1 + b2*z0^2 - z0^4)"}, "", []arc{{steady.Pitchfork, -arcReach, alongB2}, {steady.Fold, 0, belowParabola}}}
	}},
}

func turning(x, y, growth string, frequency float64) []string {
	return []string{
		text("("+growth+")*"+x+" - %s*"+y, frequency),
		text("("+growth+")*"+y+" + %s*"+x, frequency),
	}
}

// plane writes the natural parameters as P and Q: bent, turned, shifted and rescaled.
type plane struct {
	bend, angle float64
	charts      [2]chart
	box         locus.Box
}

func planeOf(d dice) plane {
	p := plane{bend: d.between(-0.3, 0.3), angle: d.between(0, 2*math.Pi)}
	for k := range p.charts {
		c := chart{scale: 1}
		if d.chance(0.6) {
			c.scale = d.decades(-6, 6)
		}
		if d.chance(0.5) {
			c.shift = d.sign() * c.scale * d.decades(-1, 2)
		}
		p.charts[k], p.box[k] = c, [2]float64{c.shift - c.scale*d.between(0.2, 1), c.shift + c.scale*d.between(0.2, 1)}
	}
	return p
}

func (p plane) helpers() []string {
	sin, cos := math.Sincos(p.angle)
	return []string{
		fmt.Sprintf("P = %v; Q = %v", p.charts[0].shift, p.charts[1].shift),
		text("p1 = (P - %s)/%s", p.charts[0].shift, p.charts[0].scale),
		text("p2 = (Q - %s)/%s + %s*p1^2", p.charts[1].shift, p.charts[1].scale, p.bend),
		text("b1 = %s*p1 - %s*p2", cos, sin), text("b2 = %s*p1 + %s*p2", sin, cos),
	}
}

// shares returns how far across the box some natural parameters are.
func (p plane) shares(b1, b2 float64) [2]float64 {
	sin, cos := math.Sincos(p.angle)
	p1, p2 := cos*b1+sin*b2, cos*b2-sin*b1
	return p.sharesAt([2]float64{p.charts[0].shift + p.charts[0].scale*p1, p.charts[1].shift + p.charts[1].scale*(p2-p.bend*p1*p1)})
}

func (p plane) sharesAt(at [2]float64) (shares [2]float64) {
	for k, side := range p.box {
		shares[k] = (at[k] - side[0]) / (side[1] - side[0])
	}
	return shares
}

// sheared adds directions that are not critical, and then changes the coordinates: each is shifted
// with the parameters, and then by a function of another, which can always be undone.
func (u unfolding) sheared(p plane, d dice) specimen {
	rates := u.rates
	for range d.IntN(min(3, 5-len(rates))) {
		pull := -d.decades(-0.5, 1)
		if d.chance(0.2) {
			pull = -pull
		}
		rates = append(rates, text(fmt.Sprintf("%%s*z%d + %%s*z0^2", len(rates)), pull, d.between(-1, 1)))
	}
	s, n := specimen{helpers: p.helpers()}, len(rates)
	// names[i] is the coordinate so far, and speeds[i] its rate. The next one defines it.
	names, speeds := make([]string, n), make([]string, n)
	shift := func(i int, name, by, speed string) {
		s.helpers = append(s.helpers, names[i]+" = "+name+" + "+by, "d"+name+" = "+speed)
		names[i], speeds[i] = name, "d"+name
	}
	for i, rate := range rates {
		names[i] = fmt.Sprint("z", i)
		shift(i, fmt.Sprint("y", i), text("%s + %s*p1 + %s*p1*p2", d.between(-1, 1), d.between(-0.5, 0.5), d.between(-0.5, 0.5)), rate)
	}
	for i := 0; i < n && n > 1; i++ {
		j, c, bend := (i+1+d.IntN(n-1))%n, d.between(-0.8, 0.8), 0.0
		if i == 0 {
			bend = d.between(-0.5, 0.5)
		}
		named := strings.NewReplacer("X", names[j], "V", speeds[j])
		shift(i, fmt.Sprint("w", i), named.Replace(text("%s*X + %s*atan(X)", c, bend)), speeds[i]+named.Replace(text(" - (%s + %s/(1 + X^2))*V", c, bend)))
	}
	for i, name := range names {
		s.variables = append(s.variables, variable{name: name, rate: speeds[i], start: d.between(-1, 1)})
	}
	return s
}
