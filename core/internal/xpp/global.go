package xpp

import (
	"slices"
	"strings"

	"saltus/core/internal/lang/syntax"
)

// global is an impulse.
type global struct {
	text string
	line int
	// sign is 1 or -1, or 0 for what happens at the start.
	sign      int
	threshold *term
	// first and every replace the threshold of a clock. Without every it fires once.
	first, every *term
	// hazard replaces that of a random impulse.
	hazard, condition *term
	// assignments are as written, and jumps have their effect but happen together.
	assignments, jumps []jump
	// notAtStart keeps a start on the threshold from firing it.
	notAtStart bool
	// bothWays and later, the times after first, belong to a section joined from several globals.
	bothWays bool
	later    []*term
}

func (im *importer) readGlobal(g *global) {
	g.line = im.line
	end, open := strings.IndexAny(g.text, " \t"), strings.LastIndex(g.text, "{")
	assignments, _, closed := strings.Cut(g.text[open+1:], "}")
	if end < 0 || open < end || !closed {
		panic(refuse("a global has a sign, a condition and assignments, as in global 1 x-1 {x=0}"))
	}
	sign, ok := index(g.text[:end])
	if g.sign = sign; !ok || sign < -1 || sign > 1 {
		panic(refuse("the sign of a global is 1, -1 or 0, not %q", syntax.Shorten(g.text[:end])))
	}
	g.threshold = im.formula(strings.Trim(g.text[end:open], "{} \t"))
	im.assign(g, im.readAssignments(assignments))
	if im.isMap() && !im.isStart(g) {
		panic(unsupported("a global in a map, where XPPAUT makes up a time between two generations; put an if into the map instead", "global"))
	}
	im.checkThreshold(g)
}

// A global ends the run by assigning a positive value to stopName, which is kept like a parameter under stopKey.
const stopName, stopKey = "arret", " stop"

// stopValue writes if(c)then(1)else(0) like any other assignment that has a condition.
func stopValue(t *term) *term {
	switch {
	case t.equals(number(0)):
		return named(stopKey)
	case t.kind == builtinTerm && t.text == "if":
		return builtin("if", t.args[0], stopValue(t.args[1]), stopValue(t.args[2]))
	}
	return t
}

func (im *importer) checkStop(g *global) {
	for _, j := range g.jumps {
		if j.target == stopKey && (j.value.kind != numberTerm || im.value(j.value) == 0) {
			panic(unsupported("a global that ends the run on a condition which its other assignments lack; give that a global of its own", stopName))
		}
	}
}

func (im *importer) assign(g *global, assignments []jump) {
	g.assignments, g.jumps, g.condition = assignments, im.together(assignments), nil
	if g.sign == 0 && !im.isStart(g) {
		g.condition = isZero(g.threshold)
	} else {
		im.recoverCondition(g)
	}
}

func (im *importer) readAssignments(list string) (assignments []jump) {
	for assignment := range strings.SplitSeq(list, ";") {
		name, text, found := strings.Cut(assignment, "=")
		key := strings.ToLower(withoutSpaces(name))
		s := im.symbols[key]
		switch {
		case key == "" && !found:
			continue
		case s == nil && (key == "out_put" || key == "no_interp"):
			im.warn("The assignment to %s is left out", key)
			continue
		case s == nil && key == stopName && found:
			assignments = append(assignments, jump{stopKey, stopValue(im.formula(text))})
			continue
		case s == nil || s.role > parameterRole || !found:
			panic(refuse("a global assigns to variables and parameters, and %q is neither", syntax.Shorten(strings.TrimSpace(name))))
		}
		assignments = append(assignments, jump{key, im.formula(text)})
	}
	return assignments
}

// together turns assignments into jumps with the same effect. XPPAUT changes each variable at once,
// but the parameters only after the last assignment, and fixed quantities not at all.
func (im *importer) together(assignments []jump) (jumps []jump) {
	changed := map[string]*term{}
	for i, a := range assignments {
		key, value := a.target, im.substitute(a.value, changed)
		if im.symbols[key].role == variableRole {
			if im.draws(value) && slices.ContainsFunc(assignments[i+1:], func(later jump) bool { return im.reads(later.value)[key] }) {
				value = im.kept(value)
			}
			changed[key] = value
		}
		im.spend(len(jumps))
		jumps = slices.DeleteFunc(jumps, func(j jump) bool { return j.target == key })
		if !value.isName(key) {
			jumps = append(jumps, jump{key, value})
		}
	}
	return jumps
}

func (im *importer) markAssigned() {
	for _, s := range im.symbols {
		s.assigned = false
	}
	for _, g := range im.globals {
		for _, j := range g.jumps {
			im.symbols[j.target].assigned = true
		}
	}
}

