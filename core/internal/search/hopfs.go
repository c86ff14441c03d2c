package search

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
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
			s.makeRoom(p)
		}
	}
}

// makeRoom raises scales that are far too small for the cycles of a Hopf point, as they are if the
// trajectories start next to the equilibrium and either stay there or run off. It lowers those that
// a runaway has inflated.
func (s *surveyor) makeRoom(p *steady.Point) {
	// The normal form overstates cycles that are far from the point, so only this share of them counts.
	const share = 0.03
	amplitude := 2 * math.Sqrt(math.Abs(p.Drift*(s.High-s.Low)/(p.Coefficient*p.Frequency)))
	if p.Criticality == steady.Undecided || !(amplitude < math.Inf(1)) {
		return
	}
	m := s.family.Map
	for _, v := range m.Run.Smooth {
		swing := amplitude * cmplx.Abs(p.Vector[v])
		switch {
		case m.Logarithmic(v):
		case s.runsOff && swing > 0 && m.Scales[v] > math.Abs(p.State[v])+swing:
			m.Scales[v] = math.Abs(p.State[v]) + swing
			m.Sizes[v] = m.Scales[v]
		default:
			m.Scales[v] = max(m.Scales[v], share*swing)
			m.Sizes[v] = max(m.Sizes[v], m.Scales[v])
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
