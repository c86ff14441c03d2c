package study

import (
	"context"
	"fmt"

	"saltus/core/internal/tangent"
)

func solveTangency(_ context.Context, s *setting) (*Tangency, error) {
	system := s.dynamics.Flow()
	if len(system.Essential) != 2 || s.model.Variables[system.Essential[1]].Rate == nil || len(system.Forcing) > 0 ||
		s.section < 0 || s.model.Impulses[s.section].Threshold == nil {
		return nil, badInput("The tangent orbit needs a model in the plane that does not depend on t, with a threshold as its section.")
	}
	sizes, positive := s.extents()
	found, ok := tangent.Find(tangent.Problem{
		Model: s.model, Impulse: s.section, Plane: [2]int(system.Essential),
		Setting: s.exactProblem(s.params).Setting, Start: s.start, Sizes: sizes, Positive: positive,
	})
	result := &Tangency{
		Header: s.header, Status: "ok", A: found.A, APlus: found.APlus, C: found.C, D: found.D, G: found.G,
		Orbit: append([][]float64{}, found.Orbit...), Safe: append([][]float64{}, found.Safe...),
	}
	switch text := s.model.Impulses[s.section].Text; {
	case !ok:
		result.Status = "notfound"
		result.Message = fmt.Sprintf("No orbit touches the threshold of “%s” and turns back.", text)
	case len(found.Safe) > 0:
		result.Message = "One orbit just touches the threshold, at A. Starts inside it never meet the threshold."
	default:
		result.Message = "One orbit just touches the threshold, at A."
	}
	return result, nil
}
