package paste

import (
	"slices"
	"strings"

	"saltus/core/internal/lang/syntax"
)

// occasions are other ways to begin an impulse. The later rules build on the earlier ones.
var occasions = []rule{
	{"when|whenever|if|for", "when"},
	{"every|each", "every"},
	{"at t =", "when t ="},
	{"at VAR =", "when $1 ="},
	{"at", "at"},
	{"every NAME = … END", "every $2"},
	{"when t = ( n|k + NAME - 1 ) NAME", "every $2 from $1*$2"},
}

var verbs = []rule{
	{"reaches|hits|exceeds", "rises to"},
	{"rises|goes|grows|increases to|above", "rises to"},
	{"falls|drops|goes|decreases to|below", "falls to"},
	{">", " rises to "},
	{"<", " falls to "},
}

// heading rewrites a line such as "If x > h then x = x/2".
func (d *document) heading(list tokens) tokens {
	if list.find(":") < 0 {
		i := list.find("then|do|=>")
		if comma := list.find(","); i < 0 && comma > 0 && d.jumper(list[comma+1:], true) != "" {
			i = comma
		}
		if i > 0 {
			list = lex(d.unpunctuated(list[:i]).String() + ": " + list[i+1:].String())
		} else if i = d.firstJump(list); i > 0 {
			list = lex(list[:i].String() + ": " + list[i:].String())
		}
	}
	colon := list.find(":")
	if colon < 0 {
		return d.occasion(list)
	}
	occasion, after := d.occasion(list[:colon]), d.atStart(list[colon+1:], rule{"then", ""})
	if end := len(after) - 1; end >= 0 && after[end].is("end|endif") && !d.declared[after[end].key] {
		after = after[:end]
	}
	var jumps []string
	for _, jump := range d.separate(after) {
		jumps = append(jumps, d.atStart(percentages(jump), statements...).String())
	}
	return lex(occasion.String() + ": " + strings.Join(jumps, ", "))
}

// firstJump finds a jump that follows an occasion with only a space between, or returns -1.
func (d *document) firstJump(list tokens) int {
	if list.find("if") > 0 {
		return -1
	}
	for i := 2; i < len(list); i++ {
		complete := list[0].is("every|each|at") || list[:i].find(relations+"|to|crosses|reaches|hits") > 0
		if complete && list[i].space != "" && list[i-1].endsOperand() && d.jumper(list[i:], true) != "" {
			return i
		}
	}
	return -1
}

func (d *document) occasion(list tokens) tokens {
	if len(list) == 0 {
		return list
	}
	foreign := list[0].text != "when"
	list = d.atStart(d.atStart(list, occasions...), rule{"when ( … ) END", "when $1"})
	if captured, _, ok := d.match(list, "when t = … END"); ok {
		if clock := d.timetable(captured[0]); clock != nil {
			return clock
		}
		if d.begins(captured[0], "NUMBER END", "NUMBER ,") {
			return fill("at $1", captured)
		}
	}
	if captured, _, ok := d.match(list, "every NUMBER … END"); ok && d.isUnits(captured[1]) {
		return list[:2]
	}
	if !d.begins(list, "when") {
		return list
	}
	end := len(list)
	if i := list.find("if|and"); i > 0 {
		end = i
	}
	// After when, the parser has its own advice on > and <.
	if i := list[:end].find("reaches|hits|exceeds|rises|goes|grows|increases|falls|drops|decreases|>|<"); i > 1 &&
		(foreign || list[i].kind == name) && !d.declared[list[i].key] {
		rest := d.atStart(list[i:], verbs...)
		if rest[0].key != list[i].key || len(rest) > 1 && rest[1].key != list[i+1].key {
			return lex(list[:i].String() + " " + rest[:2].String() + " " + rest[2:].String())
		}
	}
	return list
}

