package cyclelocus

import (
	"context"
	"slices"

	"saltus/core/internal/orbit"
	"saltus/core/internal/poincare"
	"saltus/core/internal/search"
)

// seed is a bifurcation on a branch along a line.
type seed struct {
	*orbit.Node
	at        [2]float64
	direction plane
	rtol      float64
	// attracts is set if the cycle does so on one side.
	attracts bool
}

// line runs across the box along one parameter, at a share of the other's range.
type line struct {
	free  int
	share float64
}

// rounds has the lines, of which the first give most of the picture. A curve that is missed must fit
// between them. The shares are not round, since round values are often degenerate.
func rounds() [][]line {
	return [][]line{
		{{0, 0.513}, {1, 0.487}},
		{{0, 0.023}, {1, 0.021}, {0, 0.979}, {1, 0.977}},
		{{0, 0.262}, {1, 0.243}, {0, 0.757}, {1, 0.738}},
	}
}

// attractorsPerLine is at how many places on a line the attractor is tried as a start.
const attractorsPerLine = 24

// seeds returns those on a line. It fails if no place on it has a return map.
func (f *finder) seeds(ctx context.Context, l line) (seeds []*seed, err error) {
	held := 1 - l.free
	place := func(value float64) (at [2]float64) {
		at[l.free], at[held] = value, f.Low[held]+l.share*(f.High[held]-f.Low[held])
		return at
	}
	problem, _ := f.caseAt(place(f.Low[l.free]))
	diagram, err := search.Branches(ctx, f.dynamics, search.Survey{
		Param: f.Params[l.free], Low: f.Low[l.free], High: f.High[l.free], MaxOrder: f.MaxOrder, Points: attractorsPerLine, Workers: 1,
		Case:     func(value float64) (poincare.Problem, []float64) { return f.caseAt(place(value)) },
		Progress: func(int, int) {},
	})
	if err != nil {
		return nil, err
	}
	var direction plane
	direction[l.free] = 1
	for _, b := range diagram.Branches {
		for i, n := range b.Nodes {
			if slices.Contains(followed(), n.Kind) && n.Order() <= f.MaxOrder {
				attracts := b.Nodes[max(i-1, 0)].Stable() || b.Nodes[min(i+1, len(b.Nodes)-1)].Stable()
				seeds = append(seeds, &seed{n, place(n.Value), direction, problem.Rtol, attracts})
			}
		}
	}
	return seeds, nil
}

// followed lists the kinds of curves.
func followed() []orbit.Kind {
	return []orbit.Kind{orbit.Transcritical, orbit.Fold, orbit.Flip, orbit.Torus, orbit.Grazing}
}

// artefact reports whether a seed may only be where a smooth cycle gains or loses a maximum.
func (s *seed) artefact() bool {
	run := s.Map().Run
	return s.Kind == orbit.Grazing && (s.Section >= len(run.Model.Impulses) || len(run.Model.Impulses[s.Section].Jumps) == 0)
}

// family is what the seeds of one curve have in common.
type family struct {
	order, kind int
	absent      uint64
}

func (s *seed) family() family {
	f := family{s.Order(), slices.Index(followed(), s.Kind), s.Absent}
	if s.Kind == orbit.Grazing {
		// A cycle that just fires and one that just does not may be the same, with unlike orders.
		f.order = 1
	}
	return f
}
