package xpp

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"saltus/core/internal/expr"
	"saltus/core/internal/lang"
	"saltus/core/internal/lang/syntax"
	"saltus/core/internal/model"
)

// XPPAUT's limits. A formula is compiled to a code, in which a number takes three places.
const (
	maxLineLength  = 1000
	maxCode        = 1000
	maxGlobalPart  = 250
	maxAssignments = 20
	maxFormals     = 20
	maxFunctions   = 50
	maxConstants   = 290
)

const (
	aboutHelpers = "These keep the time of a clock, or a value from before a jump."
	aboutChance  = "Others may keep a draw, or count up to a random impulse."
)

// Setting holds the values that an exported file starts with, in the model's order.
type Setting struct {
	Params, Start []float64
	// Drawn marks the start values that are left to chance.
	Drawn []bool
	Until float64
	// Section indexes the impulses.
	Section int
}

type exporter struct {
	report
	algebra
	model   *model.Model
	setting Setting
	names   *spellings
	printer printer
	// variables leaves out the earlier generations that a map keeps. counter is the n of a map.
	variables []model.Variable
	counter   string
	// These are by name. Equations are the right sides of rates, differentials and steps, and
	// definitions are those of derived values and quantities.
	equations   map[string]syntax.Expr
	definitions map[string]*syntax.Definition
	starts      map[string]*syntax.Start
	histories   map[string]*syntax.History
	// written holds the definitions already in the file, and expanded the quantities written out.
	written  map[string]bool
	expanded map[string]*term
	// drawn holds the quantities that draw, which must not be written out.
	drawn map[string]*term
	// delayed marks the variables that need a history.
	delayed map[string]bool
	// helpers are the variables that clocks and jumps need in XPPAUT.
	helpers []string
	// hazards has the rates of those that stand for random impulses.
	hazards map[string]string
	lines   []string
	// marking is set while the globals being written need the sectionMark.
	marking bool
}

// Export writes the model m, whose text is source, as an .ode file. Its error is a *lang.Error
// with a line of source.
func Export(source string, m *model.Model, setting Setting) (text string, warnings []string, err error) {
	file, err := lang.Tree(source)
	if err != nil {
		return "", nil, err
	}
	e := &exporter{
		algebra: newAlgebra(), model: m, setting: setting, names: newSpellings(true),
		variables: m.Variables[:m.Declared()], counter: file.Counter,
		equations: map[string]syntax.Expr{}, definitions: map[string]*syntax.Definition{},
		starts: map[string]*syntax.Start{}, histories: map[string]*syntax.History{}, delayed: map[string]bool{},
		written: map[string]bool{}, expanded: map[string]*term{}, drawn: map[string]*term{}, hazards: map[string]string{},
	}
	e.printer = printer{ode: true, names: e.names}
	defer e.catch(&err)
	for _, caption := range []string{m.Title, m.Citation, m.About} {
		e.comment(caption)
	}
	e.declare(file)
	e.writeParameters()
	e.writeNoises()
	e.writeDefinitions(file)
	e.writeRates()
	e.paragraph()
	e.writeDrawnStarts()
	e.writeImpulses(file)
	e.writePeriod(file)
	e.writeStart()
	e.writeOptions()
	return strings.TrimLeft(strings.Join(e.lines, "\n"), "\n") + "\ndone\n", e.warnings, nil
}

func (e *exporter) isMap() bool { return e.counter != "" }

func (e *exporter) emit(line string) {
	if len(line) > maxLineLength {
		panic(unwritable("XPPAUT cannot hold a line of more than %d characters (%s); give a part of the formula a name", maxLineLength, syntax.Shorten(line)))
	}
	e.lines = append(e.lines, line)
}

func (e *exporter) paragraph() {
	if len(e.lines) > 0 && e.lines[len(e.lines)-1] != "" {
		e.emit("")
	}
}

