package cyclelocus

import (
	"context"
	"math"
	"slices"

	"saltus/core/internal/chores"
	"saltus/core/internal/orbit"
	"saltus/core/internal/poincare"
	"saltus/core/internal/search"
	"saltus/core/internal/steady"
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
	// searches has the shares of its own length at which cycles are sought that need not attract.
	searches []float64
}

// rounds has the lines, of which the first give most of the picture. A curve that is missed must fit
// between them. The shares are not round, since round values are often degenerate.
func rounds() [][]line {
	ends, low, high := []float64{0.03, 0.97}, []float64{0.15}, []float64{0.85}
	return [][]line{
		{{0, 0.513, append(ends, 0.5)}, {1, 0.487, ends}},
		{{0, 0.023, low}, {1, 0.021, high}, {0, 0.979, high}, {1, 0.977, low}},
		{{0, 0.262, high}, {1, 0.243, low}, {0, 0.757, low}, {1, 0.738, high}},
	}
}

const (
	// attractorsPerLine is at how many places on a line the attractor is tried as a start, after
	// attractorReturns. One that is slow to attract is reached along its branch.
	attractorsPerLine, attractorReturns = 16, 120
	// searchSteps is several times what a search takes that succeeds. One that fails would take far more.
	searchSteps = 30_000
	// Beyond searchedOrders, a chaotic motion holds too many cycles to follow them all.
	searchedOrders = 5
	// Next to a grazing the period changes like a square root, so by up to this share of itself.
	hugPeriod = 0.2
)

// seeds returns those on a line. It fails if no place on it has a return map.
func (f *finder) seeds(ctx context.Context, l line) (seeds []*seed, err error) {
	held := 1 - l.free
	place := func(value float64) (at [2]float64) {
		at[l.free], at[held] = value, f.Low[held]+l.share*(f.High[held]-f.Low[held])
		return at
	}
	problem, _ := f.caseAt(place(f.Low[l.free]))
	rests, err := steady.Follow(ctx, f.restsAt(place(f.Low[l.free]), l.free))
	if err != nil {
		return nil, err
	}
	diagram, err := search.Branches(ctx, f.dynamics, search.Survey{
		Param: f.Params[l.free], Low: f.Low[l.free], High: f.High[l.free], MaxOrder: f.MaxOrder, Points: attractorsPerLine, Chores: chores.New(1),
		Case:       func(value float64) (poincare.Problem, []float64) { return f.caseAt(place(value)) },
		Equilibria: rests, Progress: func(int, int) {},
		Effort: search.Effort{Searches: l.searches, Steps: searchSteps, Returns: attractorReturns, Orders: min(f.MaxOrder, searchedOrders)},
	})
	if err != nil {
		return nil, err
	}
	var direction plane
	direction[l.free] = 1
	for _, b := range diagram.Branches {
		for i, n := range b.Nodes {
			if slices.Contains(followed(), n.Kind) && n.Order() <= f.MaxOrder && !f.hugs(b, n, l) {
				attracts := b.Nodes[max(i-1, 0)].Stable() || b.Nodes[min(i+1, len(b.Nodes)-1)].Stable()
				seeds = append(seeds, &seed{n, place(n.Value), direction, problem.Rtol, attracts})
			}
		}
	}
	return seeds, nil
}

// hugs reports whether a bifurcation is so near to the grazing at which its branch ends that a picture
// could not tell their curves apart.
func (f *finder) hugs(b *orbit.Branch, n *orbit.Node, l line) bool {
	return n.Kind != orbit.Grazing && slices.ContainsFunc(b.Nodes, func(end *orbit.Node) bool {
		return end.Kind == orbit.Grazing && math.Abs(end.Value-n.Value) < besideGrazing*f.ranges()[l.free].Unit &&
			math.Abs(end.Period/n.Period-1) < hugPeriod
	})
}

// followed lists the kinds of curves.
func followed() []orbit.Kind {
	return []orbit.Kind{orbit.Transcritical, orbit.Fold, orbit.Flip, orbit.Torus, orbit.Grazing, orbit.Homoclinic, orbit.Heteroclinic}
}

// artefact reports whether a seed may only be where a smooth cycle gains or loses a maximum.
func (s *seed) artefact() bool {
	run := s.Map().Run
	return s.Kind == orbit.Grazing && (s.Section >= len(run.Model.Impulses) || !run.Model.Impulses[s.Section].Acts())
}

// family is what the seeds of one curve have in common.
type family struct{ order, kind int }

func (s *seed) family() family {
	f := family{s.Order(), slices.Index(followed(), s.Kind)}
	if s.Kind == orbit.Grazing {
		// A cycle that just fires and one that just does not may be the same, with unlike orders.
		f.order = 1
	}
	if s.Loop != nil {
		// The loops of one line share their solver.
		f = family{1, slices.Index(followed(), orbit.Homoclinic)}
	}
	return f
}
