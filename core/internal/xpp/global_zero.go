package xpp

import (
	"maps"
	"slices"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
	"saltus/core/internal/lang/syntax"
)

// A global 0 does not look for a crossing. It fires if its condition is zero when XPPAUT looks,
// which is twice at the start and then at the end of each step. Only the start is the same for
// every solver, so only that is kept.

const (
	// nearZero is what XPPAUT takes for zero in such a condition.
	nearZero = 5e-16
	// lastZero is the time after which XPPAUT 6.11 overlooks such a zero.
	lastZero = 1
)

func isZero(t *term) *term { return apply("<", builtin("abs", t), number(nearZero)) }

// isStart reports whether g is global 0 t, the usual way to compute start values.
func (im *importer) isStart(g *global) bool {
	return g.sign == 0 && g.threshold.kind == timeTerm && im.t0 == 0
}

// leaveOutIdle removes each global 0 that does not fire at the start.
func (im *importer) leaveOutIdle() {
	inDoubt := func(g *global) bool { return g.sign == 0 && !im.isStart(g) }
	if !slices.ContainsFunc(im.globals, inDoubt) {
		return
	}
	const warning = "A global 0 fires only if a step of XPPAUT's ends exactly on its condition, or a jump crosses it, so Saltus %s; " +
		"write global 1 for a rise through zero, or global -1 for a fall"
	m, idle := im.parsed(), map[*global]string{}
	start, params := startOf(m)
	for i, g := range im.globals {
		switch im.line = g.line; {
		case !inDoubt(g):
		case im.t0 <= lastZero && kernel.Evaluate([]*expr.Node{m.Impulses[i].Condition}, 0, start, params)[0] == 1:
			im.warn(warning, "fires this one only at the start")
		default:
			im.warn(warning, "leaves this one out")
			idle[g] = "global " + g.text
		}
	}
	im.replace(idle)
}

// repeatAtStart fires the globals of the start a second time, if that can change anything.
func (im *importer) repeatAtStart() {
	var last *global
	var again []*global
	var entries []entry
	var assignments []jump
	for _, g := range im.globals {
		if g.sign == 0 {
			im.line, last = g.line, g
			im.warnOfFixed(g)
			twin := *g
			again, entries = append(again, &twin), append(entries, entry{line: g.line, global: &twin})
			assignments = append(assignments, g.jumps...)
			if g.condition != nil && im.isStart(g) {
				// Whether it jumps can change, too.
				assignments = append(assignments, jump{value: g.condition})
			}
		}
	}
	if !assignsAny(assignments, im.sources(assignments)) {
		return
	}
	im.line = again[0].line
	im.warn("XPPAUT fires a global 0 twice at the start if its condition stays zero, and so does Saltus")
	// They follow the first round at once, so that the last global stays the section.
	im.entries = slices.Insert(im.entries, 1+slices.IndexFunc(im.entries, func(e entry) bool { return e.global == last }), entries...)
	im.globals = slices.Insert(im.globals, 1+slices.Index(im.globals, last), again...)
}

func (im *importer) warnOfFixed(g *global) {
	for _, key := range slices.Sorted(maps.Keys(im.sources(g.assignments))) {
		if s := im.symbols[key]; s != nil && s.role == fixedRole {
			im.warn("At the start XPPAUT has not yet computed %s and takes 0, but Saltus takes its value", syntax.Shorten(plain(s.written)))
			return
		}
	}
}
