package xpp

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"saltus/core/internal/lang/syntax"
	"saltus/core/internal/model"
)

// lagUnit is the unit by which the times of clocks are put off. XPPAUT misses a crossing that falls
// on the end of a step, as round times do. A longer lag for each impulse keeps them in order.
const lagUnit = "e-9"

// longestLag is more than the lag of any clock.
const longestLag = 1e-7

// never is the period of a clock that ticks once. Left on its time, XPPAUT might fire it again.
const never = 1e20

// margin parts the two globals of a threshold that fires both ways, so that a bounce off one does
// not fire the other.
const margin = 1e-9

func (e *exporter) writeImpulses(file *syntax.File) {
	atStart, crossed := firesAt(e.model, e.setting.Start, e.setting.Params), crossedByJump(e.model)
	i := 0
	for _, statement := range file.Statements {
		s, ok := statement.(*syntax.Impulse)
		if !ok {
			continue
		}
		e.line, e.marking = s.Line, e.needsMark(i, s)
		impulse := e.model.Impulses[i]
		e.refuseForeign(s)
		e.comment(strings.TrimSuffix(impulse.Text+": "+impulse.Label, ": "))
		switch t := impulse.Threshold; {
		case t != nil && t.Closed:
			e.warn("XPPAUT does not fire this impulse if the run starts on or beyond its threshold")
		case atStart[i]:
			e.warn("The run starts on this threshold, which fires it in Saltus but not in XPPAUT")
		}
		if i == crossed && !impulse.Threshold.Closed {
			e.warn("If another impulse's jump carries the state across this threshold, XPPAUT fires it, but Saltus does not")
		}
		if mayRepeat(impulse) {
			e.warn(aboutRepeats)
		}
		if crossedByEcho(e.model, impulse) {
			e.warn(aboutEchoes)
		}
		switch i++; {
		case s.Left != nil:
			e.writeThreshold(s, impulse.Threshold.Direction)
		case s.Hazard != nil:
			e.writeHazard(s)
		default:
			e.writeClock(s, newTerm(numberTerm, strconv.Itoa(i)+lagUnit))
		}
	}
}

func (e *exporter) refuseForeign(s *syntax.Impulse) {
	switch {
	case s.Lag != nil:
		panic(unwritable("XPPAUT has no counterpart of a lag (after …), since a global cannot leave its jump for later"))
	case e.isMap():
		panic(unwritable("XPPAUT cannot hold an impulse in a map, since it would make up a time between two generations; write it into the map with if"))
	}
}

// current is a formula with its quantities written out, because in a global XPPAUT's fixed
// quantities lag behind the state.
func (e *exporter) current(x syntax.Expr) *term {
	if x == nil {
		return nil
	}
	return e.substitute(e.term(x, nil), e.expanded)
}

func (e *exporter) writeThreshold(s *syntax.Impulse, direction model.Direction) {
	gap := e.current(s.Left)
	if right := e.current(s.Right); !right.equals(number(0)) {
		gap = apply("-", gap, right)
	}
	assignments := e.assignments(s, e.current(s.Condition))
	if direction == model.Crosses {
		e.writeGlobal(1, plus(gap, margin), assignments)
		e.writeGlobal(-1, plus(gap, -margin), assignments)
	} else {
		e.writeGlobal(int(direction), gap, assignments)
	}
}

func (e *exporter) writeClock(s *syntax.Impulse, lag *term) {
	now, condition := newTerm(timeTerm, "t"), e.current(s.Condition)
	if condition != nil && condition.contains(e.isFleeting) {
		e.warn("XPPAUT fires a clock a few times 1e-9 late, when this condition may no longer hold")
	}
	if s.Every == nil {
		for _, at := range s.At {
			e.writeTicks(e.assignments(s, condition), e.current(at), number(never), lag)
		}
		return
	}
	every, first := e.current(s.Every), e.current(s.From)
	if first == nil {
		first = every
	}
	if e.value(first) < 0 {
		panic(unwritable("XPPAUT cannot hold a clock that begins before the time 0; give from the first time that counts"))
	}
	if s.Until != nil {
		// The longest lag must still count as in time.
		inTime := apply("<", now, plus(e.current(s.Until), longestLag))
		if condition == nil {
			condition = inTime
		} else {
			condition = apply("and", inTime, condition)
		}
	}
	e.writeTicks(e.assignments(s, condition), first, every, lag)
}

