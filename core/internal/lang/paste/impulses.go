package paste

import (
	"slices"
	"strings"
)

// occasions are other ways to begin an impulse. The later rules build on the earlier ones.
var occasions = []rule{
	{"when|whenever|if|for", "when"},
	{"every|each", "every"},
	{"at t =", "when t ="},
	{"at VAR =", "when $1 ="},
	{"at", "at"},
	{"every NAME = … END", "every $2"},
}

var verbs = []rule{
	{"reaches|hits|exceeds", "rises to"},
	{"rises|goes|grows|increases to|above", "rises to"},
	{"falls|drops|goes|decreases to|below", "falls to"},
	{">", " rises to "},
	{"<", " falls to "},
}

// heading rewrites a line such as "If x > h then x = x/2".
func (d *document) heading(list tokens, l *line) tokens {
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
		return d.occasion(list, l)
	}
	occasion, after := d.occasion(list[:colon], l), d.atStart(list[colon+1:], rule{"then", ""})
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

func (d *document) occasion(list tokens, l *line) tokens {
	if len(list) == 0 {
		return list
	}
	foreign := list[0].text != "when"
	list = d.atStart(d.atStart(list, occasions...), rule{"when ( … ) END", "when $1"})
	if captured, _, ok := d.match(list, "when t = … END"); ok {
		return d.clockOccasion(list, captured[0], foreign, l)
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

// clockOccasion rewrites "when t = times". Unless it is foreign, that may be valid as it stands.
func (d *document) clockOccasion(list, times tokens, foreign bool, l *line) tokens {
	condition := ""
	if i := times.find("if|and"); i > 0 && i+1 < len(times) {
		times, condition = times[:i], " if "+times[i+1:].String()
	}
	if times = d.unpunctuated(times); len(times) == 0 {
		return list
	}
	asTyped := !foreign && d.declared[times[0].key] && len(times) > 1 || d.isProduct(times)
	if clock := d.timetable(times.compact()); clock != nil && !asTyped {
		return lex(clock.String() + condition)
	}
	single := true
	for _, time := range times.split(",") {
		symbol := len(time) == 1 && (d.declared[time[0].key] || oneSymbol.compiled().MatchString(time[0].key) && !time[0].is(indices))
		single = single && (d.begins(time, "NUMBER END") || symbol && !sequence.compiled().MatchString(time.compact()))
	}
	switch {
	case single && (foreign || times[0].kind == number):
		return lex("at " + times.String() + condition)
	case foreign && !asTyped:
		d.doubtTimes(l, times.compact())
	}
	return list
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
	if d.begins(list, "VAR ->", "VAR ( t + ) =") || headed && d.begins(list, "VAR =|+=|-=|*=") {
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
		// Only a jump has its own variable on the right and a time beside it.
		timed := i+1 < len(clauses) && clauses[i+1].line == c.line && d.begins(clauses[i+1].tokens, "t =")
		if timed && d.begins(c.tokens, "VAR =", "VAR ( t ) =") && slices.ContainsFunc(c.tokens[1:], func(t token) bool { return t.key == c.tokens[0].key }) {
			c.tokens = append(lex(c.tokens[0].text+"(t+)"), c.tokens[c.find("="):]...)
		}
		switch x := d.jumper(c.tokens, open || beforeCondition); {
		case x != "" && heading != nil && !beforeCondition:
			heading.add(c)
			continue
		case x != "":
			rank := slices.IndexFunc(clauses, func(rate *clause) bool { return d.begins(rate.tokens, x+" '") })
			printed.jumps, printed.waiting = append(printed.jumps, printedJump{c, x, rank}), true
		case d.isHeading(c.tokens) && c.find(":") >= 0:
			heading = c
			continue
		case d.begins(c.tokens, "t >|>= 0 END", "when t rises to 0 END") && i > 0 && clauses[i-1].line == c.line:
			c.tokens = nil
		case d.isWholePeriod(c.tokens):
			c.tokens = nil
		case d.narrows(&printed, c):
		case d.begins(c.tokens, "VAR !=|/=|<|>", "t !=|/=", "when VAR !=", "when t !="),
			d.begins(c.tokens, "VAR <=|>=") && (len(printed.jumps) == 0 || d.begins(clauses[i-1].tokens, "VAR '")),
			d.isSum(c.tokens) && (c.find("=|<=|>=") < 0 || len(printed.jumps) == 0), c.qualifies && !printed.waiting:
			printed.asides = append(printed.asides, c)
		case d.isHeading(c.tokens) && !printed.waiting:
			heading = c
			continue
		case d.isHeading(c.tokens), d.isSum(c.tokens), d.begins(c.tokens, "VAR =|>=|<=", "VAR ( t ) =", "t ="):
			printed.occasions, printed.waiting = append(printed.occasions, printedOccasion{c, len(printed.jumps)}), false
		case heading != nil && d.begins(c.tokens, "end|endif END"):
			c.tokens = nil
		}
		heading = nil
	}
	if d.fromPDF || len(printed.jumps) > 0 && len(printed.asides)+len(printed.occasions) > 0 {
		d.doubtFragments(clauses)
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
	c.moments = append(c.moments, jump.moments...)
	c.tokens, jump.tokens = lex(list.String()+joint+jump.String()+tail), nil
}

// narrows adds c to the occasion before it, if the two are such as "t = nT, x > h".
func (d *document) narrows(s *system, c *clause) bool {
	if len(s.jumps) == 0 || len(s.occasions) == 0 || s.waiting {
		return false
	}
	previous := s.occasions[len(s.occasions)-1]
	if previous.line != c.line {
		return false
	}
	occasion, condition := previous.tokens, c.tokens
	if d.begins(condition, "t =") && d.begins(occasion, "VAR <=|>=") {
		occasion, condition = condition, occasion
	}
	if !d.begins(condition, "VAR <|>|<=|>=", "VAR ' <|>|<=|>=") {
		return false
	}
	joint := " if "
	if occasion.find("if") > 0 {
		joint = " and "
	}
	previous.tokens, c.tokens = lex(occasion.String()+joint+condition.String()), nil
	return true
}
