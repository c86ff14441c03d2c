package xpp

import (
	"slices"
	"strconv"
	"strings"

	"saltus/core/internal/lang/syntax"
)

type role int

const (
	variableRole role = iota
	parameterRole
	numberRole
	derivedRole
	noiseRole
	fixedRole
	auxRole
	functionRole
	roles
)

// symbol is a name that the file declares.
type symbol struct {
	// key is the name in lower case.
	key, written string
	role         role
	// index counts the symbols of one role.
	line, index int
	formals     []string
	// text is the right side as written, and body what it means.
	text string
	body *term
	// start is nil where the file gives none.
	start *startValue
	// history is the last x(0)=…, and past its meaning, if the model needs to state that.
	history *startValue
	past    *term
	// parts are those of a rate with noise, and transitions is not nil for a Markov chain.
	parts       noisy
	transitions []transition
	// assigned marks what a global changes, and dropped what the model does without.
	assigned, dropped, delayed bool
}

// ownKey begins the key of a name that the translation adds.
const ownKey = "own "

func (s *symbol) isOfFile() bool { return !strings.HasPrefix(s.key, ownKey) }

type startValue struct {
	// text is what follows x(0)=, and value what it or the number of an init means.
	name, text string
	line       int
	value      *term
	// slips is set if XPPAUT misreads its number.
	slips bool
	// ofArray marks x[1..5](0)=…, which outranks any other start value.
	ofArray bool
}

// entry is a line of the file, in the order of the text. At most one of its pointers is set; with
// none it is a comment, or else blank.
type entry struct {
	line    int
	comment string
	symbol  *symbol
	start   *startValue
	global  *global
}

// unsupportedCommands go by the letters that XPPAUT looks at.
var unsupportedCommands = []struct{ prefix, word, what string }{
	{"v", "volterra", "Volterra equations"}, {"sp", "special", "networks and convolutions"},
	{"so", "solve", "algebraic equations"}, {"ex", "export", "code in a DLL"},
}

// isCommand reports whether word is meant for the keyword full.
func isCommand(word, full string) bool {
	return shortens(word, full) || strings.HasPrefix(word, full[:3])
}

func refuseCommand(word string) {
	for _, c := range unsupportedCommands {
		if strings.HasPrefix(word, c.prefix) && isCommand(word, c.word) {
			panic(unsupported(c.what, c.word))
		}
	}
}

func (im *importer) add(e entry) {
	e.line = im.line
	im.entries = append(im.entries, e)
}

func (im *importer) declareLine(l line) {
	im.line = l.number
	switch {
	case l.text == "":
		im.add(entry{})
		return
	case strings.HasPrefix(l.text, "#include"):
		panic(unsupported("a file that includes another; paste the other in", "#include"))
	case isComment(l.text), l.text[0] == '%':
		im.comment(l.text[1:])
		return
	}
	code, remark, _ := strings.Cut(l.text, "#")
	if remark != "" {
		im.add(entry{comment: "# " + plain(remark)})
	}
	switch word, rest := keyword(strings.TrimSpace(code)); {
	case word == "@":
		im.readOptions(rest)
	case code[0] == '@':
		im.warn("XPPAUT skips options with no space after the @")
	case word != "":
		im.command(word, rest)
	default:
		im.equation(code, l)
	}
}

func (im *importer) comment(text string) {
	text = plain(text)
	if name, ours, found := strings.Cut(text, standsFor); found && isName(name) && isName(ours) {
		im.restored[strings.ToLower(name)] = ours
		return
	}
	if text != aboutHelpers && text != aboutChance && !im.readMark(text) {
		im.add(entry{comment: strings.TrimSpace("# " + text)})
	}
}

