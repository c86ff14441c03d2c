package study_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"saltus/core/study"
)

func equilibriaOf(t *testing.T, source string) *study.Equilibria {
	t.Helper()
	return solve[*study.Equilibria](t, study.Request{Study: "equilibria", Source: source})
}

func TestEquilibriaInAnyUnits(t *testing.T) {
	// The budworm's are 0, 2 and 4 ± √11.
	want := []float64{0, 4 - math.Sqrt(11), 2, 4 + math.Sqrt(11)}
	for _, unit := range []float64{1e-9, 1, 1e9} {
		for _, start := range []float64{1e-6, 1, 1e4} {
			source := fmt.Sprintf("y' = 1e7*(u - y); u = x/%[1]v; x' = %[1]v*1e-5*(u*(1 - u/10)/2 - u^2/(1 + u^2)); x(0) = %[1]v*%[2]v; y(0) = 0", unit, start)
			var got []float64
			var stable []bool
			for _, e := range equilibriaOf(t, source).Equilibria {
				got, stable = append(got, e.State[1]/unit), append(stable, e.Stable)
			}
			tolerance{Rel: 1e-10}.checkAll(t, source, got, want)
			equal(t, source, [4]bool(stable), [4]bool{false, true, false, true})
		}
	}
}

func TestDegenerateEquilibria(t *testing.T) {
	for source, want := range map[string]struct {
		stable bool
		says   string
	}{
		"x' = -(x - 3)^3; x(0) = 1":                                  {true, "higher terms"},
		"x' = x^3; x(0) = 1":                                         {false, "degenerate"},
		"x' = 1e6*(x*(2e-3 - x) - 1e-6); x(0) = 1":                   {false, "semi-stable"},
		"x' = -x*y; y' = x^2 - y; x(0) = 1; y(0) = 1":                {true, "higher terms"},
		"x' = -abs(x - 2); x(0) = 1":                                 {false, "semi-stable"},
		"x' = if(x > 1, 1, 1 - x); x(0) = 0":                         {false, "pushed away"},
		"x' = -sign(x); x(0) = 1":                                    {true, "pseudo-equilibrium"},
		"x' = y; y' = -x - y*if(x > 0, 1, -0.5); x(0) = 1; y(0) = 0": {true, "on a switch"},
		"x' = y; y' = -x - y*if(x > 0, 0.5, -1); x(0) = 1; y(0) = 0": {false, "on a switch"},
		"x' = y - x^2; y' = 3*x*(x^2 - y); x(0) = 1; y(0) = 2":       {false, "continuum"},
	} {
		found := equilibriaOf(t, source).Equilibria
		if len(found) != 1 {
			t.Errorf("%s: %v", source, found)
			continue
		}
		equal(t, source, found[0].Stable, want.stable)
		contains(t, found[0].Type+" "+found[0].Note, want.says)
	}
}

func TestAContinuumIsListedOnceWhereTheRunEnds(t *testing.T) {
	found := equilibriaOf(t, "R' = I/10; I' = 0.3*S*I - I/10; S' = -0.3*S*I; S(0) = 0.99; I(0) = 0.01; R(0) = 0").Equilibria
	equal(t, "count", len(found), 1)
	equal(t, "dimension", found[0].Dimension, 1)
	tolerance{Abs: 1e-7}.checkAll(t, "final size", found[0].State, []float64{0.9412026352032221, 0, 0.05879736479677792})
	latent := equilibriaOf(t, "S' = -S*I/2e6; E' = S*I/2e6 - E/5; I' = E/5 - I/10; S(0) = 999999; E(0) = 0; I(0) = 1")
	equal(t, "with a latent stage", len(latent.Equilibria), 1)
	// Each half swing loses 0.2, and the block sticks within 0.1 of the centre.
	stuck := equilibriaOf(t, "x' = v; v' = -x - 0.1*sign(v); x(0) = 1.05; v(0) = 0").Equilibria
	equal(t, "dry friction", len(stuck), 1)
	tolerance{Abs: 1e-7}.checkAll(t, "stuck at", stuck[0].State, []float64{-0.05, 0})
	circle := equilibriaOf(t, "g = 1 - x^2 - y^2; x' = y*g; y' = -x*g; x(0) = 0.5; y(0) = 0")
	equal(t, "a centre and a circle", len(circle.Equilibria), 2)
}

