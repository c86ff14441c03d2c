package paste

import (
	"slices"
	"strings"

	"saltus/core/internal/lang/errcode"
	"saltus/core/internal/lang/syntax"
)

// system holds the parts of impulses that are set out as in a paper.
type system struct {
	jumps     []printedJump
	occasions []printedOccasion
	// asides say where the flow holds, as x ≠ h does.
	asides []*clause
	// waiting is set from a jump until the next occasion.
	waiting bool
}

type printedJump struct {
	*clause
	variable string
	// rank is the place of the variable's equation.
	rank int
}

// printedOccasion is such as x = h.
type printedOccasion struct {
	*clause
	// place is the number of jumps that come before it.
	place int
}

func (d *document) assemblePrinted(s *system) {
	if len(s.jumps) == 0 {
		return
	}
	s.setAsideBounds()
	for _, o := range s.occasions {
		o.tokens = d.printedOccasion(o.clause)
	}
	occasions := d.occasionOfEach(s)
	if occasions == nil {
		return
	}
	for _, o := range s.occasions {
		o.tokens = nil
	}
	// Jumps on one occasion happen together, wherever they are printed.
	groups := map[string][]printedJump{}
	for i, jump := range s.jumps {
		groups[occasions[i].plain()] = append(groups[occasions[i].plain()], jump)
	}
	for i, jump := range s.jumps {
		if group := groups[occasions[i].plain()]; group[0] == jump {
			d.join(s, occasions[i], group)
		}
	}
	d.dropAsides(s, occasions)
}

// setAsideBounds tells the x ≤ h of the flow from an occasion, by the x = h that is printed too.
func (s *system) setAsideBounds() {
	all := slices.Clone(s.occasions)
	s.occasions = slices.DeleteFunc(s.occasions, func(o printedOccasion) bool {
		equality := strings.NewReplacer("<=", "=", ">=", "=").Replace(o.plain())
		isBound := equality != o.plain() && slices.ContainsFunc(all, func(other printedOccasion) bool { return other.plain() == equality })
		if isBound {
			s.asides = append(s.asides, o.clause)
		}
		return isBound
	})
}

// printedOccasion returns c as the beginning of an impulse.
func (d *document) printedOccasion(c *clause) tokens {
	list := c.tokens
	if !d.isHeading(list) {
		list = d.occasion(lex("if "+list.String()), c.line)
	}
	return d.atStart(list, rule{"when VAR ( t )", "when $1"})
}

// occasionOfEach returns the occasion of each jump, or nil if that is unclear.
func (d *document) occasionOfEach(s *system) []tokens {
	var own, stated []tokens
	for _, jump := range s.jumps {
		if len(jump.moments) > 0 {
			if clock := d.timetable(jump.moments[0]); clock != nil {
				own = append(own, clock)
			}
		}
	}
	for _, o := range s.occasions {
		stated = append(stated, o.tokens)
	}
	all := distinct(slices.Concat(own, stated))
	switch {
	case len(own) == len(s.jumps) && len(all) == len(distinct(own)):
		return own
	case len(all) == 1:
		return slices.Repeat(all, len(s.jumps))
	case len(all) == 0:
		// Only t ≠ nT may be printed.
		if len(s.asides) > 0 && d.begins(s.asides[0].tokens, "t !=|/=") && !slices.ContainsFunc(s.asides, func(c *clause) bool { return c.plain() != s.asides[0].plain() }) {
			if clock := d.timetable(s.asides[0].tokens[2:].compact()); clock != nil {
				return slices.Repeat([]tokens{clock}, len(s.jumps))
			}
		}
		for _, jump := range s.jumps {
			if len(jump.moments) > 0 {
				d.doubtTimes(jump.line, jump.moments[0])
			}
		}
		return nil
	}
	if each := d.rowByRow(s); each != nil {
		return each
	}
	ends := s.deal()
	if ends == nil {
		d.doubt(errcode.UnclearCondition, s.jumps[0].line, "it is unclear which jumps go with which condition; write its condition after each jump, as in Δx = -p*x, t = nT")
		return nil
	}
	var each []tokens
	for i, end := range ends {
		each = append(each, slices.Repeat(stated[i:i+1], end-len(each))...)
	}
	return each
}

// rowByRow returns the occasions if each jump has one beside it or names its own time, or else nil.
func (d *document) rowByRow(s *system) (each []tokens) {
	rest := s.occasions
	for i, jump := range s.jumps {
		switch {
		case len(rest) > 0 && rest[0].place == i+1 && rest[0].line == jump.line:
			each, rest = append(each, rest[0].tokens), rest[1:]
		case len(jump.moments) > 0 && d.timetable(jump.moments[0]) != nil:
			each = append(each, d.timetable(jump.moments[0]))
		default:
			return nil
		}
	}
	if len(rest) > 0 {
		return nil
	}
	return each
}

func distinct(lists []tokens) (kept []tokens) {
	for _, list := range lists {
		if !slices.ContainsFunc(kept, func(other tokens) bool { return other.plain() == list.plain() }) {
			kept = append(kept, list)
		}
	}
	return kept
}

func (d *document) doubtTimes(l *line, times string) {
	if m := sequence.compiled().FindStringSubmatch(times); m != nil {
		d.doubt(errcode.UnclearTimes, l, "the times %s_%s are not given; add a line such as %[1]s_%[2]s = %[2]sT", symbolText(m[1]), m[2])
	}
	d.doubt(errcode.UnclearTimes, l, "the times %s cannot be read; write them as in t = nT, t = (n + l - 1)T or t = 5, 12", syntax.Shorten(times))
}