func (im *importer) command(word, rest string) {
	is := func(prefix string) bool { return strings.HasPrefix(word, prefix) }
	switch {
	case is("p"):
		im.eachValue(rest, func(name, value string) { im.declareConstant(name, value, parameterRole) })
	case is("n"):
		im.eachValue(rest, func(name, value string) { im.declareConstant(name, value, numberRole) })
	case is("i"):
		im.eachValue(rest, func(name, value string) { im.addStart(name, im.leadingNumber(name, value)) })
	case is("au"):
		name, text, _ := strings.Cut(rest, "=")
		im.declare(strings.TrimSpace(name), auxRole).text = text
	case is("g"):
		im.addGlobal(&global{text: rest})
	case isCommand(word, "wiener"):
		im.eachValue(rest, func(name, _ string) { im.declareNoise(name) })
	case isCommand(word, "table"):
		im.declareTable(rest)
	case isCommand(word, "markov"):
		im.declareChain(rest)
	case is("se"), is("b"), is("on"):
		// These do not change a run, but may tell the reader something.
		im.add(entry{comment: "# " + plain(word+" "+rest)})
	case is("op"):
		im.warn("The file of options %s is not read", syntax.Shorten(plain(rest)))
	case strings.Contains(rest, "=") && strings.ContainsAny(word[:1], "mwtv"):
		panic(refuse("%s is no keyword; leave no space in the left side of an equation", syntax.Shorten(plain(word))))
	default:
		im.warn("XPPAUT skips the line “%s”, and so does Saltus", syntax.Shorten(plain(word+" "+rest)))
		im.add(entry{comment: "# " + plain(word+" "+rest)})
	}
}

func (im *importer) declare(name string, role role) *symbol {
	s := &symbol{key: strings.ToLower(name), written: name, role: role, line: im.line, index: len(im.byRole[role])}
	switch first := im.symbols[s.key]; {
	case role == auxRole && name != "":
		// Formulas cannot use an aux, so any name will do.
		s.key = "aux " + strconv.Itoa(s.index)
	case !canName(name), !isWord(name) && role != parameterRole && role != numberRole:
		panic(refuse("%q is not a name", syntax.Shorten(name)))
	case slices.Contains([]string{"t", "pi", "if", "not", "sum"}, s.key):
		panic(refuse("XPPAUT keeps the name %s for itself; choose another", name))
	case first != nil:
		panic(refuse("%s is defined twice, first on line %d; XPPAUT's names ignore case", syntax.Shorten(name), first.line))
	}
	return im.enter(s)
}

// declareOwn adds a name that the translation needs, and that no formula of the file can mean.
func (im *importer) declareOwn(name string, role role) *symbol {
	return im.enter(&symbol{key: ownKey + strconv.Itoa(len(im.symbols)), written: name, role: role, line: im.line, index: len(im.byRole[role])})
}

func (im *importer) enter(s *symbol) *symbol {
	im.symbols[s.key] = s
	im.byRole[s.role] = append(im.byRole[s.role], s)
	im.add(entry{symbol: s})
	return s
}

func (im *importer) equation(code string, l line) {
	left, right, found := strings.Cut(code, "=")
	if !found {
		panic(refuse("expected an equation, but found %q", syntax.Shorten(code)))
	}
	left = withoutSpaces(left)
	lower := strings.ToLower(left)
	name, inside, isCall := strings.Cut(left, "(")
	switch inside = strings.ToLower(inside); {
	case left == "0":
		panic(unsupported("algebraic equations", "0=…"))
	case strings.HasPrefix(left, "!"):
		im.declare(left[1:], derivedRole).text = right
	case strings.HasSuffix(left, "'"):
		im.declare(left[:len(left)-1], variableRole).text = right
	case len(lower) == len(left) && strings.HasPrefix(lower, "d") && strings.HasSuffix(lower, "/dt"):
		im.declare(left[1:len(left)-3], variableRole).text = right
	case !isCall:
		im.declare(left, fixedRole).text = right
	case inside == "t+1)":
		im.declare(name, variableRole).text, im.hasStep = right, true
	case inside == "0)" && l.ofArray:
		// Only in an array does XPPAUT compute a start value.
		im.add(entry{start: &startValue{name: name, text: right, line: im.line, ofArray: true}})
	case inside == "0)":
		value := strings.TrimSpace(right)
		slips := strings.HasPrefix(value, "+") || strings.HasPrefix(value, "-") && right[0] != '-' || strings.HasSuffix(value, ";") || code != l.text
		im.add(entry{start: &startValue{name: name, text: value, line: im.line, slips: slips}})
	default:
		s := im.declare(name, functionRole)
		s.text, s.formals = right, strings.Split(strings.TrimSuffix(inside, ")"), ",")
		if !strings.HasSuffix(inside, ")") || len(s.formals) > maxFormals || slices.ContainsFunc(s.formals, func(f string) bool { return !isWord(f) }) {
			panic(refuse("a function has up to %d names as its arguments, as in f(x,y)=…", maxFormals))
		}
	}
}
