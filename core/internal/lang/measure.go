package lang

import (
	"slices"
	"strings"

	"saltus/core/internal/expr"
	"saltus/core/internal/lang/errcode"
	"saltus/core/internal/lang/syntax"
)

// Measure is an expression over a model's parameters, derived values and functions, and over further words.
type Measure struct {
	// Value has Param leaves, and a Var leaf for each of the Words.
	Value *expr.Node
	Words []string
	// If the whole is one comparison, these are its sign and its two sides as written.
	Relation    syntax.Kind
	Left, Right string
}

// Vocabulary says whether a name that a model does not declare is a word. A word that cannot be used has
// a refusal, which gives the cause and a way out.
type Vocabulary func(name string) (isWord bool, refusal string)

// ParseMeasure reads a measure of the model in source. Its error is an *Error, placed in text.
func ParseMeasure(source, text string, words Vocabulary) (m *Measure, err error) {
	file, err := Tree(source)
	if err != nil {
		return nil, err
	}
	e, both, err := file.ParseMeasure(text, isBuiltin)
	if err != nil {
		return nil, err
	}
	defer syntax.Catch(&err)
	r := newResolver(both)
	r.resolve(file)
	m = &Measure{}
	local := scope{}
	freeNames(e, map[string]int{}, func(name syntax.Ident, rate bool) {
		if r.isWord(name, rate, words) && !slices.Contains(m.Words, name.Name) {
			local[name.Name] = r.graph.Leaf(expr.Cell, len(m.Words))
			m.Words = append(m.Words, name.Name)
		}
	})
	value := r.lower(e, local)
	r.refuseDraws(value, e, "a measure")
	if value.Moves() {
		panic(r.Errorf(errcode.FaultyMeasure, e.Where(), "a function in it changes with time; give that a name in the model, and take its mean, peak or final value"))
	}
	g := new(expr.Graph)
	m.Value = g.Rewrite(func(n *expr.Node, _ func(*expr.Node) *expr.Node) *expr.Node {
		if n.Op == expr.Cell {
			return g.Leaf(expr.Var, n.Index)
		}
		return nil
	})(value)
	if chain, ok := syntax.Ungroup(e).(*syntax.Chain); ok && chain.Level() == syntax.ComparisonLevel {
		m.Relation, m.Left, m.Right = chain.Links[0].Op, r.Text(chain.First.Where()), r.Text(chain.Links[0].Operand.Where())
	}
	return m, nil
}

// isWord checks a name in a measure. The model's own names come first.
func (r *resolver) isWord(use syntax.Ident, rate bool, words Vocabulary) bool {
	name, s := syntax.Shorten(use.Name), r.symbols[use.Name]
	switch {
	case rate:
		panic(r.Errorf(errcode.FaultyMeasure, use.Span, "a measure cannot hold the rate %s'; give that a name in the model, and take its mean, peak or final value", name))
	case s != nil && s.kind != function && s.value.Moves():
		panic(r.Errorf(errcode.FaultyMeasure, use.Span, "%s changes with time; say which value is meant, as in mean.%[1]s, peak.%[1]s or final.%[1]s", name))
	case s != nil, use.Name == syntax.Pi, isBuiltin(use.Name):
		return false
	case use.Name == syntax.Time, use.Name == r.counter:
		panic(r.Errorf(errcode.FaultyMeasure, use.Span, "a measure is one number, so it cannot depend on %s; first is the time of the first impulse", name))
	case use.Name == "e" && strings.HasPrefix(string(r.Source[use.End:]), "^"):
		return false
	}
	isWord, refusal := words(use.Name)
	if refusal != "" {
		if fault := r.undefined(use, nil); !isWord && fault.Fix != "" && !strings.Contains(use.Name, ".") && r.isStill(fault.Fix) {
			refusal = name + " is not defined; did you mean " + syntax.Shorten(fault.Fix) + "?"
		}
		panic(r.Errorf(errcode.FaultyMeasure, use.Span, "%s", refusal))
	}
	return isWord
}

// isStill reports whether each factor of a product is a parameter or a derived value.
func (r *resolver) isStill(product string) bool {
	return !slices.ContainsFunc(strings.Split(product, "*"), func(name string) bool {
		s := r.symbols[name]
		return s == nil || s.kind == function || s.value.Moves()
	})
}
