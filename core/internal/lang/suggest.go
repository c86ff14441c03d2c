package lang

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"saltus/core/internal/lang/errcode"
	"saltus/core/internal/lang/syntax"
)

// longestProduct bounds the names that are tried as products.
const longestProduct = 40

// undefined is the fault of an unknown name, with a guess at what was meant.
func (r *resolver) undefined(use syntax.Ident, local scope) *Error {
	if fault := r.unit(use); fault != nil {
		return fault
	}
	if fault := r.misplacedWord(use, local); fault != nil {
		return fault
	}
	name := syntax.Shorten(use.Name)
	wayOut, fix := "give it a value, as in "+name+" = 1", ""
	rateOf := r.symbols[strings.TrimPrefix(use.Name, "d")]
	alike, factors := r.alike(use.Name), r.factors(use.Name, local)
	if factors == nil && alike == "" {
		factors = r.withNewCoefficients(use.Name, local)
		// dx is more likely a differential, unless it is taken away as a death rate is.
		if len(factors) > 0 && factors[0] == "d" && !r.isLoss(use.Span) {
			factors = nil
		}
	}
	unsplit := false
	switch {
	case factors == nil && alike == "" && r.counter != "" && strings.HasPrefix(string(r.Source[use.End:]), "("+r.counter+")"):
		return r.Errorf(errcode.UndefinedName, use.Span, "%s is not defined; give it an equation, as in %[1]s(%s+1) = …", name, syntax.Shorten(r.counter))
	case use.Name == syntax.TimeStep && r.symbols["d"] == nil:
		wayOut = "as the increment of time it stands only on the right of dx = …, for a variable x; otherwise " + wayOut
	case use.Name == "e":
		wayOut, fix = wayOut+", or write exp(1) for Euler's number", "exp(1)"
	case factors != nil:
		fix, unsplit = strings.Join(factors, "*"), len(factors) > 1
		wayOut = "did you mean " + fix + "?"
		// After these signs a star would quietly take the later factors out of the divisor or
		// exponent. Without it, the question is put to the writer.
		before := strings.TrimRight(string(r.Source[:use.Start]), " -−+0123456789.")
		if strings.HasSuffix(before, "/") || strings.HasSuffix(before, "^") || strings.HasSuffix(before, "**") {
			fix = strings.Join(factors, " ")
		}
	case rateOf != nil && rateOf.kind == variable:
		wayOut = "write " + rateOf.Name + "' for a rate, or " + wayOut
	case alike != "":
		wayOut, fix = "did you mean "+syntax.Shorten(alike)+"?", alike
	}
	fault := r.Errorf(errcode.UndefinedName, use.Span, "%s is not defined; %s", name, wayOut).WithFix(fix)
	fault.Undefined, fault.Unsplit = use.Name, unsplit
	if unsplit && factors[0] == "e" && r.symbols["e"] == nil {
		// Papers use e for an efficiency far more often than for Euler's number times x.
		fault.Undefined = "e"
	}
	return fault
}

// misplacedWord is the fault of a word that has a meaning in another place, or nil.
func (r *resolver) misplacedWord(use syntax.Ident, local scope) *Error {
	name := syntax.Shorten(use.Name)
	inDifferential, after := local[syntax.TimeStep] != nil, string(r.Source[use.End:])
	switch of, isPrefixed := strings.CutPrefix(use.Name, "d"); {
	case inDifferential && isPrefixed && r.isVariable(of) && r.symbols["d"] == nil && !r.isLoss(use.Span):
		return r.Errorf(errcode.MisplacedNoise, use.Span, "%s is the change in the variable %s, which a right side cannot use; "+
			"write out its terms, or call a noise by a letter that is free, as in dW1", name, syntax.Shorten(of))
	case r.isWiener(use.Name) && r.symbols["d"] == nil:
		return r.Errorf(errcode.MisplacedNoise, use.Span, "%s is a noise, which stands only in an equation of Itô's form; write that as dx = a*dt + s*%[1]s", name)
	case inDifferential && isPrefixed && len(of) == 1 && unicode.IsUpper(rune(of[0])) && r.symbols[of] == nil:
		return r.Errorf(errcode.MisplacedNoise, use.Span, "%s is not defined; a noise is called dW or dB, with any subscript, as in dW_%s", name, of).WithFix("dW_" + of)
	case r.counter == "" && strings.HasPrefix(after, "(t)") && slices.Contains([]string{"xi", "eta", "zeta"}, strings.TrimRight(use.Name, "0123456789")):
		return r.Errorf(errcode.MisplacedNoise, use.Span, "%s(t) is not defined; if it is white noise, write the equation in Itô's form, as in dx = a*dt + s*dW", name)
	case r.jumping[use.Name]:
		fault := r.Errorf(errcode.NoStartValue, use.Span, "%s jumps, but has no start value; add a line such as %[1]s(0) = 1", name)
		fault.Missing = use.Name + "(0) = 1"
		return fault
	case use.Name == "stop":
		return r.Errorf(errcode.MisplacedStop, use.Span, "stop is not defined; to end a run, put it after an impulse's colon, as in when x falls to 0: stop")
	case slices.Contains([]string{"rand", "randn", "random", "ran"}, use.Name):
		return r.Errorf(errcode.UnknownDraw, use.Span, "%s is not defined; draw with uniform(0, 1) or normal(0, 1), in a jump or a start value", name)
	}
	return nil
}

