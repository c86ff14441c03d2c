package lang

import (
	"saltus/core/internal/lang/errcode"
	"saltus/core/internal/lang/syntax"
)

// choice takes in one of the model's defaults.
func (r *resolver) choice(s *syntax.Default) {
	d := &r.model.Defaults
	var numbers []*float64
	switch s.Key {
	case "until":
		numbers = []*float64{&d.Until}
	case "sweep":
		d.Param = r.listed(s.Names, "a parameter", r.isParameter)[0]
		numbers = []*float64{&d.From, &d.To}
	case "plot":
		d.Plot = r.listed(s.Names, "a variable", r.isVariable)[0]
	case "view":
		// Any name will do, so that a model can ask for a view that a later page has.
		d.Views = r.listed(s.Names, "a view", func(string) bool { return true })
	case "show":
		d.Show = r.listed(s.Names, "an overlay", func(string) bool { return true })
	case "controls":
		d.Controls = r.listed(s.Names, "a parameter", r.isParameter)
	}
	for i, value := range s.Values {
		r.evaluateLater(value, r.constant(value, "a default"), numbers[i])
	}
}

func (r *resolver) isParameter(name string) bool {
	return r.symbols[name] != nil && r.symbols[name].kind == parameter
}

func (r *resolver) isVariable(name string) bool {
	return r.symbols[name] != nil && r.symbols[name].isState()
}

// listed returns the names in list, which must be distinct and each be what is wanted.
func (r *resolver) listed(list []syntax.Ident, wanted string, fits func(string) bool) (names []string) {
	seen := map[string]bool{}
	for _, name := range list {
		switch {
		case !fits(name.Name):
			panic(r.Errorf(errcode.FaultyDefault, name.Span, "%s is not %s of this model; name one that is", r.Excerpt(name.Span), wanted))
		case seen[name.Name]:
			panic(r.Errorf(errcode.FaultyDefault, name.Span, "%s is listed twice; delete one", r.Excerpt(name.Span)))
		}
		seen[name.Name] = true
		names = append(names, name.Name)
	}
	return names
}

// checkDefaults looks at the numbers in the defaults, once they are known.
func (r *resolver) checkDefaults(statements []syntax.Statement) {
	d := r.model.Defaults
	for _, statement := range statements {
		switch s, ok := statement.(*syntax.Default); {
		case !ok || s.Values == nil:
		case s.Key == "until" && d.Until <= 0:
			panic(r.Errorf(errcode.FaultyDefault, s.Values[0].Where(), "a run must last some time; give a number above 0"))
		case s.Key == "sweep" && d.From >= d.To:
			panic(r.emptyRange(s.Values[0], s.Values[1]))
		}
	}
}