// join makes one impulse of a group, in the place of its first jump.
func (d *document) join(s *system, occasion tokens, group []printedJump) {
	first := group[0].clause
	if sign := occasion.find(relations + "|if"); d.subject(occasion) != "" && sign > 0 && sign+1 < len(occasion) && occasion[sign].is("=") {
		// A paper leaves the direction to its text, so the guess is pointed out.
		template, other := "when $1 rises to $2", "falls to"
		if d.fromAbove(s, group, d.subject(occasion), occasion[sign+1:]) {
			template, other = "when $1 falls to $2", "rises to"
		}
		occasion = fill(template, []tokens{occasion[1:sign], occasion[sign+1:]})
		first.line.comment = strings.TrimSpace(first.line.comment + " # or " + other + ", or crosses")
	}
	impulse := &clause{tokens: occasion, line: first.line}
	for _, jump := range group {
		impulse.add(jump.clause)
	}
	*first = *impulse
}

// fromAbove reports whether the flow is said to hold above the level of x, or x is said to fall,
// or the level is 0, or the jump adds to x.
func (d *document) fromAbove(s *system, group []printedJump, x string, level tokens) bool {
	if i := level.find("if"); i > 0 && d.begins(level[i+1:], x+" ' <|<=|>|>= 0") {
		return d.begins(level[i+1:], x+" ' <|<=")
	}
	// Of the two ends of h1 < x < h2, the bound with this level counts.
	for _, bound := range []string{" " + level[0].key, ""} {
		for _, aside := range s.asides {
			if bound == "" && d.begins(aside.tokens, x+" >|>= 0 END") {
				continue
			}
			if d.begins(aside.tokens, x+" <|<="+bound, "when "+x+" <="+bound, "when "+x+" falls to"+bound) {
				return false
			}
			if d.begins(aside.tokens, x+" >|>="+bound, "when "+x+" >="+bound, "when "+x+" rises to"+bound) {
				return true
			}
		}
	}
	return d.variables[x] && d.begins(level, "0 END", "0 if") || slices.ContainsFunc(group, func(j printedJump) bool {
		if j.variable != x {
			return false
		}
		value := j.tokens[j.find("=|->")+1:]
		if d.changed(j.tokens) == "" {
			return d.begins(value, x+" +", x+" ( t ) +") && value.find("-") < 0
		}
		return !d.begins(value, "0 END") && value.find("-") < 0 && value.find("(") < 0
	})
}

// subject returns the plain form of what a threshold or a bound watches, such as x or ax + by.
// It returns "" for anything else.
func (d *document) subject(list tokens) string {
	list = d.atStart(list, rule{"when", ""})
	end := list.find(comparisons + "|rises|falls|crosses")
	if end < 0 || list[0].is(openers) || strings.HasPrefix(list[0].key, "Delta") || list[:end].find("'|:|->") >= 0 ||
		!slices.ContainsFunc(list[:end], d.endsInVariable) {
		return ""
	}
	return d.anywhere(list[:end], rule{"( t )", ""}).plain()
}

// isSum reports whether list compares a sum of the variables, as ax + by = h does.
func (d *document) isSum(list tokens) bool {
	sign := list.find("+|-")
	return sign > 0 && sign < list.find(comparisons) && !d.isHeading(list) && d.subject(list) != ""
}

// dropAsides removes the conditions on the flow that only leave out the impulses.
func (d *document) dropAsides(s *system, occasions []tokens) {
	for _, aside := range s.asides {
		list := d.atStart(aside.tokens, rule{"when", ""})
		explains := func(occasion tokens) bool {
			if list[0].key == syntax.Time {
				return d.subject(occasion) == "" || d.begins(list, "t !=|/= NAME END") && sequence.compiled().MatchString(list[2:].compact())
			}
			x := d.subject(list)
			return x != "" && (x == d.subject(occasion) || strings.Contains(occasion.plain(), " if "+x+" "))
		}
		if len(list) == 0 || !slices.ContainsFunc(occasions, explains) {
			continue
		}
		if captured, _, ok := d.match(list, "t !=|/= … END"); ok {
			for _, time := range captured[0].split(",|and") {
				clock := d.timetable(d.atStart(time, rule{"t !=|/=", ""}).compact())
				if clock != nil && !slices.ContainsFunc(occasions, func(o tokens) bool { return strings.HasPrefix(o.plain(), clock.plain()) }) {
					d.doubt(errcode.TimesWithoutJump, aside.line, "the flow leaves out the times %s, but no jump is given for them; add it, or delete this condition", syntax.Shorten(time.String()))
				}
			}
		}
		aside.tokens = nil
	}
}

// isWholePeriod reports whether list says that t lies between two multiples of a period.
func (d *document) isWholePeriod(list tokens) bool {
	list = d.atStart(list, rule{"when", ""})
	for _, pattern := range []string{"t ∈|in ( … , … ) END", "… <|<= t <|<= … END"} {
		if ends, _, ok := d.match(list, pattern); ok {
			from, periodic := d.progressionOf(ends[0].compact())
			to, _ := d.progressionOf(ends[1].compact())
			from.shift++
			return periodic && from == to
		}
	}
	return false
}