// timetable reads the right side of t = nT, with any note on n after it. It returns nil if that
// is no multiple of a period.
func (d *document) timetable(times tokens) tokens {
	if i := times.find(","); i > 0 {
		times = times[:i]
	}
	if len(times) == 2 && times[0].kind == number {
		times = tokens{times[1], times[0]}
	}
	text := times.String()
	first := []rune(text)[0]
	count := syntax.Canonical(string(first))
	period := lex(strings.TrimLeft(text[len(string(first)):], " *·"))
	switch {
	case len(times) == 2 && times[1].kind == number:
		period = times[1:]
	case len(period) != 1 || period[0].kind == sign || len(times) == 1 && (d.declared[times[0].key] || period[0].kind == number):
		return nil
	}
	if !slices.Contains([]string{"n", "k", "m", "i", "j"}, count) || d.isParameter(count) && len(times) > 1 {
		return nil
	}
	return fill("every $1", []tokens{period})
}

// isParameter tells a name that has a value from an index, as in n = 1, 2, ….
func (d *document) isParameter(name string) bool {
	return d.declared[name] && !slices.ContainsFunc(d.lines, func(l *line) bool {
		return strings.Contains(" "+l.code.plain(), " "+name+" = 1 , 2")
	})
}

// changed returns the variable of Δx = E, or "".
func (d *document) changed(list tokens) string {
	if len(list) == 0 || d.variables[list[0].key] || !d.begins(list, "NAME =", "NAME ( t ) =") {
		return ""
	}
	if x, ok := strings.CutPrefix(list[0].key, "Delta"); ok && d.variables[x] {
		return x
	}
	return ""
}

// jumper returns the variable that list is a jump of, or "". Only after a heading is x = E a jump.
func (d *document) jumper(list tokens, headed bool) string {
	if d.begins(list, "VAR ->", "VAR ( t + ) =", "VAR ( t ^ + ) =") || headed && d.begins(list, "VAR =|+=|-=|*=") {
		return list[0].key
	}
	return d.changed(list)
}

// assemble joins the jumps that stand alone to their occasions.
func (d *document) assemble(clauses []*clause) {
	var printed system
	var heading *clause
	for i, c := range clauses {
		beforeCondition := i+1 < len(clauses) && clauses[i+1].qualifies
		open := heading != nil && (heading.find(":") >= 0 && heading.line == c.line || heading.tokens[len(heading.tokens)-1].is(":") ||
			strings.TrimLeft(c.line.source, " \t") != c.line.source)
		switch x := d.jumper(c.tokens, open || beforeCondition); {
		case x != "" && heading != nil && !beforeCondition:
			heading.add(c)
			continue
		case x != "":
			printed.addJump(c, x)
		case d.isHeading(c.tokens) && c.find(":") >= 0:
			heading = c
			continue
		case d.begins(c.tokens, "t >|>= 0 END", "when t rises to 0 END") && i > 0 && clauses[i-1].line == c.line:
			c.tokens = nil
		case d.begins(c.tokens, "VAR !=|/=|<|>", "t !=|/=", "VAR ( t ) !=|<|>", "when VAR !=", "when t !="),
			c.qualifies && !printed.waiting:
			printed.asides = append(printed.asides, c)
		case d.isHeading(c.tokens) && !printed.waiting:
			heading = c
			continue
		case d.isHeading(c.tokens), d.begins(c.tokens, "VAR =|>=|<=", "VAR ( t ) =", "t ="):
			printed.occasions, printed.waiting = append(printed.occasions, c), false
		case d.begins(c.tokens, "NAME ∈ N|Z|ℕ|ℤ", "NAME = 1 , 2 ,"):
			printed.indices = append(printed.indices, c)
		case heading != nil && d.begins(c.tokens, "end|endif END"):
			c.tokens = nil
		}
		heading = nil
	}
	d.assemblePrinted(&printed)
	// The condition of an equation must not be left behind as a section.
	for _, aside := range printed.asides {
		d.unclear = d.unclear || d.isHeading(aside.tokens)
	}
}