// replace puts comments in place of some globals.
func (im *importer) replace(comments map[*global]string) {
	for i, e := range im.entries {
		if comment, found := comments[e.global]; found {
			im.entries[i] = entry{line: e.line, comment: strings.TrimSpace("# " + plain(comment))}
		}
	}
	im.globals = slices.DeleteFunc(im.globals, func(g *global) bool { _, found := comments[g]; return found })
	im.markAssigned()
}

func (im *importer) checkThreshold(g *global) {
	t := g.threshold
	switch {
	case im.draws(t):
		panic(unsupported("random numbers in the condition of a global, since their effect depends on dt", "global"))
	case g.sign == 0:
		g.first = number(im.t0)
	case t.level() <= comparisonLevel, t.kind == builtinTerm && slices.Contains([]string{"heav", "mod", "abs"}, t.text):
		panic(refuse("the condition of this global is never negative, so XPPAUT does not see it cross zero; " +
			"write one that changes sign, such as x-1 or sin(2*pi*t/period)"))
	case t.contains(isStep):
		im.warn("The condition of this global can leap over zero, which fires it in XPPAUT but may not in Saltus")
	}
}

func isStep(t *term) bool {
	return t.level() <= comparisonLevel || t.kind == builtinTerm && slices.Contains([]string{"heav", "sign", "mod", "floor", "if"}, t.text)
}

// recoverCondition notices when every jump has the form x=if(c)then(…)else(x), with the same c.
func (im *importer) recoverCondition(g *global) {
	for _, j := range g.jumps {
		if v := j.value; v.kind != builtinTerm || v.text != "if" || !v.args[2].isName(j.target) || !v.args[0].equals(g.jumps[0].value.args[0]) {
			return
		}
	}
	if len(g.jumps) > 1 && im.draws(g.jumps[0].value.args[0]) {
		// Each has a draw of its own.
		return
	}
	for i, j := range g.jumps {
		g.condition, g.jumps[i].value = j.value.args[0], j.value.args[1]
	}
}

// recoverClock notices the form in which Export writes clocks: t-first-elapsed-lag, with the
// jump elapsed=elapsed+every.
func (im *importer) recoverClock(g *global) {
	t := g.threshold
	if g.sign != 1 || !t.isBinary("-") || t.args[1].kind != numberTerm || !isLag(t.args[1].text) || !t.args[0].isBinary("-") {
		return
	}
	t, last := t.args[0].args[0], t.args[0].args[1]
	i := slices.IndexFunc(g.jumps, func(j jump) bool { return last.isName(j.target) })
	if i < 0 || !t.isBinary("-") || t.args[0].kind != timeTerm || !im.isConstant(t.args[1]) || g.condition != nil {
		return
	}
	elapsed, step := im.symbols[last.text], g.jumps[i].value
	startsAtZero := elapsed.role == variableRole && elapsed.start == nil && elapsed.body.equals(number(0))
	// It may appear only in the threshold and on both sides of its own jump.
	if !startsAtZero || im.mentions(elapsed.key) != 3 || !step.isBinary("+") || !step.args[0].equals(last) || !im.isConstant(step.args[1]) {
		return
	}
	g.first, g.every, g.jumps, elapsed.dropped = t.args[1], step.args[1], slices.Delete(g.jumps, i, i+1), true
	if g.every.equals(number(never)) {
		g.every = nil
	}
	im.recoverCondition(g)
}

func isLag(number string) bool {
	count, found := strings.CutSuffix(number, lagUnit)
	return found && len(count) <= 2
}

func (im *importer) mentions(key string) (count int) {
	visit := func(terms ...*term) {
		for _, t := range terms {
			im.rewrite(t, func(u *term) *term {
				if u.isName(key) || u.kind == pastTerm && u.text == key {
					count++
				}
				return u
			})
		}
	}
	for _, s := range im.symbols {
		visit(s.body)
		for _, j := range s.transitions {
			visit(j.rate)
		}
	}
	for _, g := range im.globals {
		if visit(g.threshold); g.condition != nil {
			visit(g.condition)
		}
		for _, j := range g.jumps {
			visit(named(j.target), j.value)
		}
	}
	return count
}

// isConstant reports whether t is seen to keep its value throughout a run.
func (im *importer) isConstant(t *term) bool {
	defer im.descend()()
	for key := range im.reads(t) {
		s := im.symbols[key]
		if s == nil || s.role == variableRole || s.assigned || s.role > numberRole && !im.isConstant(s.body) {
			return false
		}
	}
	return true
}
