package xpp

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strings"

	"saltus/core/internal/lang"
	"saltus/core/internal/lang/syntax"
	"saltus/core/internal/model"
)

// Model is an .ode file in the model language.
type Model struct {
	// Text is laid out for reading and editing. Its time starts at 0, whatever the file's t0.
	Text string
	// Aligned is the same model with each statement on its line of the file, so that whatever is
	// said about a line holds for the file.
	Aligned string
	// Timed is like Aligned, but keeps the file's own time, which begins at Start and lasts for Total.
	Timed        string
	Start, Total float64
	// Warnings have the form "kind: sentence". Shifted is one more for Text and Aligned, or empty.
	Warnings []string
	Shifted  string

	// names maps the file's names, in lower case, to the model's.
	names    map[string]string
	discrete []string
}

// Name returns the model's name for one of the file, in any case. Other names stay as they are.
func (m *Model) Name(name string) string {
	name = lang.Canonical(name)
	for _, ours := range m.names {
		if ours == name {
			return name
		}
	}
	for _, key := range slices.Sorted(maps.Keys(m.names)) {
		if strings.EqualFold(lang.Canonical(key), name) || strings.EqualFold(m.names[key], name) {
			return m.names[key]
		}
	}
	return name
}

// BecameVariable reports whether the model's name is that of a parameter which a global assigns.
func (m *Model) BecameVariable(name string) bool { return slices.Contains(m.discrete, name) }

type importer struct {
	report
	algebra
	options
	carried
	entries []entry
	symbols map[string]*symbol
	byRole  [roles][]*symbol
	globals []*global
	names   *spellings
	// restored holds the names that an exported file had to change.
	restored map[string]string
	// tabulated holds the formulas of tables.
	tabulated []*symbol
	// named is set once the names are chosen.
	named bool
}

// Import translates the text of an .ode file. Its error is a *lang.Error with a line of that file.
func Import(source string) (m *Model, err error) {
	im := &importer{
		algebra: newAlgebra(), options: options{total: defaultTotal},
		symbols: map[string]*symbol{}, names: newSpellings(false), restored: map[string]string{},
	}
	im.symbols[stopKey] = &symbol{key: stopKey, written: stopName, role: parameterRole, body: number(0)}
	defer im.catch(&err)
	if len(source) > syntax.MaxBytes+len(Marked("")) {
		panic(refuse("the file is longer than the limit of 256 KiB"))
	}
	for _, l := range im.expanded(im.joined(source)) {
		im.declareLine(l)
	}
	if im.line = 0; len(im.byRole[variableRole]) == 0 {
		panic(refuse("the file has no differential equation, such as x'=-x"))
	}
	im.readFormulas()
	im.readChains()
	im.markAssigned()
	im.checkOrder()
	im.checkTables()
	im.splitNoise()
	im.dropKeepers()
	im.recoverDrawnStarts()
	im.readHistories()
	for _, g := range im.globals {
		im.line = g.line
		im.recoverClock(g)
		im.recoverHazard(g)
		im.checkStop(g)
	}
	im.chooseNames()
	im.leaveOutIdle()
	im.mergeSimultaneous()
	im.joinSection()
	im.readPeriod()
	im.repeatAtStart()
	return im.finish(), nil
}

func (im *importer) readFormulas() {
	// Functions come first, since a global may have to write them out.
	for _, s := range im.byRole[functionRole] {
		if im.line = s.line; s.body == nil {
			s.body = im.formula(s.text, s.formals...)
		}
		f := &function{body: s.body}
		for _, formal := range s.formals {
			f.formals = append(f.formals, formalKey(formal))
		}
		im.functions[s.key] = f
	}
	for _, e := range im.entries {
		switch im.line = e.line; {
		case e.symbol != nil && e.symbol.body == nil:
			e.symbol.body = im.formula(e.symbol.text)
		case e.start != nil:
			im.attachStart(e.start)
		case e.global != nil:
			im.readGlobal(e.global)
			im.globals = append(im.globals, e.global)
		}
	}
	for _, s := range im.byRole[variableRole] {
		im.readStart(s)
	}
}

func (im *importer) attachStart(start *startValue) {
	s := im.symbols[strings.ToLower(start.name)]
	switch {
	case s == nil || s.role != variableRole:
		panic(refuse("%s has a start value, but no differential equation", syntax.Shorten(plain(start.name))))
	case start.ofArray:
		start.value = im.formula(start.text)
	case start.value == nil:
		s.history = start
	}
	if s.start == nil || !s.start.ofArray || start.ofArray {
		s.start = start
	}
}

