package search

import (
	"context"
	"errors"
	"slices"

	"saltus/core/internal/orbit"
	"saltus/core/internal/poincare"
	"saltus/core/internal/steady"
)

// noteEquilibria tells the family where its branches may end.
func (s *surveyor) noteEquilibria() {
	if s.Equilibria == nil {
		return
	}
	for _, p := range s.Equilibria.Points {
		switch {
		case p.Kind == steady.Virtual:
		case p.Type == steady.Fold:
			s.family.Folds = append(s.family.Folds, orbit.FoldPoint{Value: p.Value, State: p.State})
		case p.Type == steady.Hopf && p.Kind == steady.Real:
			s.family.Hopfs = append(s.family.Hopfs, &orbit.HopfPoint{
				Value: p.Value, Frequency: p.Frequency, State: p.State, Vector: p.Vector, Eigenvalues: p.Eigenvalues,
				Degenerate: p.Criticality == steady.Undecided,
			})
		}
	}
}

// followHopfs adds the branch that is born at each Hopf point, whether its cycles attract or not.
func (s *surveyor) followHopfs(ctx context.Context, d *poincare.Dynamics) {
	s.noteEquilibria()
	for _, h := range s.family.Hopfs {
		if s.reaches(h) {
			continue
		}
		s.family.Problem = d.Watching(s.family.Problem, h.Watched(s.family.Map))
		b, err := s.family.FromHopf(ctx, h, s.Branches)
		if err == nil {
			s.add(ctx, b)
		} else if !errors.Is(err, orbit.ErrCentre) {
			s.Barren = append(s.Barren, h)
		}
	}
}

// reaches reports whether a known branch ends at a Hopf point.
func (s *surveyor) reaches(h *orbit.HopfPoint) bool {
	return h != nil && slices.ContainsFunc(s.Branches, func(b *orbit.Branch) bool { return b.Nodes[0].Hopf == h || b.Nodes[len(b.Nodes)-1].Hopf == h })
}

// repeatsHopf reports whether a branch is a known one seen through another section, since a Hopf point has only one.
func (s *surveyor) repeatsHopf(b *orbit.Branch) bool {
	return s.reaches(b.Nodes[0].Hopf) || s.reaches(b.Nodes[len(b.Nodes)-1].Hopf)
}