// isFleeting reports whether t asks something that flows to have one value, or nearly so.
func (e *exporter) isFleeting(t *term) bool {
	if t.level() != comparisonLevel {
		return false
	}
	isTiny := func(side *term) bool { v := math.Abs(e.value(side)); return 0 < v && v < longestLag }
	if t.text != "==" && t.text != "!=" && !slices.ContainsFunc(t.args, isTiny) {
		return false
	}
	for name := range e.reads(t) {
		if name == timeKey || e.equations[name] != nil {
			return true
		}
	}
	return false
}

func (e *exporter) writeTicks(assignments []jump, first, every, lag *term) {
	elapsed := e.helper("clock")
	due := apply("-", apply("-", apply("-", newTerm(timeTerm, "t"), first), elapsed), lag)
	e.writeGlobal(1, due, append(assignments, jump{elapsed.text, apply("+", elapsed, every)}))
}

func (e *exporter) helper(stem string) *term {
	count := strconv.Itoa(len(e.helpers) + 1)
	key := "helper " + count
	e.names.choose(key, stem+count)
	e.helpers = append(e.helpers, key)
	return named(key)
}

// assignments have the effect of the impulse's jumps and of its stop, if the condition holds.
func (e *exporter) assignments(s *syntax.Impulse, condition *term) []jump {
	var waiting []jump
	if condition != nil && e.draws(condition) && (len(s.Jumps) > 1 || s.Stops) {
		// All the jumps must see one outcome.
		key := "condition " + strconv.Itoa(len(e.drawn))
		e.drawn[key], condition = condition, named(key)
	}
	if s.Stops && condition != nil {
		waiting = []jump{{stopKey, builtin("if", condition, number(1), number(0))}}
	} else if s.Stops {
		waiting = []jump{{stopKey, number(1)}}
	}
	for _, j := range s.Jumps {
		old, value := named(j.Variable.Name), e.current(j.Value)
		if j.Change {
			value = apply("+", old, value)
		}
		if condition != nil {
			value = builtin("if", condition, value, old)
		}
		waiting = append(waiting, jump{old.text, value})
	}
	if len(waiting) > maxAssignments {
		panic(tooManyAssignments())
	}
	first := e.drawnFirst(waiting)
	return append(first, e.inSafeOrder(waiting)...)
}

// inSafeOrder orders the jumps so that each is made before any value that it reads is changed.
// Where they read one another in a circle, a helper keeps the old value.
func (e *exporter) inSafeOrder(waiting []jump) (ordered []jump) {
	for len(waiting) > 0 {
		i := slices.IndexFunc(waiting, func(j jump) bool {
			return !slices.ContainsFunc(waiting, func(other jump) bool { return other.target != j.target && e.reads(other.value)[j.target] })
		})
		if i < 0 {
			i = 0
			kept := map[string]*term{waiting[0].target: e.helper("old")}
			ordered = append(ordered, jump{kept[waiting[0].target].text, named(waiting[0].target)})
			for k := 1; k < len(waiting); k++ {
				waiting[k].value = e.substitute(waiting[k].value, kept)
			}
		}
		ordered = append(ordered, waiting[i])
		waiting = slices.Delete(waiting, i, i+1)
	}
	return ordered
}

func tooManyAssignments() refusal {
	return unwritable("XPPAUT cannot hold more than %d assignments in a global", maxAssignments)
}

func (e *exporter) writeGlobal(sign int, condition *term, assignments []jump) {
	if len(assignments) > maxAssignments {
		panic(tooManyAssignments())
	}
	if len(assignments) == 0 {
		// A global must assign something.
		name := e.model.Variables[0].Name
		assignments = []jump{{name, named(name)}}
	}
	var parts []string
	for _, a := range assignments {
		parts = append(parts, cmp.Or(e.names.of[a.target], stopName)+"="+e.print(a.value, maxGlobalPart))
	}
	if e.marking {
		e.emit("# " + sectionMark)
	}
	e.emit("global " + strconv.Itoa(sign) + " {" + e.print(condition, maxGlobalPart) + "} {" + strings.Join(parts, ";") + "}")
}
