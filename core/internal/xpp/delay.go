package xpp

import (
	"math"
	"slices"
	"strings"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
	"saltus/core/internal/lang/syntax"
	"saltus/core/internal/model"
)

// To XPPAUT, x(0)=… is both a start value, of which it reads the first number, and a formula for the
// history. init gives a start value alone, and without x(0)=… the history is 0. In a map it reads
// the history one generation late: x(-1) is the formula at t = 0.

// longestHistory is the room that XPPAUT has for such a formula.
const longestHistory = 79

// delay is a variable as it was some time ago.
func (p *formulaParser) delay(of, by *term) *term {
	s := p.symbols[of.text]
	if of.kind != nameTerm || s.role != variableRole || s.transitions != nil {
		panic(refuse("XPPAUT can delay only a variable with an equation, as in delay(x,tau)"))
	}
	if p.isMap() {
		if v := p.value(by); v != math.Trunc(v) {
			panic(unsupported("a map that looks back by other than a whole number of generations", "delay"))
		}
		by = number(float64(p.whole(by, "delay")))
	}
	if s.delayed = true; p.longestDelay <= 0 {
		p.warn("Saltus takes this delay as written, but XPPAUT ignores it unless an option such as @ delay=10 sets the longest")
	}
	return newTerm(pastTerm, s.key, by)
}

// readHistories gives each delayed variable its history, unless that is its start value.
func (im *importer) readHistories() {
	for _, s := range im.byRole[variableRole] {
		if !s.delayed {
			continue
		}
		start, history := number(0), number(0)
		if s.start != nil {
			im.line, start = s.start.line, s.start.value
		}
		if s.history != nil {
			im.line, history = s.history.line, im.formula(strings.TrimRight(s.history.text, "; \t"))
		}
		if len(im.reads(start))+len(im.reads(history)) == 0 && im.value(start) == im.value(history) {
			continue
		}
		if s.history == nil {
			im.warn("Before the start XPPAUT takes %s for 0, and so does Saltus; only %[1]s(0)=… gives a history", syntax.Shorten(s.written))
			s.history = s.start
		}
		if im.isMap() {
			history = im.atTime(history, plus(now(), 1))
		}
		s.past = history
	}
}

// atTime is t with another time in place of the present.
func (a *algebra) atTime(t, time *term) *term {
	return a.substitute(t, map[string]*term{timeKey: time})
}

// shifted translates x(t - tau), x(n-1) and x(n+1), also of a named quantity.
func (e *exporter) shifted(x *syntax.Shifted, of, time *term) *term {
	switch {
	case x.Next && e.equations[of.text] != nil:
		defer e.descend()()
		return e.once(e.term(e.equations[of.text], nil))
	case x.Next && e.variable(of.text) >= 0:
		return of
	case time.kind == timeTerm:
		return of
	case !e.isOfTime(of.text):
		return apply("*", of, time)
	}
	by := apply("-", e.atTime(time, number(0)))
	if time.isBinary("-") && time.args[0].kind == timeTerm {
		by = time.args[1]
	}
	return e.earlier(of, by)
}

func (e *exporter) isOfTime(name string) bool {
	d := e.definitions[name]
	return e.variable(name) >= 0 || d != nil && (d.OfTime || !e.isDerived(name))
}

// earlier is t as it was some time ago. XPPAUT delays variables only, so the rest is written out.
func (e *exporter) earlier(t, by *term) *term {
	defer e.descend()()
	switch d := e.definitions[t.text]; {
	case t.kind == timeTerm:
		return apply("-", t, by)
	case t.kind == pastTerm:
		return newTerm(pastTerm, t.text, apply("+", t.args[0], by))
	case t.kind == nameTerm && e.variable(t.text) >= 0:
		e.delayed[t.text] = true
		return newTerm(pastTerm, t.text, by)
	case t.kind == nameTerm && d != nil && !e.isDerived(t.text):
		return e.earlier(e.term(d.Value, nil), by)
	case t.kind == callTerm:
		return e.earlier(e.call(e.term(d.Value, formalsOf(d)), formalsOf(d), t.args), by)
	}
	e.spend(1)
	args := make([]*term, len(t.args))
	for i, arg := range t.args {
		args[i] = e.earlier(arg, by)
	}
	return newTerm(t.kind, t.text, args...)
}

// longestDelay is that of the model as it is set.
func (e *exporter) longestDelay() float64 {
	var delays []*expr.Node
	for _, delay := range e.model.Delays {
		delays = append(delays, delay.Value)
	}
	values := slices.Clone(kernel.Evaluate(delays, 0, nil, e.setting.Params))
	for _, v := range e.model.Variables {
		if v.Recalls != nil {
			values = append(values, float64(v.Recalls.Ago))
		}
	}
	return slices.Max(append(values, 0))
}

// writeHistory must come before the init of the variable i, which then overrides its first number.
func (e *exporter) writeHistory(i int, v model.Variable) {
	history := number(e.setting.Start[i])
	if s := e.histories[v.Name]; s != nil {
		e.line, history = s.Line, e.current(s.Value)
		if e.isMap() {
			history = e.atTime(history, plus(now(), -1))
		}
	} else if e.setting.Drawn[i] {
		e.line = e.starts[v.Name].Line
		panic(unwritable("XPPAUT cannot keep the drawn start value of %s as its history; give it one with history %[1]s = …", syntax.Shorten(v.Name)))
	}
	e.emit(e.names.of[v.Name] + "(0)=" + e.print(history, longestHistory))
}
