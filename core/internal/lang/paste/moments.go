package paste

import (
	"slices"
	"strings"

	"saltus/core/internal/lang/errcode"
	"saltus/core/internal/lang/syntax"
)

// A moment is the time of an impulse as a paper names it: the nT of t = nT and of x(nT⁺).

// side tells x(t⁻) from x(t) and x(t⁺).
type side int

const (
	before side = iota - 1
	unmarked
	after
)

// sideMarks are the endings of a time that give its side, each with ± for the sign.
var sideMarks = [][]string{{"^", "(", "±", ")"}, {"^", "±"}, {"±", "0"}, {"±"}}

// sided splits nT⁺ into nT and its side.
func (d *document) sided(time tokens) (tokens, side) {
	if inner, _, ok := d.match(time, "( … ) END"); ok {
		time = inner[0]
	}
	// The mark may come before the subscript, as in t^+_k.
	if captured, _, ok := d.match(time, "NAME @⁺|⁻ _ NAME END"); ok {
		time = fill("$1_$3$2", captured)
	} else if captured, _, ok := d.match(time, "@t|tau @+|- @"+indices+" END"); ok && d.moments[captured[0][0].key+captured[2][0].key] {
		time = fill("$1_$3$2", captured)
	}
	for _, mark := range sideMarks {
		start := len(time) - len(mark)
		for s, signs := range map[side]string{after: "+|⁺", before: "-|⁻"} {
			if start > 0 && d.begins(time[start:], strings.ReplaceAll(strings.Join(mark, " "), "±", signs)) {
				return time[:start], s
			}
		}
	}
	return time, unmarked
}

// argument returns what is between the parenthesis at list[open] and its partner, if that may be
// the time of a variable's value. The variable may have a coefficient or a power, as in px²(nT).
func (d *document) argument(list tokens, open int) (inner tokens, ok bool) {
	owner := open - 1
	switch {
	case owner > 0 && list[owner].is("²|³"):
		owner--
	case owner > 1 && list[owner].kind == number && list[owner-1].is("^"):
		owner -= 2
	}
	if owner < 0 || !list[open].is("(") || !d.endsInVariable(list[owner]) {
		return nil, false
	}
	captured, _, ok := d.match(list[open:], "( … )")
	if !ok {
		return nil, false
	}
	return captured[0], true
}

func (d *document) endsInVariable(t token) bool {
	if t.kind != name || slices.Contains(functions, t.key) || syntax.IsKeyword(t.key) {
		return false
	}
	for i := range t.text {
		if d.variables[syntax.Canonical(t.text[i:])] {
			return true
		}
	}
	return false
}

// noteMoments collects the moments that a clause names.
func (d *document) noteMoments(list tokens) {
	for i := range list {
		if inner, ok := d.argument(list, i); ok {
			time, s := d.sided(inner)
			isChange := i == 1 && strings.HasPrefix(list[0].key, "Delta") && !d.declared[list[0].key]
			switch moment := time.compact(); {
			case moment == "0" || moment == "t0":
				d.startsAfter = d.startsAfter || s == after
			case moment != syntax.Time && (s != unmarked || isChange):
				d.moments[moment] = true
			}
		}
		if d.begins(list[i:], "t =|!=|/=") && (i == 0 || list[i-1].is(openers)) {
			times := list[i+2:]
			if end := times.find(",|:|then"); end >= 0 {
				times = times[:end]
			}
			for _, time := range times.split("=") {
				if moment := time.compact(); sequence.compiled().MatchString(moment) || d.timetable(moment) != nil && !d.isProduct(time) {
					d.moments[moment] = true
				}
			}
		}
	}
}

// isProduct tells k*T, where k has a value, from the kT that counts periods.
func (d *document) isProduct(time tokens) bool {
	_, counted := d.counts[time[0].key]
	return d.declared[time[0].key] && !counted && (len(time) == 1 && !sequence.compiled().MatchString(time.compact()) || time.find("*") > 0)
}

// isMoment also knows the kin of the moments that are named, such as (n − 1)T and t_k − τ.
func (d *document) isMoment(time string) bool {
	p, periodic := d.progressionOf(time)
	for moment := range d.moments {
		known, _ := d.progressionOf(moment)
		if d.effort < 0 || time == moment || periodic && p.period == known.period || strings.HasPrefix(time, moment+"-") {
			return true
		}
	}
	return false
}

// timeless writes the values at a moment as x(t) and x(t+), and keeps the moments with the clause.
func (d *document) timeless(c *clause) {
	list, looksBack, looksAtNow := d.withDelays(c), false, false
	for i := 1; i < len(list); i++ {
		inner, ok := d.argument(list, i)
		if !ok {
			continue
		}
		time, s := d.sided(inner)
		moment, written := time.compact(), "(t)"
		switch {
		case s == after && (moment == "0" || moment == "t0"):
			written = "(0)"
		case s == unmarked && moment != syntax.Time && !d.isMoment(moment):
			continue
		case s == after:
			written = "(t+)"
		}
		if written != "(0)" && moment != syntax.Time {
			c.moments = append(c.moments, moment)
		}
		looksBack, looksAtNow = looksBack || s == before, looksAtNow || s == unmarked && i > 1
		if s != unmarked || moment != syntax.Time {
			list = slices.Concat(list[:i], lex(written), list[i+len(inner)+2:])
		}
	}
	if looksBack && d.begins(list, "VAR ( t ) =", "VAR ( t ) - VAR ( t ) =") {
		// In x(t) = 2x(t⁻), the plain value is the one after the jump.
		if list = d.atStart(list, rule{"VAR ( t )", "$1(t+)"}); looksAtNow {
			d.doubt(errcode.ValueFromAnotherTime, c.line, afterJump)
		}
	}
	if len(list) > 0 && list[0].is("if|when") && d.begins(list[1:], "VAR ( t ) =|>=|<=|<|>") {
		list = slices.Delete(slices.Clone(list), 2, 5)
	}
	c.tokens = d.anywhere(d.anywhere(list, powers...), delayedPowers...)
}

