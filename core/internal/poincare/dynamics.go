package poincare

import (
	"sync"
	"sync/atomic"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/model"
)

// Dynamics is a model with its compiled forms, each made when first needed. It may be shared.
type Dynamics struct {
	Model *model.Model
	// Flow is the model as written. Returning has a section in any case, and Linear tangents too.
	Flow, Returning, Linear func() *hybrid.System
	// Maxima has the section of each variable that has a rate.
	Maxima []*Maxima

	undelayOnce sync.Once
	undelayed   *Dynamics
}

func lazily(m *model.Model, options hybrid.Options) func() *hybrid.System {
	return sync.OnceValue(func() *hybrid.System { return hybrid.Compile(m, options) })
}

// New returns the dynamics of m.
func New(m *model.Model) *Dynamics {
	d := &Dynamics{Model: m, Flow: lazily(m, hybrid.Options{}), Linear: lazily(m, hybrid.Options{Tangents: true}), Maxima: make([]*Maxima, len(m.Variables))}
	for i, v := range m.Variables {
		if v.Rate != nil {
			d.Maxima[i] = newMaxima(m, i)
		}
	}
	d.Returning = d.Flow
	if m.LastReturning() < 0 {
		first := d.Maxima[firstWatched(hybrid.Analyse(m))]
		d.Returning, d.Linear = first.plain, first.linear
	}
	return d
}

// Watching returns a problem with the maxima of a variable as its section.
func (d *Dynamics) Watching(problem Problem, variable int) Problem {
	problem.Section, problem.Maxima = len(d.Model.Impulses), d.Maxima[variable]
	return problem
}

// Problem is a model at one setting.
type Problem struct {
	hybrid.Setting
	// Section indexes the system's impulses.
	Section int
	// Maxima, if set, is the section. Without it, a model in which no impulse can return uses those of
	// its first variable that is no tally.
	Maxima *Maxima
	// KeepMaxima asks that they be not given up for those of a variable that merely has fewer.
	KeepMaxima bool
	// NoReturns makes no maximum count, where those of every variable have failed.
	NoReturns bool
	// TangentRtol, if set, replaces Rtol in a map that is set from this problem. A motion that is small
	// beside its variables needs a tighter one than its tangents, which rounding blurs, can meet.
	TangentRtol float64
	// Cancelled, if set, is asked now and then. Once it gives an error, all waiting for returns ends.
	Cancelled func() error
	// Spent, if set, counts the steps of all who share it.
	Spent *atomic.Int64
	// Overlapped, if given, is set once a map has failed because a jump was pending at a return.
	Overlapped *atomic.Bool
}