func (r *resolver) isLoss(term syntax.Span) bool {
	before := strings.TrimRight(string(r.Source[:term.Start]), " ")
	return (strings.HasSuffix(before, "-") || strings.HasSuffix(before, "−")) &&
		!strings.HasPrefix(strings.TrimLeft(strings.TrimPrefix(string(r.Source[term.End:]), "(t)"), " "), "/d")
}

// factors splits name into the fewest known names, of which the last may be a function. It
// returns nil if that cannot be done.
func (r *resolver) factors(name string, local scope) []string {
	if len(name) > longestProduct {
		return nil
	}
	known := func(word string, last bool) bool {
		if s := r.symbols[word]; s != nil {
			return last || s.kind != function
		}
		return local[word] != nil || word == syntax.Time || word == syntax.Pi || last && isBuiltin(word)
	}
	// best[i] is the shortest split of name[:i].
	best := make([][]string, len(name)+1)
	best[0] = []string{}
	for end := 1; end <= len(name); end++ {
		for start, head := range best[:end] {
			word := name[start:end]
			// A PDF gives x² as x2.
			if base := word[:len(word)-1]; !known(word, true) && r.isVariable(base) && strings.ContainsAny(word[len(base):], "23") {
				word = base + "^" + word[len(base):]
			}
			if head != nil && (known(word, end == len(name)) || strings.Contains(word, "^")) && (best[end] == nil || len(head)+1 < len(best[end])) {
				best[end] = append(head[:len(head):len(head)], word)
			}
		}
	}
	return best[len(name)]
}

// withNewCoefficients splits a name such as bx or uh2xy, whose coefficients have no values yet.
// Only one of them may be a bare letter, or any word that ends in y would do.
func (r *resolver) withNewCoefficients(name string, local scope) (factors []string) {
	notVariable := func(factor string) bool {
		base, _, _ := strings.Cut(factor, "^")
		return !r.isVariable(base)
	}
	for bare := 0; name != "" && len(name) <= longestProduct && name[0] < utf8.RuneSelf && syntax.IsLetter(rune(name[0])); {
		end := 1
		for i := 2; i <= len(name); i++ {
			if _, greek := syntax.GreekLetter(name[:i]); greek {
				end = i
			}
		}
		end = len(name) - len(strings.TrimLeft(name[end:], "0123456789"))
		if end == 1 {
			bare++
		}
		if bare > 1 {
			break
		}
		factors, name = append(factors, name[:end]), name[end:]
		if rest := r.factors(name, local); len(rest) > 0 && !slices.ContainsFunc(rest, notVariable) {
			return append(factors, rest...)
		}
	}
	return nil
}

// otherSpellings are what other notations call the built-in functions.
var otherSpellings = map[string]string{
	"arcsin": "asin", "arccos": "acos", "arctan": "atan", "arsinh": "asinh", "arcosh": "acosh",
	"artanh": "atanh", "sgn": "sign", "heaviside": "heav", "lg": "log10", "tg": "tan",
	"gauss": "normal", "rnorm": "normal", "runif": "uniform", "rpois": "poisson", "binom": "binomial", "rbinom": "binomial",
}

// alike returns a known name that differs from name only in case or by custom, or "".
func (r *resolver) alike(name string) string {
	for _, s := range r.declared {
		if strings.EqualFold(s.Name, name) {
			return s.Name
		}
	}
	lower := strings.ToLower(name)
	if isBuiltin(lower) || lower == syntax.Pi {
		return lower
	}
	return otherSpellings[lower]
}