// add moves a jump to the end of the impulse c, but before its label.
func (c *clause) add(jump *clause) {
	list, tail := c.tokens, ""
	if last := list[len(list)-1]; last.kind == label {
		list, tail = list[:len(list)-1], "    "+last.text
	}
	joint := ", "
	switch list.find(":") {
	case -1:
		joint = ": "
	case len(list) - 1:
		joint = " "
	}
	c.tokens, jump.tokens = lex(list.String()+joint+jump.String()+tail), nil
}

// system holds the parts of impulses that are set out as in a paper.
type system struct {
	jumps []printedJump
	// occasions are such as x = h, asides x ≠ h, and indices n = 1, 2, ….
	occasions, asides, indices []*clause
	// waiting is set from a jump until the next occasion.
	waiting bool
}

type printedJump struct {
	*clause
	variable string
	// opens marks the first jump after an occasion.
	opens bool
}

func (s *system) addJump(c *clause, variable string) {
	s.jumps, s.waiting = append(s.jumps, printedJump{c, variable, !s.waiting}), true
}

// groups deals the jumps out to the occasions, or returns nil if it is unclear how. A paper sets
// an occasion beside any row of its jumps, so a new group may show only in a variable's second jump.
func (s *system) groups() [][]printedJump {
	for _, atOccasions := range []bool{true, false} {
		var groups [][]printedJump
		for _, jump := range s.jumps {
			last := len(groups) - 1
			if last < 0 || atOccasions && jump.opens ||
				slices.ContainsFunc(groups[last], func(j printedJump) bool { return j.variable == jump.variable }) {
				groups, last = append(groups, nil), last+1
			}
			groups[last] = append(groups[last], jump)
		}
		if len(groups) == len(s.occasions) {
			return groups
		}
	}
	return nil
}

func (d *document) assemblePrinted(s *system) {
	for i, group := range s.groups() {
		c := s.occasions[i]
		occasion := c.tokens
		if !d.isHeading(occasion) {
			occasion = d.occasion(lex("when " + occasion.String()))
		}
		occasion = d.atStart(occasion, rule{"when VAR ( t )", "when $1"})
		subject := syntax.Time
		if d.begins(occasion, "when VAR") {
			subject = occasion[1].key
		}
		first := group[0].clause
		if captured, _, ok := d.match(occasion, "when VAR = … END"); ok {
			// A paper leaves the direction to its text, so the guess is pointed out.
			template, other := "when $1 rises to $2", "falls to"
			if d.fromAbove(s, group, subject) {
				template, other = "when $1 falls to $2", "rises to"
			}
			occasion = fill(template, captured)
			first.line.comment = strings.TrimSpace(first.line.comment + " # or " + other + ", or crosses")
		}
		impulse := &clause{tokens: occasion, line: first.line}
		for _, jump := range group {
			impulse.add(jump.clause)
		}
		first.tokens, c.tokens = impulse.tokens, nil
		for _, aside := range s.asides {
			if d.begins(aside.tokens, subject, "when "+subject) {
				aside.tokens = nil
			}
		}
		for _, index := range s.indices {
			index.tokens = nil
		}
	}
}

// fromAbove reports whether the flow is said to hold above the threshold, or the jump adds to x.
func (d *document) fromAbove(s *system, group []printedJump, x string) bool {
	for _, aside := range s.asides {
		if d.begins(aside.tokens, x+" <", "when "+x+" falls") {
			return false
		}
		if d.begins(aside.tokens, x+" >", "when "+x+" rises") {
			return true
		}
	}
	return slices.ContainsFunc(group, func(j printedJump) bool {
		return d.changed(j.tokens) == x && !d.begins(j.tokens[j.find("="):], "= 0 END") && j.find("-") < 0 && j.find("(") < 0
	})
}
