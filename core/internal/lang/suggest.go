package lang

import (
	"strings"

	"saltus/core/internal/lang/syntax"
)

// undefined is the fault of an unknown name, with a guess at what was meant.
func (r *resolver) undefined(use syntax.Ident, local scope) *Error {
	name := syntax.Shorten(use.Name)
	wayOut, fix := "give it a value, as in "+name+" = 1", ""
	rateOf := r.symbols[strings.TrimPrefix(use.Name, "d")]
	factors := r.factors(use.Name, local)
	switch alike := r.alike(use.Name); {
	case use.Name == "e":
		wayOut, fix = "write exp(1) for Euler's number, or "+wayOut, "exp(1)"
	case factors != nil:
		fix = strings.Join(factors, "*")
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
	fault := r.Errorf(use.Span, "%s is not defined; %s", name, wayOut).WithFix(fix)
	fault.Undefined = use.Name
	return fault
}

// factors splits name into the fewest known names, of which the last may be a function. It
// returns nil if that cannot be done.
func (r *resolver) factors(name string, local scope) []string {
	const longest = 40
	if len(name) > longest {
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
			if head != nil && known(word, end == len(name)) && (best[end] == nil || len(head)+1 < len(best[end])) {
				best[end] = append(head[:len(head):len(head)], word)
			}
		}
	}
	return best[len(name)]
}

// otherSpellings are what other notations call the built-in functions.
var otherSpellings = map[string]string{
	"arcsin": "asin", "arccos": "acos", "arctan": "atan", "arsinh": "asinh", "arcosh": "acosh",
	"artanh": "atanh", "sgn": "sign", "heaviside": "heav", "lg": "log10", "tg": "tan",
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