func TestWeightedTotals(t *testing.T) {
	// Two monomers make a dimer: m + 2d = 3 and m² = d.
	got := equilibriaOf(t, "m' = 2*d - 2*m^2; d' = m^2 - d; m(0) = 3; d(0) = 0")
	equal(t, "totals", len(got.Totals), 1)
	tolerance{Rel: 1e-12}.check(t, "weights", got.Totals[0].Weights[1]/got.Totals[0].Weights[0], 2)
	contains(t, got.Message, "on that level")
	e := got.Equilibria[len(got.Equilibria)-1]
	tolerance{Rel: 1e-12}.checkAll(t, "state", e.State, []float64{1, 1})
	tolerance{Rel: 1e-12}.checkAll(t, "eigenvalues", parts(e.Eigenvalues, 0), []float64{-5})
}

func TestAListSaysWhetherItIsComplete(t *testing.T) {
	competitors := equilibriaOf(t, "x' = x*(1 - x - y/2); y' = y*(1 - y - x/2); x(0) = 0.1; y(0) = 0.1")
	equal(t, "competitors", fmt.Sprint(len(competitors.Equilibria), competitors.Complete), "4 true")
	pendulum := equilibriaOf(t, "x' = y; y' = -sin(x) - y/10; x(0) = 1; y(0) = 0")
	equal(t, "complete", pendulum.Complete, false)
	contains(t, strings.Join(pendulum.Warnings, " "), "incomplete")
	for k := -5.0; k <= 5; k++ {
		at := func(e study.Equilibrium) bool { return math.Abs(e.State[0]-k*math.Pi) < 1e-9 }
		equal(t, fmt.Sprint(k, "π"), slices.ContainsFunc(pendulum.Equilibria, at), true)
	}
}

func TestAnAmplitudeKeepsItsNegativeEquilibria(t *testing.T) {
	for source, want := range map[string][]float64{
		"x' = 4*x - x^3; x(0) = 1":         {-2, 0, 2},
		"x' = x*(2 - x)*(1 + x); x(0) = 1": {0, 2},
	} {
		var got []float64
		for _, e := range equilibriaOf(t, source).Equilibria {
			got = append(got, e.State[0])
		}
		tolerance{Abs: 1e-12}.checkAll(t, source, got, want)
	}
}

func TestABranchHasNoNegativeStages(t *testing.T) {
	// The disease invades where b s = (s + m)(g + m).
	const source = "I' = s*E - (g + m)*I; S' = m - b*S*I - m*S; E' = b*S*I - (s + m)*E; b = 1; s = 0.5; g = 0.3; m = 0.1; S(0) = 0.9; E(0) = 0; I(0) = 0.1"
	found := solve[*study.Branches](t, study.Request{Study: "branch", Source: source, Param: "b", From: new(0.1), To: new(2.0), Points: new(5)}).Equilibria
	if len(found.Points) != 1 || found.Points[0].Type != "transcritical" {
		t.Fatalf("got %+v", found.Points)
	}
	tolerance{Rel: 1e-9}.check(t, "the threshold", found.Points[0].Value, 0.48)
	endemic := 0.0
	for _, b := range found.Branches {
		for _, n := range b.Nodes {
			if endemic = max(endemic, n.State[0]); n.State[0] < -1e-12 {
				t.Fatalf("at b = %v there are %v infectious", n.Value, n.State[0])
			}
		}
	}
	tolerance{Rel: 1e-9}.check(t, "the infectious at b = 2", endemic, 0.1/2*(2/0.48-1))
}