// withDelays writes x(nT − τ) as x(t − τ), and keeps the moment nT with the clause.
func (d *document) withDelays(c *clause) tokens {
	list := c.tokens
	for i := 1; i < len(list); i++ {
		inner, _ := d.argument(list, i)
		minus := inner.find("-")
		if minus < 1 || !d.moments[inner[:minus].compact()] || d.moments[inner.compact()] {
			continue
		}
		if _, s := d.sided(inner); s == unmarked {
			c.moments = append(c.moments, inner[:minus].compact())
			list = slices.Concat(list[:i+1], lex("t "+inner[minus:].String()), list[i+len(inner)+1:])
		}
	}
	return list
}

const afterJump = "this uses a value from after the jump; write it in terms of the values before the jump"

// limits writes the x⁺ and x⁻ of hybrid systems as x(t+) and x(t-).
func (d *document) limits(list tokens) tokens {
	for i := 1; i < len(list); i++ {
		if !d.endsInVariable(list[i-1]) {
			continue
		}
		if d.begins(list[i:], "- END", "- ,") && list[i].space == "" {
			list = slices.Concat(list[:i], lex("(t-)"), list[i+1:])
		}
		for mark, written := range map[string]string{"⁺": "(t+)", "⁻": "(t-)", "^ +": "(t+)", "^ -": "(t-)"} {
			// In x⁻¹ and x^-a the sign begins a power.
			_, rest, ok := d.match(list[i:], mark)
			if ok && (len(rest) == 0 || rest[0].is("=|,|.|)|+|-|*|/|<|>|<=|>=") || len(mark) != len("^ -") || rest[0].space != "") &&
				!d.begins(rest, "⁰|¹|²|³|⁴|⁵|⁶|⁷|⁸|⁹", "NUMBER") {
				list = slices.Concat(list[:i], lex(written), d.atStart(rest, rule{"( t )", ""}))
				break
			}
		}
	}
	return list
}

// checkMoments makes sure that each value which timeless rewrote was one at its own impulse.
func (d *document) checkMoments(clauses []*clause) {
	for _, c := range clauses {
		if len(c.tokens) == 0 {
			continue
		}
		occasion, jumps := c.tokens, tokens(nil)
		if colon := c.find(":"); colon >= 0 {
			occasion, jumps = c.tokens[:colon], c.tokens[colon:]
		}
		if condition := occasion.find("if"); condition > 0 {
			occasion = occasion[:condition]
		}
		for _, moment := range c.moments {
			clock := d.timetable(moment)
			atThreshold := clock == nil && sequence.compiled().MatchString(moment) && d.subject(occasion) != ""
			if jumps == nil && d.jumper(c.tokens, false) != "" || atThreshold {
				continue
			}
			if jumps == nil || clock.plain() != occasion.plain() && "at "+moment != occasion.plain() {
				d.doubt(errcode.ValueFromAnotherTime, c.line, "a value at %s is used at another time, which a model cannot do; keep it in a variable of its own that jumps then", moment)
			}
		}
		d.checkJumps(jumps, c.line)
	}
	for _, index := range strings.Split(indices, "|") {
		if c := d.counts[index]; c.line != nil && index != d.counter && !d.counting(index) {
			d.doubt(errcode.UnclearCount, c.line, "%s counts no impulses here; write out each equation, or give the times, as in t = %[1]sT", index)
		}
	}
}

// checkJumps looks for what the right side of a jump cannot know.
func (d *document) checkJumps(jumps tokens, l *line) {
	for i, t := range jumps {
		if d.begins(jumps[i:], "( t + )") && !d.begins(jumps[i:], "( t + ) =") {
			d.doubt(errcode.ValueFromAnotherTime, l, afterJump)
		}
		if t.kind == name && !d.declared[t.key] && !d.variables[t.key] && (d.counting(t.key) || d.moments[jumps[i:i+1].compact()]) {
			d.doubt(errcode.UnclearCount, l, "this jump depends on %s, which differs from one impulse to the next; use t, or a variable that counts the impulses", t.text)
		}
	}
}

// counting reports whether index is that of a moment.
func (d *document) counting(index string) bool {
	for moment := range d.moments {
		p, periodic := d.progressionOf(moment)
		if m := sequence.compiled().FindStringSubmatch(moment); periodic && p.index == index || m != nil && m[2] == index || d.effort < 0 {
			return true
		}
	}
	return false
}
