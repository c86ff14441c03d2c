package ensemble

import (
	"slices"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/model"
)

const (
	// Only the first paths are tracked through time: at most mostTracked, with mostTrackedNumbers in all.
	mostTracked, mostTrackedNumbers = 1000, 6_000_000
	// mostNumbers bounds the records of all paths.
	mostNumbers = 25_000_000
	// The first trialPaths show whether all would take more than mostSteps.
	trialPaths, mostSteps = 8, 5_000_000_000
	// A path may take its share of mostSteps, or leastAllowance if that is more.
	leastAllowance = 10_000_000
)

// plan is what a request asks of each path.
type plan struct {
	*lab.Setting
	names        []string
	paths        int
	start, until float64
	allowance    int
	// flows says that some variable changes between impulses.
	flows bool

	// The first tracked paths are sampled at the times, and at the marks for their growth.
	tracked int
	times   []moment
	marks   [2]float64
	// The first guarded paths are watched for the levels.
	guarded int
	levels  []level
}

func planOf(s *lab.Setting) (p *plan, err error) {
	// The earlier generations that a map recalls are no news.
	s.Variables = s.Variables[:s.Model.Declared()]
	p = &plan{Setting: s, names: s.Names(), paths: Paths.In(s.Options)}
	if p.start, p.until, err = course.Span(s); err != nil {
		return nil, err
	}
	if p.levels, err = levelsOf(s); err != nil {
		return nil, err
	}
	p.flows = slices.ContainsFunc(s.Model.Variables, func(v model.Variable) bool { return v.Rate != nil })
	p.allowance = min(max(mostSteps/p.paths, leastAllowance), hybrid.MaxSteps)
	p.chooseTimes()
	p.tracked = min(p.paths, mostTracked, max(mostTrackedNumbers/(len(p.times)*len(p.names)), 1))
	// Watching a flow slows it down, which is not done to all paths unasked.
	if p.guarded = p.tracked; !p.flows || slices.ContainsFunc(p.levels, func(l level) bool { return l.set }) {
		p.guarded = p.paths
	}
	return p, lab.Within(float64(p.paths)*float64(p.width()), mostNumbers, "kept numbers", "Lower paths.")
}
