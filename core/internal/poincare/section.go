package poincare

import (
	"fmt"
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
// in for one, a maximum that the solver can locate. It is the one place that tells the two apart:
// a follower, and so a map, only asks it.
//
// runFor begins each trajectory, and supplies the run in which returns are firings of the impulse
// Problem.Section. look must then see each pause that is not trusted. The other methods change nothing.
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
	// slaved is set if the watched variable was too fast for its maxima at the last pause.
	slaved bool
}

// runFor returns the run that follows a problem. It takes over the observer of the one before.
func (s *section) runFor(problem Problem, before *hybrid.Run) *hybrid.Run {
	run := s.own
	s.watched, s.time, s.steps = -1, math.NaN(), 0
	if run.Model.LastReturning() < 0 {
		s.watched = firstWatched(run.Structure)
	}
	if maxima := problem.Maxima; maxima != nil && maxima.Variable != s.watched {
		s.watched, run = maxima.Variable, s.others[maxima]
		if run == nil {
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

// look notes whether the watched variable has relaxed so much faster than the steps since the last
// pause that its maxima are lost in the solver's error.
func (s *section) look(r *hybrid.Run, p *hybrid.Point, params []float64) {
	s.slaved = false
	if s.watched < 0 {
		return
	}
	step := (p.T - s.time) / float64(max(r.Steps-s.steps, 1))
	s.time, s.steps = p.T, r.Steps
	// Only the implicit method, whose steps cost more, takes such long ones.
	if r.Work == r.Steps {
		return
	}
	if s.relaxation == nil {
		var g expr.Graph
		adopt, slopes := g.Rewrite(nil), make([]*expr.Node, len(r.Model.Variables))
		for i, v := range r.Model.Variables {
			slopes[i] = g.Const(0)
			if v.Rate != nil {
				slopes[i] = g.Partial(g.Leaf(expr.Var, i))(adopt(v.Rate))
			}
		}
		s.relaxation = kernel.NewFunction(slopes)
	}
	s.slaved = -s.relaxation.At(p.T, p.State(), params)[s.watched]*step > slavedReach
}

// trusted reports whether a firing after a jump is a return without more ado. A maximum may be noise.
func (s *section) trusted() bool { return s.watched < 0 }

// repassed reports whether a trajectory that goes on under the next problem must pass its latest
// return again. An impulse would otherwise not be seen to have fired.
func (s *section) repassed(next Problem) bool { return s.watched < 0 && next.Maxima == nil }

// firesAtRest reports whether seasons can make returns of a motion that they do not stir.
func (s *section) firesAtRest() bool { return s.watched >= 0 }

// waitForMaxima is shorter than the wait for an impulse: a motion that has none may well drift for ever.
const waitForMaxima = 300_000

// longestWait returns the steps that a return is worth, of those allowed, once all clocks are steady.
func (s *section) longestWait(allowed int) int {
	if s.watched >= 0 {
		return min(allowed, waitForMaxima)
	}
	return allowed
}

// blurred ends a run whose returns cannot be located, given whether the solver has found as much at
// this pause. Like exhausted, it gives nil while the section serves.
func (s *section) blurred(bySolver bool) *hybrid.Outcome {
	if s.watched < 0 || !bySolver && !s.slaved {
		return nil
	}
	return s.lose(hybrid.Undefined, "is so fast that its maxima cannot be located")
}

// exhausted ends a long wait in which other variables have gone to and fro. A variable that has had
// maxima, and is on its way somewhere, may be slow to have the next.
func (s *section) exhausted(circling, exploring uint64, returns int) *hybrid.Outcome {
	if s.watched < 0 || circling&^(1<<s.watched) == 0 || returns > 0 && exploring>>s.watched&1 == 1 {
		return nil
	}
	return s.lose(hybrid.Limit, "has no more maxima")
}

func (s *section) lose(status hybrid.Status, reason string) *hybrid.Outcome {
	name := s.own.Model.Variables[s.watched].Name
	return &hybrid.Outcome{Status: status, Message: name + " " + reason + ", and they are the returns."}
}

// silently says in a sentence what the motion does while no return comes.
func (s *section) silently(system *hybrid.System, impulse int, firedBefore bool, fate string) string {
	if s.watched >= 0 {
		return "The motion " + fate + "."
	}
	return fmt.Sprintf("%s: the motion %s.", Silence(system, impulse, firedBefore), fate)
}

// Silence says in words that an impulse does not fire, such as "x never reaches h".
func Silence(s *hybrid.System, impulse int, firedBefore bool) string {
	declared, when := s.Impulses[impulse], "never"
	if firedBefore {
		when = "no longer"
	}
	if t := declared.Threshold; t != nil && declared.Condition == nil {
		verb := [...]string{"falls to", "reaches", "reaches"}[t.Direction+1]
		return fmt.Sprintf("%s %s %s %s", t.LeftText, when, verb, t.RightText)
	}
	return fmt.Sprintf("“%s” %s fires", declared.Text, when)
}