func (e *exporter) comment(text string) {
	const width = 100
	// Even in a comment, XPPAUT joins lines at a backslash and looks for arrays.
	text = strings.NewReplacer(`\`, "/", "[", "(", "]", ")", standsFor, " is ", "Saltus:", "Saltus,").Replace(plain(text))
	line := "#"
	for word := range strings.FieldsSeq(text) {
		if line != "#" && len(line)+len(word) > width {
			e.emit(line)
			line = "#"
		}
		line += " " + syntax.Shorten(word)
	}
	if line != "#" {
		e.emit(line)
	}
}

func (e *exporter) declare(file *syntax.File) {
	var names, formals []string
	for _, v := range e.variables {
		names = append(names, v.Name)
	}
	for i, p := range e.model.Parameters {
		names, e.constants[p.Name] = append(names, p.Name), e.setting.Params[i]
	}
	for _, statement := range file.Statements {
		switch s := statement.(type) {
		case *syntax.Rate:
			e.equations[s.Variable.Name] = s.Value
		case *syntax.Differential:
			e.equations[s.Variable.Name] = s.Value
		case *syntax.Step:
			e.equations[s.Variable.Name] = s.Value
		case *syntax.Start:
			e.starts[s.Variable.Name] = s
		case *syntax.History:
			e.histories[s.Variable.Name] = s
		case *syntax.Definition:
			if _, isParameter := e.constants[s.Name.Name]; !isParameter {
				names, e.definitions[s.Name.Name] = append(names, s.Name.Name), s
				formals = append(formals, formalsOf(s)...)
			}
		}
	}
	for _, name := range names {
		e.names.keep(name, name)
	}
	for _, name := range names {
		if spelling := e.names.choose(name, name); spelling != name {
			e.warn("%s is called %s in the file, as XPPAUT cannot take that name", syntax.Shorten(name), spelling)
			e.emit("# " + spelling + standsFor + syntax.Shorten(name))
		}
	}
	for _, name := range formals {
		e.names.choose(name, name)
	}
}

func formalsOf(d *syntax.Definition) (names []string) {
	for _, formal := range d.Formals {
		names = append(names, formal.Name)
	}
	return names
}

func (e *exporter) writeParameters() {
	if len(e.model.Parameters)+len(e.model.Derived) > maxConstants {
		panic(unwritable("XPPAUT cannot hold more than %d parameters and derived values", maxConstants))
	}
	e.paragraph()
	for i, p := range e.model.Parameters {
		e.comment(p.Label)
		e.emit("par " + e.names.of[p.Name] + "=" + digits(e.setting.Params[i]))
	}
}

func (e *exporter) writeDefinitions(file *syntax.File) {
	var order []string
	for _, statement := range file.Statements {
		d, ok := statement.(*syntax.Definition)
		if !ok || e.definitions[d.Name.Name] == nil {
			continue
		}
		order, e.line = append(order, d.Name.Name), d.Line
		if d.Formals == nil {
			continue
		}
		if len(d.Formals) > maxFormals || len(e.functions) == maxFunctions {
			panic(unwritable("XPPAUT cannot hold more than %d functions, of %d arguments each", maxFunctions, maxFormals))
		}
		f := &function{formals: formalsOf(d), body: e.term(d.Value, formalsOf(d))}
		// A quantity at another time is written out, and may bring a name that an argument would hide.
		if f.body.contains(func(u *term) bool {
			return (u.kind == nameTerm || u.kind == pastTerm) && slices.Contains(f.formals, u.text)
		}) {
			panic(unwritable("an argument of %s has a name that its earlier values need; call the argument something else", syntax.Shorten(d.Name.Name)))
		}
		e.functions[d.Name.Name] = f
	}
	e.paragraph()
	for _, name := range order {
		e.writeDefinition(name)
	}
}

// writeDefinition writes one after those that it uses, since XPPAUT computes them in order.
func (e *exporter) writeDefinition(name string) {
	d := e.definitions[name]
	if d == nil || e.written[name] {
		return
	}
	e.written[name], e.line = true, d.Line
	body := e.term(d.Value, formalsOf(d))
	for _, used := range slices.Sorted(maps.Keys(e.reads(body))) {
		e.writeDefinition(used)
	}
	e.line = d.Line
	left := e.names.of[name]
	switch {
	case d.Formals != nil:
		var formals []*term
		for _, formal := range d.Formals {
			formals = append(formals, newTerm(formalTerm, formal.Name))
		}
		left = e.printer.print(newTerm(callTerm, name, formals...))
	case e.isDerived(name) && !e.usesQuantity(body):
		left = "!" + left
	case e.draws(body):
		e.drawn[name] = e.substitute(body, e.expanded)
	default:
		e.expanded[name] = e.substitute(body, e.expanded)
	}
	if e.isMap() || !e.readsDrawn(name, body) {
		// In a flow only jumps and starts can read a draw, and there it is written out.
		e.comment(d.Label)
		e.emit(left + "=" + e.print(body, maxCode))
	}
}

func (e *exporter) isDerived(name string) bool {
	return slices.ContainsFunc(e.model.Derived, func(q model.Quantity) bool { return q.Name == name })
}

func (e *exporter) usesQuantity(t *term) bool {
	for name := range e.reads(t) {
		if e.expanded[name] != nil {
			return true
		}
	}
	return false
}

// print writes a formula for which XPPAUT has the given room.
func (e *exporter) print(t *term, room int) string {
	text, code := e.printer.print(t), t.size
	t.contains(func(u *term) bool {
		if u.kind == numberTerm || u.kind == callTerm || u.kind == builtinTerm && u.text == "if" {
			code += 2 * max(1, len(u.args))
		}
		return false
	})
	if max(code, len(text)) > room {
		panic(unwritable("XPPAUT cannot hold a formula as long as %s; give a part of it a name", syntax.Shorten(text)))
	}
	return text
}

func (e *exporter) writeRates() {
	e.paragraph()
	for _, v := range e.variables {
		left, right := e.names.of[v.Name]+"'=", number(0)
		if e.isMap() {
			left, right = e.names.of[v.Name]+"(t+1)=", named(v.Name)
		}
		if x := e.equations[v.Name]; x != nil {
			e.line = x.Where().Line
			right = e.term(x, nil)
		}
		e.comment(v.Label)
		e.emit(left + e.print(right, maxCode))
	}
	for _, q := range e.model.Quantities {
		e.emit("aux " + e.names.of[q.Name] + "=" + e.names.of[q.Name])
	}
}

func (e *exporter) writeStart() {
	e.line = 0
	if e.paragraph(); e.helpers != nil {
		e.comment(aboutHelpers)
		if e.model.Kinds()&model.Chance != 0 {
			e.comment(aboutChance)
		}
	}
	for _, helper := range e.helpers {
		e.emit(e.names.of[helper] + "'=" + cmp.Or(e.hazards[helper], "0"))
	}
	e.paragraph()
	for i, v := range e.variables {
		if e.delayed[v.Name] {
			e.writeHistory(i, v)
		}
		if e.line = 0; e.setting.Drawn[i] {
			continue
		}
		if v.Start.Uses != 0 && v.Start.Uses&expr.UsesDraw == 0 {
			e.warn("The start value of %s is written as a number, and does not follow the parameters", syntax.Shorten(v.Name))
		}
		e.emit("init " + e.names.of[v.Name] + "=" + digits(e.setting.Start[i]))
	}
}

func (e *exporter) writeOptions() {
	// XPPAUT places a jump by linear interpolation, so its steps must be short.
	const rows, leastSteps, longestStep = 10_000, 100_000, 0.01
	until := e.setting.Until
	dt := min(math.Pow10(int(math.Floor(math.Log10(until/leastSteps)))), longestStep)
	stepsInRow := math.Pow10(int(math.Floor(math.Log10(until / dt / rows))))
	method := "rungekutta"
	switch {
	case e.isMap():
		method, dt, stepsInRow = "discrete", 1, math.Ceil(until/(10*rows))
	case len(e.model.Noises) > 0:
		// Only with this method is the noise Itô's.
		method = "euler"
	}
	e.paragraph()
	e.emit(fmt.Sprintf("@ total=%s,dt=%s,nout=%.0f,meth=%s,bound=1e30,maxstor=%d", digits(until), digits(dt), stepsInRow, method, 11*rows))
	if len(e.delayed) > 0 {
		// XPPAUT interpolates between four steps, and a delay may be made longer there.
		e.emit("@ delay=" + digits(2*e.longestDelay()+math.Ceil(4*dt)))
	}
	across, up := "t", e.names.of[e.model.Variables[0].Name]
	if len(e.equations) > 1 {
		across, up = up, e.names.of[e.model.Variables[1].Name]
	}
	e.emit("@ xp=" + across + ",yp=" + up)
}
