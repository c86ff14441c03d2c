package xpp

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"saltus/core/internal/lang/syntax"
)

// In each step XPPAUT gives a wiener the value of a standard normal draw over the root of dt. So in a
// map it is such a draw, and x'=f+g*w is dx = f dt + g dW.

func (im *importer) declareNoise(name string) {
	im.declare(name, noiseRole).body = im.needed("normal", number(0), number(1))
}

// noisy is a formula that is linear in the wieners. Its parts go by their keys, and the drift by "".
type noisy map[string]*term

// splitNoise takes the rates apart, and leaves out all else that a wiener enters.
func (im *importer) splitNoise() {
	if im.isMap() {
		return
	}
	for _, s := range slices.Concat(im.byRole[:]...) {
		switch im.line = s.line; {
		case s.role == noiseRole:
			s.dropped = true
		case s.role == variableRole && im.hasNoise(s.body):
			s.parts = im.split(s.body)
			im.warnOfCalculus(s)
		case im.hasNoise(s.body):
			if s.dropped = true; s.role == auxRole {
				im.warn("The aux %s is left out, since white noise has no value at an instant", syntax.Shorten(plain(s.written)))
			}
		}
	}
	for _, s := range im.byRole[variableRole] {
		im.line = s.line
		im.refuseDraws(s)
	}
	for _, g := range im.globals {
		im.line = g.line
		if im.hasNoise(g.threshold) || slices.ContainsFunc(g.assignments, func(a jump) bool { return im.hasNoise(a.value) }) {
			panic(unsupported("white noise in a global; for a random jump write normal(0,1)", "wiener"))
		}
	}
}

func (im *importer) isNoise(key string) bool {
	return im.symbols[key] != nil && im.symbols[key].role == noiseRole
}

func (im *importer) hasNoise(t *term) bool {
	return im.byRole[noiseRole] != nil && slices.ContainsFunc(slices.Collect(maps.Keys(im.sourcesOf(t))), im.isNoise)
}

func (im *importer) refuseDraws(s *symbol) {
	if slices.ContainsFunc(s.transitions, func(j transition) bool { return im.sourcesOf(j.rate)[drawKey] }) {
		panic(unsupported("random numbers in the rates of a Markov chain", "markov "+s.written))
	}
	formulas := []*term{s.body}
	if s.parts != nil {
		formulas = slices.Collect(maps.Values(s.parts))
	}
	if slices.ContainsFunc(formulas, func(t *term) bool { return im.sourcesOf(t)[drawKey] }) {
		panic(refuse("XPPAUT draws the random numbers in this rate anew at each step, so their effect depends on dt; " +
			"for white noise, declare wiener w and add a multiple of w"))
	}
}

func (im *importer) warnOfCalculus(s *symbol) {
	for key, factor := range s.parts {
		isNoisy := func(source string) bool {
			v := im.symbols[source]
			return v != nil && v.role == variableRole && im.hasNoise(v.body)
		}
		if key != "" && !im.byEuler && slices.ContainsFunc(slices.Collect(maps.Keys(im.sourcesOf(factor))), isNoisy) {
			im.warn("The size of this noise depends on the state. Saltus reads it in Itô's sense, as XPPAUT does only with @ meth=euler; " +
				"its Runge–Kutta methods give Stratonovich's")
		}
	}
}

func (im *importer) split(t *term) noisy {
	defer im.descend()()
	if !im.hasNoise(t) {
		return noisy{"": t}
	}
	switch plain := func(i int) bool { return !im.hasNoise(t.args[i]) }; {
	case t.kind == nameTerm && im.isNoise(t.text):
		return noisy{t.text: number(1)}
	case t.kind == nameTerm:
		return im.split(im.symbols[t.text].body)
	case t.kind == callTerm:
		return im.split(im.inline(t, nil))
	case t.level() == signLevel:
		return im.splitAcross(t, 0)
	case t.level() == sumLevel:
		return im.splitAcross(t, 0, 1)
	case t.level() == productLevel && plain(1):
		return im.splitAcross(t, 0)
	case t.isBinary("*") && plain(0):
		return im.splitAcross(t, 1)
	case t.kind == builtinTerm && t.text == "if" && plain(0):
		return im.splitAcross(t, 1, 2)
	}
	panic(unsupported("white noise that enters other than as a term g*w, since its effect then depends on dt", "wiener"))
}

// splitAcross splits t, which is linear in the arguments at the given places.
func (im *importer) splitAcross(t *term, places ...int) noisy {
	parts, result := map[int]noisy{}, noisy{}
	for _, i := range places {
		parts[i] = im.split(t.args[i])
		maps.Copy(result, parts[i])
	}
	for key := range result {
		args := slices.Clone(t.args)
		for _, i := range places {
			args[i] = cmp.Or(parts[i][key], number(0))
		}
		result[key] = withoutNeutral(newTerm(t.kind, t.text, args...))
	}
	return result
}

// withoutNeutral leaves out a 0 of a sum, and a 1 of a product.
func withoutNeutral(t *term) *term {
	a, b, zero, one := t.args[0], t.args[len(t.args)-1], number(0), number(1)
	switch {
	case t.isBinary("+") && a.equals(zero), t.isBinary("*") && a.equals(one):
		return b
	case t.level() == sumLevel && b.equals(zero), t.isBinary("*") && b.equals(one):
		return a
	case t.isBinary("-") && a.equals(zero):
		return apply("-", b)
	}
	return t
}

// increment is the key for the spelling of dx or dW.
func increment(s *symbol) string { return "d " + s.key }

// reserveIncrements keeps the file's names from dt and from the left side of each differential.
func (im *importer) reserveIncrements(wanted func(*symbol) string) {
	for _, s := range im.byRole[variableRole] {
		if s.parts != nil {
			im.names.keep(syntax.TimeStep+" ", syntax.TimeStep)
			im.names.keep(increment(s), "d"+wanted(s))
		}
	}
}

// nameIncrements calls the wieners dW, or dW1, dW2 and so on, as far as the file's names allow.
func (im *importer) nameIncrements() {
	if im.isMap() {
		return
	}
	count := min(1, len(im.byRole[noiseRole])-1)
	for _, s := range im.byRole[noiseRole] {
		for ; im.names.of[increment(s)] == ""; count++ {
			if process := "W" + strings.TrimPrefix(strconv.Itoa(count), "0"); im.names.free(process) {
				im.names.keep(increment(s), "d"+process)
			}
		}
	}
}

// differential is the right side of dx = f*dt + g*dW.
func (im *importer) differential(s *symbol) *term {
	sum := withoutNeutral(apply("*", cmp.Or(s.parts[""], number(0)), named(syntax.TimeStep+" ")))
	for _, noise := range im.byRole[noiseRole] {
		factor, op := s.parts[noise.key], "+"
		if factor == nil {
			continue
		}
		if factor.level() > sumLevel && factor.startsWithSign() {
			factor, op = withoutSign(factor), "-"
		}
		sum = apply(op, sum, withoutNeutral(apply("*", factor, named(increment(noise)))))
	}
	return sum
}

// withoutSign drops the minus with which a product starts.
func withoutSign(t *term) *term {
	if t.level() == signLevel {
		return t.args[0]
	}
	return apply(t.text, withoutSign(t.args[0]), t.args[1])
}

func (e *exporter) writeNoises() {
	for _, name := range e.model.Noises {
		e.emit("wiener " + e.names.choose(name, name[1:]))
	}
}
