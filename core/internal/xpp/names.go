package xpp

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"saltus/core/internal/lang/syntax"
)

// longestName is the most characters of a name that XPPAUT looks at.
const longestName = 10

// standsFor is the heart of the comment in which an exported file records a changed name.
const standsFor = " stands for Saltus's "

// odeWords are the names that XPPAUT keeps for itself, besides arg1, arg2, ….
var odeWords = strings.Fields(`t pi sin cos tan asin acos atan atan2 sinh cosh tanh exp ln log log10 sqrt abs
	heav sign flr ceil max min mod not if then else sum of shift ishift del_shft delay ran normal poisson erf erfc
	besselj bessely besseli besselis lgamma hom_bcs nxxqq start end set int out_put arret no_interp
	mouse_x mouse_y mouse_vx mouse_vy`)

// spellings gives each name of one language a spelling of its own in the other.
type spellings struct {
	ode   bool
	of    map[string]string
	taken map[string]bool
	// suffixes counts the attempts to find a free spelling.
	suffixes int
}

func newSpellings(ode bool) *spellings {
	return &spellings{ode: ode, of: map[string]string{}, taken: map[string]bool{}}
}

// identity is the same for spellings that the language takes for one name.
func (s *spellings) identity(name string) string {
	if s.ode {
		return strings.ToLower(name)
	}
	return syntax.Canonical(name)
}

func (s *spellings) free(name string) bool {
	id := s.identity(name)
	if s.taken[id] || !isLetter(name[0]) || nameLength(name) < len(name) || strings.Contains(name, ".") {
		return false
	}
	if s.ode {
		argument, isArgument := strings.CutPrefix(id, "arg")
		return len(name) <= longestName && !slices.Contains(odeWords, id) && !(isArgument && isWhole(argument))
	}
	// A name that begins with Delta may read as a jump, and flr needs floor.
	changed, isChange := strings.CutPrefix(id, "Delta")
	return !syntax.Reserved(id) && id != "floor" && odeFunctions[id] == 0 && !(isChange && s.taken[changed])
}

// keep gives key the spelling wanted, if that is free.
func (s *spellings) keep(key, wanted string) {
	if s.of[key] == "" && s.free(wanted) {
		s.of[key], s.taken[s.identity(wanted)] = wanted, true
	}
}

// choose gives key the spelling wanted, or one like it.
func (s *spellings) choose(key, wanted string) string {
	s.keep(key, wanted)
	if !s.ode && strings.ContainsFunc(wanted, func(r rune) bool { return r >= utf8.RuneSelf }) {
		wanted = syntax.Canonical(wanted)
	}
	stem := strings.Map(func(r rune) rune {
		if r < utf8.RuneSelf && (isLetter(byte(r)) || isDigit(byte(r))) {
			return r
		}
		return '_'
	}, wanted)
	if !isLetter(stem[0]) {
		stem = "u" + stem
	}
	if changed, isChange := strings.CutPrefix(stem, "Delta"); isChange && !s.ode {
		stem = "delta" + changed
	}
	for attempt := 0; s.of[key] == ""; attempt++ {
		suffix := strings.Repeat("_", min(attempt, 1))
		if attempt > 1 {
			s.suffixes++
			suffix += strconv.Itoa(s.suffixes + 1)
		}
		if s.ode {
			stem = stem[:min(len(stem), longestName-len(suffix))]
		}
		s.keep(key, stem+suffix)
	}
	return s.of[key]
}
