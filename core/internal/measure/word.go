package measure

import (
	"fmt"
	"slices"
	"strings"

	"saltus/core/internal/expr"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/lab"
	"saltus/core/internal/lang/syntax"
	"saltus/core/internal/model"
)

// Kind is a word without the name that it may be of.
type Kind string

// The words of the long run.
const (
	Mean       Kind = "mean"
	Peak       Kind = "peak"
	Least      Kind = "least"
	Gain       Kind = "gain"
	Rate       Kind = "rate"
	Period     Kind = "period"
	Order      Kind = "order"
	Multiplier Kind = "multiplier"
	Lyapunov   Kind = "lyapunov"
)

// The words over the run to its end time.
const (
	Final   Kind = "final"
	Highest Kind = "highest"
	Count   Kind = "count"
	First   Kind = "first"
)

// Kinds lists them all.
func Kinds() []Kind {
	return []Kind{Mean, Peak, Least, Gain, Rate, Period, Order, Multiplier, Lyapunov, Final, Highest, Count, First}
}

// OverRun reports whether it is read from the run to its end time, and not in the long run.
func (k Kind) OverRun() bool { return k == Final || k == Highest || k == Count || k == First }

// OfName reports whether a dot and a variable or named quantity follow it.
func (k Kind) OfName() bool {
	return k == Mean || k == Peak || k == Least || k == Gain || k == Final || k == Highest
}

// InFull spells a word that is of no name so that no name of a model can hide it.
func (k Kind) InFull() string {
	if k.OverRun() {
		return "run." + string(k)
	}
	return "long." + string(k)
}

// Word is a number that is read from the motion.
type Word struct {
	Kind Kind
	// Of counts the variables and then the named quantities. It is -1 if the kind is of no name.
	Of int
	// Text is such as "mean.x" or "rate".
	Text string
}

// Measure returns the word alone.
func (w Word) Measure() *Measure {
	return &Measure{Text: w.Text, Words: []Word{w}, Value: new(expr.Graph).Leaf(expr.Var, 0)}
}

// wordOf reads a name that the model does not declare. Without a word, or if the model cannot have that, it says why.
func wordOf(s *lab.Setting, text string) (w Word, refusal string) {
	head, name, dotted := strings.Cut(text, ".")
	kind, example := Kind(head), s.Variables[0]
	if k := Kind(name); slices.Contains(Kinds(), k) && !k.OfName() && text == k.InFull() {
		kind, dotted = k, false
	}
	switch {
	case !slices.Contains(Kinds(), kind):
		return w, unknown(text, example)
	case !kind.OfName() && dotted:
		return w, fmt.Sprintf("%s is of the whole motion, and takes no name; write %[1]s alone", kind)
	case !kind.OfName():
		w = Word{kind, -1, string(kind)}
	case !dotted:
		return Word{Kind: kind}, fmt.Sprintf("%s needs a dot and a variable or quantity, as in %[1]s.%s", kind, example)
	default:
		if s.ODE != nil {
			name = s.ODE.Name(name)
		}
		if w = (Word{kind, slices.Index(s.Names(), name), head + "." + name}); w.Of < 0 {
			return w, notMoving(s, name)
		}
	}
	return w, w.refusal(s)
}

// otherWords are what people write for a word.
var otherWords = map[string]Kind{
	"max": Peak, "maximum": Peak, "min": Least, "minimum": Least, "lowest": Least, "avg": Mean, "average": Mean, "end": Final, "last": Final,
}

func unknown(text, example string) string {
	head, name, dotted := strings.Cut(text, ".")
	kind, known := otherWords[strings.ToLower(head)]
	if lower := Kind(strings.ToLower(head)); slices.Contains(Kinds(), lower) {
		kind, known = lower, true
	}
	if known && dotted == kind.OfName() {
		return fmt.Sprintf("%s is not defined; did you mean %s?", syntax.Shorten(text), syntax.Shorten(strings.TrimSuffix(string(kind)+"."+name, ".")))
	}
	var words []string
	for _, k := range Kinds() {
		if words = append(words, string(k)); k.OfName() {
			words[len(words)-1] += "." + example
		}
	}
	return fmt.Sprintf("%s is not defined; use parameters, derived values, and the words %s", syntax.Shorten(text), strings.Join(words, ", "))
}

func notMoving(s *lab.Setting, name string) string {
	if slices.Contains(s.ParameterNames(), name) || slices.ContainsFunc(s.Model.Derived, func(q model.Quantity) bool { return q.Name == name }) {
		return fmt.Sprintf("%s does not change with time; write %[1]s alone", name)
	}
	names := slices.Delete(s.Names(), s.Model.Declared(), len(s.Variables))
	return fmt.Sprintf("the model has no variable or quantity %s; choose from %s", syntax.Shorten(name), strings.Join(names, ", "))
}

// refusal says why no setting of the model gives the word a value, or is empty.
func (w Word) refusal(s *lab.Setting) string {
	switch m := s.Model; {
	case w.Kind == First && !slices.ContainsFunc(m.Impulses, counts):
		return "the model has no impulse, so there is no first one"
	case w.Kind.OverRun():
	case isRandom(m):
		return fmt.Sprintf("%s is of the long run, which differs from path to path in a model with %s; use final.%s, highest.%[3]s, count or first, "+
			"which are means over the paths", w.Text, (m.Kinds() & model.Random).Phrase(), s.Variables[0])
	case w.Kind == Gain && !isTally(m, w.Of):
		return fmt.Sprintf("only a tally, such as a running cost, has a gain, and %s is none; use mean.%[1]s", s.Names()[w.Of])
	}
	return ""
}

// counts reports whether count and first take note of an impulse.
func counts(i model.Impulse) bool { return i.Acts() && !i.Generation }

func isRandom(m *model.Model) bool { return m.Kinds()&model.Random != 0 }

// valueOf returns the expression of a variable or named quantity.
func valueOf(m *model.Model, of int) *expr.Node {
	if of < len(m.Variables) {
		return new(expr.Graph).Leaf(expr.Var, of)
	}
	return m.Quantities[of-len(m.Variables)].Value
}

// talliesIn returns the set of tallies that a variable or named quantity reads.
func talliesIn(m *model.Model, of int) uint64 {
	read := expr.Variables(valueOf(m, of))
	for _, i := range hybrid.Analyse(m).Essential {
		read &^= 1 << i
	}
	return read
}

func isTally(m *model.Model, of int) bool { return talliesIn(m, of) != 0 }
