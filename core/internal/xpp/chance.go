package xpp

import (
	"maps"
	"slices"
	"strings"

	"saltus/core/internal/lang/syntax"
)

// XPPAUT has no random impulse, but a global can stand for one: a variable that starts at the
// logarithm of a uniform draw and grows at the hazard reaches 0 after a wait with just that law.

func newWait() *term { return builtin("ln", builtin("uniform", number(0), number(1))) }

// laws are the built-in functions that draw.
var laws = []string{"uniform", "normal", "poisson", "binomial"}

func (t *term) isDraw() bool { return t.kind == builtinTerm && slices.Contains(laws, t.text) }

// draws reports whether t itself or a function that it calls draws, so that a copy of t would have another value.
func (a *algebra) draws(t *term) bool { return a.reads(t)[drawKey] }

// once returns t, which is about to be written more than once.
func (a *algebra) once(t *term) *term {
	if a.draws(t) {
		panic(refuse("a random number in this formula would be drawn more than once in the translation; give it a name"))
	}
	return t
}

// keeper is the stem of the names that keep a draw.
const keeper = "drawn"

// kept gives a name to a value that draws, so that later assignments of a global see the same one.
func (im *importer) kept(value *term) *term {
	s := im.declareOwn(keeper, fixedRole)
	if s.body = value; im.named {
		im.names.choose(s.key, s.written)
	}
	return named(s.key)
}

// dropKeepers leaves out the variables in which Export keeps a draw for the rest of one global.
func (im *importer) dropKeepers() {
	for _, g := range im.globals {
		g.jumps = slices.DeleteFunc(g.jumps, func(j jump) bool {
			s := im.symbols[j.target]
			if !strings.HasPrefix(s.key, keeper) || s.role != variableRole || !s.body.equals(number(0)) ||
				j.value.kind != nameTerm || im.symbols[j.value.text].isOfFile() || im.mentions(s.key) != 1 {
				return false
			}
			s.dropped, im.symbols[j.value.text].written = true, s.written
			return true
		})
		if g.condition == nil && g.sign != 0 {
			im.recoverCondition(g)
		}
	}
}

// onlyDraws reports whether t draws, and reads nothing else that could change.
func (im *importer) onlyDraws(t *term) (draws bool) {
	defer im.descend()()
	for key := range im.reads(t) {
		switch s := im.symbols[key]; {
		case key == drawKey, s != nil && !s.isOfFile() && im.onlyDraws(s.body):
			draws = true
		case !im.isConstant(named(key)):
			return false
		}
	}
	return draws
}

// recoverDrawnStarts makes start values of what a global 0 t draws, if nothing at the start could tell the difference.
func (im *importer) recoverDrawnStarts() {
	isDrawn := func(j jump) bool { return im.symbols[j.target].role == variableRole && im.onlyDraws(j.value) }
	left := map[*global]string{}
	for _, g := range im.globals {
		switch {
		case g.sign != 0:
		case !im.isStart(g) || g.condition != nil || slices.ContainsFunc(g.jumps, func(j jump) bool { return !isDrawn(j) }):
			return
		case len(g.jumps) > 0:
			left[g] = ""
		}
	}
	for _, g := range im.globals {
		if _, isLeft := left[g]; !isLeft {
			continue
		}
		for _, j := range g.jumps {
			s := im.symbols[j.target]
			im.line, s.start = g.line, &startValue{name: s.written, line: g.line, value: j.value}
			im.add(entry{start: s.start})
		}
	}
	im.replace(left)
}

// recoverHazard notices the form in which Export writes a random impulse.
func (im *importer) recoverHazard(g *global) {
	i := slices.IndexFunc(g.jumps, func(j jump) bool { return g.threshold.isName(j.target) && j.value.equals(newWait()) })
	if g.sign != 1 || i < 0 || g.condition != nil {
		return
	}
	// It may appear only as the threshold and on the left of its own jump.
	wait := im.symbols[g.threshold.text]
	if wait.start == nil || !wait.start.value.equals(newWait()) || wait.parts != nil || im.mentions(wait.key) != 2 {
		return
	}
	g.hazard, g.jumps, wait.dropped = wait.body, slices.Delete(g.jumps, i, i+1), true
	im.recoverCondition(g)
}

