package branch

import (
	"slices"

	"saltus/core/internal/chores"
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/cycle"
	"saltus/core/internal/orbit"
	"saltus/core/internal/poincare"
)

// scribe has the nodes of each branch measured while the next are followed, and enters the branches in
// the result in the order in which they were found.
type scribe struct {
	setting *lab.Setting
	result  *Result
	chores  *chores.Queue
	pending []pending
	// maps has those that no chore is using.
	maps chan *poincare.Map
}

func newScribe(s *lab.Setting, result *Result, queue *chores.Queue) *scribe {
	return &scribe{setting: s, result: result, chores: queue, maps: make(chan *poincare.Map, queue.Workers())}
}

func (s *scribe) freeMap() *poincare.Map {
	select {
	case m := <-s.maps:
		return m
	default:
		return s.setting.Dynamics.NewMap()
	}
}

// pending is a branch whose measures are set once its chores are done.
type pending struct {
	branch   *orbit.Branch
	measures []measures
	chores   []*chores.Chore
}

// measures are what it takes to follow a node's cycle again.
type measures struct {
	extremes *orbit.Extremes
	spectrum orbit.Spectrum
}

func measure(node *orbit.Node) measures {
	m := measures{extremes: node.Extremes()}
	if node.Hopf == nil {
		m.spectrum = node.Spectrum(cycle.BriefEffort)
	}
	return m
}

func (s *scribe) add(b *orbit.Branch) {
	p, likeness := pending{branch: b, measures: make([]measures, len(b.Nodes))}, b.Nodes[0].Map().Likeness()
	for i, node := range b.Nodes {
		if node.Loop != nil {
			// A loop shares its flow with the branches still to come.
			p.measures[i] = measure(node)
			continue
		}
		p.chores = append(p.chores, s.chores.Add(func() {
			m := s.freeMap()
			m.TakeOn(likeness)
			p.measures[i] = measure(node.On(m))
			s.maps <- m
		}))
	}
	s.pending = append(s.pending, p)
	s.enter(s.chores.Workers() == 1)
}

// enter adds the pending branches to the result: all of them, or those that need no waiting.
func (s *scribe) enter(all bool) {
	for len(s.pending) > 0 {
		p := s.pending[0]
		if !all && slices.ContainsFunc(p.chores, func(c *chores.Chore) bool { return !c.Done() }) {
			return
		}
		s.chores.Finish(p.chores)
		s.pending = s.pending[1:]
		addBranch(s.setting, s.result, p.branch, p.measures)
		s.setting.Show(func() lab.Result { return s.result })
	}
}