// checkOrder looks for the formulas that XPPAUT computes from values of another time.
func (im *importer) checkOrder() {
	for _, s := range slices.Concat(im.byRole[derivedRole], im.byRole[fixedRole]) {
		im.line = s.line
		for _, key := range slices.Sorted(maps.Keys(im.reads(s.body))) {
			switch used := im.symbols[key]; {
			case s.role == derivedRole && (used == nil || used.role == variableRole || used.role > derivedRole && !im.isConstant(used.body)):
				panic(unsupported("a derived parameter that depends on the state, on time or on chance", "!"+s.written))
			case s.role == fixedRole && used != nil && used.role == fixedRole && used.index > s.index:
				im.warn("%s uses %s, which is defined later; XPPAUT takes an outdated value there, and Saltus the present one",
					syntax.Shorten(s.written), syntax.Shorten(used.written))
			}
		}
	}
}

func (im *importer) chooseNames() {
	all := slices.Concat(im.byRole[:]...)
	wanted := func(s *symbol) string { return cmp.Or(im.restored[s.key], plain(s.written), "aux") }
	im.reserveIncrements(wanted)
	for _, s := range all {
		// An aux often just shows a quantity under the same name.
		s.dropped = s.dropped || s.role == auxRole && s.body.isName(strings.ToLower(s.written))
		if !s.dropped {
			im.names.keep(s.key, wanted(s))
		}
	}
	for _, s := range all {
		if im.line = s.line; !s.dropped && im.names.choose(s.key, wanted(s)) != wanted(s) && s.isOfFile() {
			im.warn("%s is called %s here, as Saltus cannot take that name", syntax.Shorten(wanted(s)), syntax.Shorten(im.names.of[s.key]))
		}
	}
	for _, s := range im.byRole[functionRole] {
		for _, formal := range s.formals {
			im.names.choose(formalKey(formal), cmp.Or(im.restored[formal], formal))
		}
	}
	im.nameIncrements()
	im.named = true
}

// parsed is the model as it stands. Its first impulses are im.globals, in order.
func (im *importer) parsed() *model.Model {
	im.line = 0
	parsed, err := lang.Parse(aligned(im.statements(im.t0)))
	if fault, ok := errors.AsType[*lang.Error](err); ok {
		im.line = fault.Line
		panic(refusal{fault.Code, fault.Message})
	}
	return parsed
}

func (im *importer) finish() *Model {
	m := &Model{Total: im.total, names: map[string]string{}}
	for _, s := range slices.Concat(im.byRole[:]...) {
		key, name := strings.ToLower(s.written), lang.Canonical(im.names.of[s.key])
		if m.names[key] == "" && !s.dropped {
			m.names[key] = name
		}
		if s.assigned && s.role == parameterRole {
			m.discrete = append(m.discrete, name)
		}
	}
	parsed := im.parsed()
	for i, fires := range firesAtStart(parsed)[:len(im.globals)] {
		im.globals[i].notAtStart = fires
		if im.line = im.globals[i].line; mayRepeat(parsed.Impulses[i]) {
			im.warn(aboutRepeats)
		}
		if crossedByEcho(parsed, parsed.Impulses[i]) {
			im.warn(aboutEchoes)
		}
	}
	if i := crossedByJump(parsed); i >= 0 {
		im.line = im.globals[i].line
		im.warn("If another global's jump carries the state across this one's condition, XPPAUT fires it, but Saltus does not")
	}
	if im.t0 != 0 {
		m.Shifted = "xppaut: The file starts at t0=" + digits(im.t0) + ", but here time is counted from that start."
	}
	statements := im.statements(im.t0)
	m.Text = readable(append(statements, notes(append(slices.Clone(im.warnings), m.Shifted))...))
	m.Aligned, m.Warnings = aligned(statements), im.warnings
	if im.line = 0; max(len(m.Text), len(m.Aligned)) > syntax.MaxBytes {
		panic(refuse("written out, the model is longer than the limit of 256 KiB"))
	}
	if m.Timed = m.Aligned; im.t0 != 0 && im.t0+im.total > 0 && !im.isMap() {
		m.Timed, m.Start = aligned(im.statements(0)), im.t0
	}
	return m
}