// transition is a Markov chain's change from one state to another.
type transition struct {
	from, to int
	text     string
	rate     *term
}

// declareChain reads markov z 2, with the rows of its matrix joined to it.
func (im *importer) declareChain(text string) {
	head, matrix, _ := strings.Cut(text, "{")
	entries, fields := strings.Split(matrix, "{"), strings.Fields(head)
	states := statesOf(head)
	if states < 2 || len(entries) != states*states {
		panic(refuse("a Markov chain has a name and a number of states, as in markov z 2, and then a line of rates for each, as in {0} {alpha}"))
	}
	s := im.declare(fields[0], variableRole)
	s.body, s.transitions = number(0), []transition{}
	for i, entry := range entries {
		if rate, _, _ := strings.Cut(entry, "}"); i/states != i%states {
			s.transitions = append(s.transitions, transition{from: i / states, to: i % states, text: rate})
		}
	}
}

// statesOf returns the number in "z 2", or 0.
func statesOf(head string) int {
	if fields := strings.Fields(head); len(fields) == 2 {
		if states, ok := index(fields[1]); ok {
			return max(states, 0)
		}
	}
	return 0
}

func (im *importer) readChains() {
	for _, s := range im.byRole[variableRole] {
		if im.line = s.line; s.transitions != nil && im.isMap() {
			panic(unsupported("a Markov chain in a map", "markov"))
		}
		for i, j := range s.transitions {
			s.transitions[i].rate = im.formula(j.text)
		}
		s.transitions = slices.DeleteFunc(s.transitions, func(j transition) bool { return j.rate.equals(number(0)) })
	}
}

// chains returns a random impulse for each transition.
func (w *modelWriter) chains(line int) (list []statement) {
	for _, s := range w.byRole[variableRole] {
		for _, j := range s.transitions {
			hazard := builtin("if", apply("==", named(s.key), number(float64(j.from))), j.rate, number(0))
			list = append(list, statement{line, "randomly at rate " + w.print(hazard) + ": " + w.names.of[s.key] + " -> " + digits(float64(j.to))})
		}
	}
	return list
}

func (e *exporter) writeHazard(s *syntax.Impulse) {
	line := e.line
	e.line = 0
	e.warn("XPPAUT fires a random impulse well only if dt is far below the time between two")
	e.line = line
	wait := e.helper("wait")
	e.hazards[wait.text] = e.print(e.term(s.Hazard, nil), maxCode)
	e.writeGlobal(1, wait, append(e.assignments(s, e.current(s.Condition)), jump{wait.text, newWait()}))
	e.marking = false
	e.writeGlobal(0, now(), []jump{{wait.text, newWait()}})
}

// readsDrawn reports whether a definition is that of a named draw, or reads one.
func (e *exporter) readsDrawn(name string, body *term) bool {
	for used := range e.reads(e.substitute(body, e.expanded)) {
		if e.drawn[used] != nil {
			return true
		}
	}
	return e.drawn[name] != nil
}

// drawnFirst puts helpers in place of the named draws that jumps read, and returns the assignments that fill those.
func (e *exporter) drawnFirst(jumps []jump) (first []jump) {
	helpers := map[string]*term{}
	var resolve func(t *term) *term
	resolve = func(t *term) *term {
		for _, name := range slices.Sorted(maps.Keys(e.reads(t))) {
			if e.drawn[name] != nil && helpers[name] == nil {
				value := resolve(e.drawn[name])
				helpers[name] = e.helper(keeper)
				first = append(first, jump{helpers[name].text, value})
			}
		}
		return e.substitute(t, helpers)
	}
	for i, j := range jumps {
		jumps[i].value = resolve(j.value)
	}
	return first
}

func (e *exporter) writeDrawnStarts() {
	var jumps []jump
	for i, v := range e.variables {
		if e.setting.Drawn[i] {
			e.line = e.starts[v.Name].Line
			jumps = append(jumps, jump{v.Name, e.current(e.starts[v.Name].Value)})
		}
	}
	if jumps != nil {
		first := e.drawnFirst(jumps)
		e.writeGlobal(0, now(), append(first, jumps...))
	}
}
