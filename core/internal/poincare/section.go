package poincare

import (
	"math"

	"saltus/core/internal/expr"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/kernel"
	"saltus/core/internal/model"
)

// Maxima is a section that stands in where none of a model's impulses goes on: the maxima of one
// variable. It is the last impulse of its systems.
type Maxima struct {
	Variable      int
	plain, linear func() *hybrid.System
}

func newMaxima(m *model.Model, variable int) *Maxima {
	maxima := &hybrid.Maxima{Variable: variable}
	return &Maxima{variable, lazily(m, hybrid.Options{Maxima: maxima}), lazily(m, hybrid.Options{Maxima: maxima, Tangents: true})}
}

// firstWatched is the variable whose maxima are tried first.
func firstWatched(s hybrid.Structure) int {
	if len(s.Essential) == 0 {
		return 0
	}
	return s.Essential[0]
}

// section decides what counts as a return: a firing of the problem's impulse or, where maxima stand
// in for one, a maximum that the solver can locate. It supplies the run that has that section.
type section struct {
	// own is the run for a problem that names no maxima, and others holds those for the rest.
	own    *hybrid.Run
	others map[*Maxima]*hybrid.Run
	// watched is the variable whose maxima are the returns, or -1.
	watched int
	// relaxation gives each variable's slope by itself.
	relaxation *kernel.Function
	// time and steps are those of the last pause.
	time  float64
	steps int
}

// runFor returns the run that follows a problem. It takes over the observer of the one before.
func (s *section) runFor(problem Problem, before *hybrid.Run) *hybrid.Run {
	run := s.own
	if s.watched, s.time, s.steps = -1, math.NaN(), 0; len(run.Model.Impulses) == 0 {
		s.watched = firstWatched(run.Structure)
	}
	if maxima := problem.Maxima; maxima != nil && maxima.Variable != s.watched {
		if s.watched, run = maxima.Variable, s.others[maxima]; run == nil {
			system := maxima.plain
			if s.own.HasTangents() {
				system = maxima.linear
			}
			run = system().NewSolver().Runs[0]
			s.others[maxima] = run
		}
	}
	run.OnStep = before.OnStep
	return run
}

// slavedReach is the number of relaxation times in a step beyond which a rate is mostly error.
const slavedReach = 3000

// blurred is asked at each pause. It reports whether the watched variable has relaxed so much faster
// than the steps since the last that its maxima are lost in the solver's error.
func (s *section) blurred(r *hybrid.Run, p *hybrid.Point, params []float64) bool {
	if s.watched < 0 {
		return false
	}
	step := (p.T - s.time) / float64(max(r.Steps-s.steps, 1))
	s.time, s.steps = p.T, r.Steps
	// Only the implicit method, whose steps cost more, takes such long ones.
	if r.Work == r.Steps {
		return false
	}
	if s.relaxation == nil {
		var g expr.Graph
		adopt, slopes := g.Rewrite(nil), make([]*expr.Node, len(r.Model.Variables))
		for i, v := range r.Model.Variables {
			if slopes[i] = g.Const(0); v.Rate != nil {
				slopes[i] = g.Partial(g.Leaf(expr.Var, i))(adopt(v.Rate))
			}
		}
		s.relaxation = kernel.NewFunction(slopes)
	}
	return -s.relaxation.At(p.T, p.State(), params)[s.watched]*step > slavedReach
}

// Watched returns the variable whose maxima are the returns, or -1 if an impulse makes them.
func (f *Follower) Watched() int { return f.section.watched }

// loseMaxima ends the run because the maxima of another variable would serve better.
func (f *Follower) loseMaxima(status hybrid.Status, reason string) News {
	f.Lost = true
	return f.giveUp(status, f.Run.Model.Variables[f.Watched()].Name+" "+reason+", and they are the returns.")
}

func (f *Follower) loseBlurredMaxima() News {
	return f.loseMaxima(hybrid.Undefined, "is so fast that its maxima cannot be located")
}
