package xpp

import (
	"maps"
	"math"
	"strings"
)

// crossing is when a global fires, in a form that can be compared: x-1 rising is 2-2*x falling.
type crossing struct {
	sign float64
	// general keeps the parameters as names, and present has the file's values in their place.
	general, present combination
}

// combination is a weighted sum of terms, by their spelling. The constant has the key "".
type combination map[string]float64

// sameWeight is the relative difference that rounding may leave between equal weights.
const sameWeight = 1e-13

func (im *importer) crossingOf(g *global) crossing {
	unassigned := maps.Clone(im.constants)
	im.spend(len(unassigned))
	maps.DeleteFunc(unassigned, func(key string, _ float64) bool { return im.symbols[key].assigned })
	return crossing{float64(g.sign), im.combined(g.threshold, nil), im.combined(g.threshold, unassigned)}
}

// always reports whether the two fire together, whatever the parameters.
func (c crossing) always(d crossing) bool {
	ratio, parallel := c.general.ratio(d.general)
	return parallel && alike(c.general[""], ratio*d.general[""]) && c.sign == d.sign*math.Copysign(1, ratio)
}

// never reports whether the two are seen to fire apart, with the file's parameters.
func (c crossing) never(d crossing) bool {
	if (c.sign == 0) != (d.sign == 0) {
		return true
	}
	ratio, parallel := c.present.ratio(d.present)
	return parallel && (!alike(c.present[""], ratio*d.present[""]) || c.sign != d.sign*math.Copysign(1, ratio))
}

func alike(a, b float64) bool { return math.Abs(a-b) <= sameWeight*math.Abs(a) }

// ratio returns the factor that turns d into c, if there is one for all but their constants.
func (c combination) ratio(d combination) (ratio float64, found bool) {
	first := ""
	for key := range c {
		first = max(first, key)
	}
	ratio = c[first] / d[first]
	for _, keys := range []combination{c, d} {
		for key := range keys {
			if key != "" && !alike(c[key], ratio*d[key]) {
				return 0, false
			}
		}
	}
	return ratio, first != ""
}

func (c combination) isConstant() bool {
	_, has := c[""]
	return len(c) == 0 || has && len(c) == 1
}

// add adds a multiple of d to c, and returns c.
func (c combination) add(factor float64, d combination) combination {
	for key, weight := range d {
		if c[key] += float64(factor * weight); c[key] == 0 {
			delete(c, key)
		}
	}
	return c
}

// combined multiplies out the sums and constant factors of t, with values in place of some names.
func (a *algebra) combined(t *term, values map[string]float64) combination {
	if v, known := values[t.text]; known && t.kind == nameTerm {
		return combination{"": v}
	}
	if t.kind == numberTerm || t.kind == piTerm {
		return combination{"": a.value(t)}
	}
	switch t.level() {
	case signLevel:
		return combination{}.add(-1, a.combined(t.args[0], values))
	case sumLevel, productLevel:
		left, right := a.combined(t.args[0], values), a.combined(t.args[1], values)
		a.spend(len(left) + len(right))
		switch {
		case t.text == "+":
			return left.add(1, right)
		case t.text == "-":
			return left.add(-1, right)
		case t.text == "*" && left.isConstant():
			return combination{}.add(left[""], right)
		case t.text == "*" && right.isConstant():
			return combination{}.add(right[""], left)
		case right.isConstant():
			return combination{}.add(1/right[""], left)
		}
	}
	a.spend(t.size)
	var spelling strings.Builder
	t.spell(&spelling)
	return combination{spelling.String(): 1}
}

// spell writes a text that only equal terms share.
func (t *term) spell(out *strings.Builder) {
	out.WriteString(t.text + " ( ")
	for _, arg := range t.args {
		arg.spell(out)
	}
	out.WriteString(") ")
}
