package branch

import (
	"cmp"
	"fmt"
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/lab/cycle"
	"saltus/core/internal/loop"
	"saltus/core/internal/orbit"
)

func addBranch(s *lab.Setting, result *Result, b *orbit.Branch, measures []measures) {
	last := b.Nodes[len(b.Nodes)-1]
	branch := Branch{
		Order: last.Order(), Section: s.SectionOf(last.Section), Absent: s.NamesOf(last.Absent),
		Ends: [2]string{string(b.Ends[0]), string(b.Ends[1])},
	}
	for i, node := range b.Nodes {
		described := describe(s, node, measures[i])
		if i == 0 && b.Ends[0] == orbit.End(orbit.Flip) {
			described.Stable = false
		}
		branch.Nodes = append(branch.Nodes, described)
		if node.Kind == "" {
			continue
		}
		visible := b.Nodes[max(i-1, 0)].Stable() || b.Nodes[min(i+1, len(b.Nodes)-1)].Stable()
		p := Bifurcation{Type: string(node.Kind), Order: node.Order(), Branch: len(result.Branches), Visible: visible, BranchNode: described}
		if slices.ContainsFunc(result.Points, p.twin) {
			continue
		}
		p.Sentence = sentence(s, result.Param, b, i)
		if node.Loop != nil {
			p.Saddle, p.Path = node.Loop.Saddles[0], pathOf(s, node.Loop)
		}
		result.Points = append(result.Points, p)
	}
	slices.SortStableFunc(result.Points, func(p, q Bifurcation) int { return cmp.Compare(p.Value, q.Value) })
	for side, end := range b.Ends {
		if end == orbit.Lost {
			s.Warn(fmt.Sprintf("lost: A branch of order %d could not be followed past %s = %.9g, because %s.",
				branch.Order, result.Param, b.Nodes[side*(len(b.Nodes)-1)].Value, b.Because[side]))
		}
	}
	result.Branches = append(result.Branches, branch)
}

func describe(s *lab.Setting, node *orbit.Node, m measures) BranchNode {
	extremes, spectrum := m.extremes, m.spectrum
	described := BranchNode{Value: node.Value, Period: node.Period, Least: extremes.Least, Greatest: extremes.Greatest}
	if h := node.Hopf; h != nil {
		described.Period, described.Multipliers, described.Neutral = h.Period(), lab.Complexes(h.Multipliers()), true
		described.Before, described.After = [][]float64{h.State}, [][]float64{h.State}
		return described
	}
	cycle.WarnOf(s, spectrum)
	described.Multipliers, described.Bounds = lab.Complexes(spectrum.Values), cycle.BoundsOf(spectrum)
	described.Stable, described.Neutral = node.Kind == "" && node.Stable(), node.Stability() == orbit.Neutral
	for _, ret := range node.Returns {
		firing := ret.Firing(node.Section)
		described.Before, described.After = append(described.Before, firing.Before), append(described.After, firing.After)
	}
	return described
}

// twin reports whether two points are one, which each of two branches that cross has reported.
func (p Bifurcation) twin(q Bifurcation) bool {
	same := func(x, y float64) bool { return lab.Near(x, y, 1e-3) || lab.Near(1+x, 1+y, 1e-6) }
	return p.Type == q.Type && p.Order == q.Order && lab.Near(p.Value, q.Value, 1e-7) && lab.Near(p.Period, q.Period, 1e-4) &&
		slices.ContainsFunc(q.Before, func(state []float64) bool { return slices.EqualFunc(state, p.Before[0], same) })
}

func pathOf(s *lab.Setting, l *loop.Loop) *course.Path {
	// A loop is drawn with this share of a whole run's samples.
	const share = 0.25
	at := *s
	at.Params = l.Params
	sampler := course.NewSampler(&at, 0, l.Saddles[0], l.Duration()/share)
	l.Follow(sampler.Flow, sampler.Instant)
	path := &sampler.Path
	if l.Backward {
		slices.Reverse(path.T)
		end := path.T[0]
		for i, t := range path.T {
			path.T[i] = end - t
		}
		for _, values := range path.Values {
			slices.Reverse(values)
		}
		path.Jumps = path.Jumps[:0]
	}
	return path
}
