package equilibria

import (
	"fmt"

	"saltus/core/internal/characteristic"
	"saltus/core/internal/equilibrium"
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/rest"
)

// findDelayed lists the equilibria of rates that have delays.
func findDelayed(s *lab.Setting, essential []int, region equilibrium.Region) (*Result, error) {
	if err := rest.CheckDelays(s, s.Params); err != nil {
		return nil, err
	}
	field := equilibrium.NewField(s.Model, essential)
	found, inTransit := field.All(region), field.Transit(s.Start, s.Params) > 0
	result := &Result{Equilibria: []Equilibrium{}, Complete: found.Complete && !inTransit, Spectrum: Roots}
	for _, p := range found.Points {
		e := equilibriumOf(s, p, nil, essential, region.Sizes)
		switch {
		case p.Undecided:
			e.Note = joined("Its stability is not decided: it lies on a switch, or too many roots are near the imaginary axis.", e.Note)
		case len(p.Eigenvalues) >= characteristic.MaxGrowing:
			e.Note = joined(fmt.Sprintf("Only the %d rightmost roots are listed.", len(p.Eigenvalues)), e.Note)
		case p.Continuum == 0 && !p.Stable() && !p.Repels() && !p.SemiStable():
			e.Note = joined("A root is on the imaginary axis, so the linear terms do not decide whether it attracts.", DriftWords(s, p.State, s.Params))
		}
		result.Equilibria = append(result.Equilibria, e)
	}
	if !inTransit {
		result.addTotals(s, field)
	}
	warnOfSearch(s, found)
	if len(characteristic.Resting(s.Model).Switches(essential)) > 0 {
		s.Warn("incomplete: " + rest.NoSliding)
	}
	result.Message = equilibriaMessage(result, "flow", "equilibria") + " With a delay, the rightmost characteristic roots decide the stability."
	if inTransit {
		result.Message += " The equilibria form a continuum. The history decides which is reached, and that need not be one of those listed."
	}
	return result, nil
}
