package xpp

import (
	"slices"
	"strings"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
	"saltus/core/internal/lang/syntax"
)

// XPPAUT has no section and no period, so a file carries them in comments. Their form is a promise.
const (
	// sectionMark stands before each global that is a part of the section.
	sectionMark = "Saltus: section"
	// periodMark is followed by a formula in XPPAUT's notation.
	periodMark = "Saltus: period "
)

// needsMark reports whether the impulse i is the section, and will not be the file's last global alone.
func (e *exporter) needsMark(i int, s *syntax.Impulse) bool {
	return i == e.setting.Section && (i < len(e.model.Impulses)-1 || s.Crossing == syntax.Crosses || len(s.At) > 1)
}

func (e *exporter) writePeriod(file *syntax.File) {
	for _, statement := range file.Statements {
		s, ok := statement.(*syntax.Period)
		if !ok {
			continue
		}
		e.line = s.Line
		e.paragraph()
		if !succeeds(func() { e.emit("# " + periodMark + e.print(e.current(s.Value), maxCode)) }) {
			e.warn("The period is written as a number, and does not follow the parameters")
			e.emit("# " + periodMark + digits(kernel.Evaluate([]*expr.Node{e.model.Period}, 0, e.setting.Start, e.setting.Params)[0]))
		}
	}
}

// carried is what the comments of a file say.
type carried struct {
	// section has the marked globals, and marked is set between a mark and its global.
	section []*global
	marked  bool

	periodText string
	periodLine int
	period     *term
}

// readMark reports whether a comment is one of the marks.
func (im *importer) readMark(comment string) bool {
	formula, isPeriod := strings.CutPrefix(comment, periodMark)
	if isPeriod {
		im.periodText, im.periodLine = formula, im.line
	}
	im.marked = im.marked || comment == sectionMark
	return isPeriod || comment == sectionMark
}

func (im *importer) addGlobal(g *global) {
	if im.marked {
		im.section, im.marked = append(im.section, g), false
	}
	im.add(entry{global: g})
}

// readPeriod refuses nothing, since the file may have been edited with no thought for a comment.
func (im *importer) readPeriod() {
	if im.line = im.periodLine; im.line == 0 {
		return
	}
	var period *term
	if succeeds(func() { period = im.formula(im.periodText) }) && im.isConstant(period) {
		im.period = period
	} else {
		im.warn("The period in this comment is no formula of the parameters, and is left out")
	}
}

// joinSection makes one impulse again of the globals that Export wrote for crosses or a list of times.
func (im *importer) joinSection() {
	im.section = slices.DeleteFunc(im.section, func(g *global) bool { return !slices.Contains(im.globals, g) })
	if len(im.section) == 0 {
		return
	}
	first := im.section[0]
	for _, g := range im.section[1:] {
		switch alike := sameEffect(first, g); {
		case alike && first.isSingleTime() && g.isSingleTime():
			first.later = append(first.later, g.first)
		case alike && areBothWays(first, g):
			first.threshold, first.bothWays = first.threshold.args[0], true
		default:
			im.line = g.line
			im.warn("Only one impulse can be the section, and that is the one on line %d", first.line)
			continue
		}
		im.entries = slices.DeleteFunc(im.entries, func(e entry) bool { return e.global == g })
		im.globals = slices.DeleteFunc(im.globals, func(other *global) bool { return other == g })
	}
}

func (g *global) isSingleTime() bool { return g.sign == 1 && g.first != nil && g.every == nil }

func areBothWays(up, down *global) bool {
	if up.sign != 1 || down.sign != -1 || up.bothWays || !up.threshold.isBinary("+") {
		return false
	}
	gap := up.threshold.args[0]
	return up.threshold.equals(plus(gap, margin)) && down.threshold.equals(plus(gap, -margin))
}

func sameEffect(a, b *global) bool {
	sameCondition := a.condition == b.condition || a.condition != nil && b.condition != nil && a.condition.equals(b.condition)
	return sameCondition && slices.EqualFunc(a.jumps, b.jumps, func(j, k jump) bool { return j.target == k.target && j.value.equals(k.value) })
}
