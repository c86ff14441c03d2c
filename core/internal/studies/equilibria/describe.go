package equilibria

import (
	"fmt"
	"slices"
	"strings"

	"saltus/core/internal/characteristic"
	"saltus/core/internal/equilibrium"
	"saltus/core/internal/expr"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/kernel"
	"saltus/core/internal/lab"
	"saltus/core/internal/model"
)

const semiStable = "It is semi-stable: it attracts from one side and repels on the other."

func joined(first, second string) string {
	return strings.TrimSpace(first + " " + strings.TrimSpace(second))
}

// equilibriumOf describes a point. On a continuum, the tallies are those with which the run ends there.
func equilibriumOf(s *lab.Setting, p equilibrium.Point, end []float64, essential []int, sizes []float64) Equilibrium {
	e := Equilibrium{State: p.State, Eigenvalues: lab.Complexes(p.Eigenvalues), Type: p.Type(), Stable: p.Stable(), Dimension: p.Continuum}
	switch {
	case p.Continuum > 0:
		e.Note = "It is one of a continuum of equilibria, along which the stability may change."
		if end != nil && !slices.ContainsFunc(essential, func(i int) bool { return !sameState(end[i:i+1], p.State[i:i+1], sizes[i:]) }) {
			e.Note += " The run ends here."
			for i, v := range s.Model.Variables {
				if !slices.Contains(essential, i) && StopsAt(v, p.State, s.Params) {
					e.State[i] = end[i]
				}
			}
		}
	case len(p.Eigenvalues) == 0 && !p.Endless:
		e.Note = "The flow moves nothing, so every state is an equilibrium."
	case len(p.Sides) == 2:
		e.Note = fmt.Sprintf("It lies on a switch: %s on one side, %s on the other.", sideWords(p.Sides[0]), sideWords(p.Sides[1]))
		if p.SemiStable() {
			e.Note += " So it is semi-stable."
		}
	case p.SemiStable():
		e.Note = semiStable
	case p.Stable() && !p.Contracts():
		e.Note = "An eigenvalue is zero, but the higher terms make it attract."
	case e.Type == "centre":
		e.Note = "The linear terms do not decide whether it attracts."
	}
	e.Note = joined(e.Note, DriftWords(s, p.State, s.Params))
	return e
}

func sideWords(s equilibrium.Side) string {
	switch {
	case s.Push < 0:
		return "pushed toward it"
	case s.Push > 0:
		return "pushed away"
	}
	return s.Type()
}

func pseudoEquilibriumOf(p equilibrium.Point) Equilibrium {
	kind := "neutral"
	switch {
	case p.Stable() || p.Contracts():
		kind = "stable"
	case p.Repels() || p.SemiStable():
		kind = "unstable"
	}
	e := Equilibrium{State: p.State, Eigenvalues: lab.Complexes(p.Eigenvalues), Type: kind + " pseudo-equilibrium", Stable: kind == "stable", Dimension: p.Continuum}
	if p.Continuum > 0 {
		e.Note = "It is one of a continuum along the switch, as far as the flow pushes into that from both sides."
	}
	return e
}

// sumWords writes a weighted sum of variables.
func sumWords(s *lab.Setting, weights []float64) string {
	var terms []string
	for i, weight := range weights {
		if factor := lab.Digits(weight, 6); factor == "1" || factor == "−1" {
			terms = append(terms, strings.TrimSuffix(factor, "1")+s.Model.Variables[i].Name)
		} else if weight != 0 {
			terms = append(terms, factor+" "+s.Model.Variables[i].Name)
		}
	}
	return strings.ReplaceAll(strings.Join(terms, " + "), "+ −", "− ")
}

// equilibriaMessage takes the words for the motion and for its rest points.
func equilibriaMessage(e *Result, motion, points string) string {
	var sentences, totals []string
	for _, total := range e.Totals {
		totals = append(totals, total.Text+" = "+lab.Digits(total.Value, 6))
	}
	if totals != nil {
		sentences = append(sentences, "The "+motion+" conserves "+strings.Join(totals, " and ")+", so the "+points+" and their stability are those on that level.")
	}
	if e.Complete {
		return strings.Join(append(sentences, "There are no other "+points+"."), " ")
	}
	return strings.Join(append(sentences, "The "+points+" come from a search, so the list may be incomplete."), " ")
}

// DriftWords names the variables that nothing depends on, and that go on moving where the others rest.
func DriftWords(s *lab.Setting, rest, params []float64) string {
	return driftWords(s, hybrid.Analyse(s.Model).Essential, rest, params, "per unit time")
}

func driftWords(s *lab.Setting, essential []int, rest, params []float64, pace string) (words string) {
	for i, v := range characteristic.Resting(s.Model).Variables {
		if !slices.Contains(essential, i) && !StopsAt(v, rest, params) && v.Rate.Uses&expr.UsesTime == 0 {
			rate := kernel.Evaluate([]*expr.Node{v.Rate}, 0, rest, params)[0]
			words += fmt.Sprintf(" %s does not rest: it goes on changing by %s %s.", v.Name, lab.Digits(rate, 4), pace)
		}
	}
	return words
}

// StopsAt reports whether a variable's rate is zero at a state.
func StopsAt(v model.Variable, rest, params []float64) bool {
	if v.Rate == nil {
		return true
	}
	v.Rate = characteristic.AtRest(new(expr.Graph))(v.Rate)
	alone := &model.Model{Variables: []model.Variable{v}}
	return equilibrium.NewField(alone, []int{0}).Still(rest, params)
}
