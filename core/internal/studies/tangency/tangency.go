// Package tangency finds the orbit in the plane that just touches a threshold.
package tangency

import (
	"context"
	"fmt"

	"saltus/core/internal/lab"
	"saltus/core/internal/model"
	"saltus/core/internal/tangent"
)

// Name is the verb.
const Name = "tangency"

// Study declares it.
func Study() lab.Study {
	return lab.Study{
		Name: Name, Method: lab.MethodOf(solve, report),
		Help:   "Find the orbit in the plane that just touches the threshold.",
		WhyNot: whyNot,
	}
}

func whyNot(kinds model.Kinds) string {
	if kinds&model.Random != 0 {
		return ""
	}
	return "It needs a flow in the plane, whose state alone decides where it goes and where it jumps to."
}

func solve(_ context.Context, s *lab.Setting) (*Result, error) {
	system := s.Dynamics.Flow()
	if len(system.Essential) != 2 || s.Model.Variables[system.Essential[1]].Rate == nil || len(system.Forcing) > 0 ||
		s.Section < 0 || s.Model.Impulses[s.Section].Threshold == nil {
		return nil, lab.BadInput("The tangent orbit needs a model in the plane that does not depend on t, with a threshold as its section.")
	}
	sizes, positive := s.Extents()
	found, ok := tangent.Find(tangent.Problem{
		Model: s.Model, Impulse: s.Section, Plane: [2]int(system.Essential),
		Setting: s.ExactProblem(s.Params).Setting, Start: s.Start, Sizes: sizes, Positive: positive,
	})
	result := &Result{
		Status: "ok", A: found.A, APlus: found.APlus, C: found.C, D: found.D, G: found.G,
		Orbit: append([][]float64{}, found.Orbit...), Safe: append([][]float64{}, found.Safe...),
	}
	switch text := s.Model.Impulses[s.Section].Text; {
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
