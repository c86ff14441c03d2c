package lab

import (
	"slices"
	"strings"
	"sync"

	"saltus/core/internal/chance"
	"saltus/core/internal/expr"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/kernel"
	"saltus/core/internal/lang/errcode"
	"saltus/core/internal/model"
	"saltus/core/internal/option"
	"saltus/core/internal/poincare"
	"saltus/models"
)

// Setting is a request with its model loaded and its options checked.
type Setting struct {
	// Header becomes that of the result.
	Header
	Catalog *Catalog
	Request Request
	// Options are those of the request that the study declares.
	Options option.Values
	// Source is in the model language. ODE is set if it comes from an .ode file.
	Source string
	ODE    *Imported

	// The rest is set only for a study whose model is Solved.
	Model         *model.Model
	Dynamics      *poincare.Dynamics
	Params, Start []float64
	Rtol          float64
	Seed          int
	// Section is -1 for a model without impulses.
	Section int
	// OwnStarts computes the model's start values, of which init overrides some.
	OwnStarts *kernel.Function
	init      map[int]float64

	// budget is nil unless a study is under way.
	budget *budget
	stages *stages
}

func (s *Setting) load() (err error) {
	if s.Source, err = sourceOf(s.Request); err != nil {
		return err
	}
	if s.Dynamics, err = s.Catalog.dynamicsOf(s.Source); err != nil {
		if s.Catalog.Partial {
			// It may be an .ode file, or get better advice.
			return ErrBeyond
		}
		return err
	}
	s.Model = s.Dynamics.Model
	s.Warn(s.Model.Warnings...)
	for _, v := range s.Model.Variables {
		s.Variables = append(s.Variables, v.Name)
	}
	s.Seed = Seed.In(s.Options)
	s.OwnStarts = s.newStarts(new(int))

	set, err := ByName(Set.In(s.Options), s.ParameterNames(), "parameter")
	if err != nil {
		return err
	}
	for _, p := range s.Model.Parameters {
		s.Params = append(s.Params, p.Value)
	}
	s.Params = Override(s.Params, set)
	if s.init, err = ByName(Init.In(s.Options), s.Variables, "variable"); err != nil {
		return err
	}
	s.Start = s.StartAt(s.Params)
	if i := slices.IndexFunc(s.Start, NotFinite); i >= 0 {
		return badModel(errcode.NotFiniteNumber, "The start value of %s is undefined for these parameters.", s.Variables[i])
	}

	s.Rtol, s.Section = Rtol.In(s.Options), Section.Or(s.Options, s.Model.Section)
	if len(s.Model.Impulses) == 0 && s.Section != -1 {
		return BadInput("The model has no impulse to choose as the section.")
	}
	if err := option.Between(Section.Name, s.Section, min(0, s.Model.Section), len(s.Model.Impulses)-1); err != nil {
		return BadInput("%v", err)
	}
	if s.Section >= 0 && s.Model.Impulses[s.Section].Stops {
		return BadInput("“%s” stops the run and never returns, so it cannot be the section.", s.Model.Impulses[s.Section].Text)
	}
	return nil
}

func sourceOf(r Request) (string, error) {
	switch {
	case r.Model != "" && r.Source != "":
		return "", BadInput("Give either a model's name or its source, not both.")
	case r.Source != "":
		return r.Source, nil
	case r.Model == "":
		return "", badModel(errcode.NoEquation, "The model is missing or empty.")
	}
	source, ok := models.Source(r.Model)
	if !ok {
		return "", BadInput("There is no built-in model %q. Choose from %s.", r.Model, strings.Join(models.Names(), ", "))
	}
	return source, nil
}

// StartAt returns the start values for other parameters than the request's.
func (s *Setting) StartAt(params []float64) []float64 {
	return s.Recalling(Override(s.OwnStarts.At(0, nil, params), s.init))
}

// SetsStart reports whether the request gives a variable's start value, in place of the model's formula.
func (s *Setting) SetsStart(variable int) bool {
	_, set := s.init[variable]
	return set
}

// Recalling gives a map's earlier generations the start values in state, and returns that. It spares those that
// have a history, that the request sets, or that are listed.
func (s *Setting) Recalling(state []float64, spared ...int) []float64 {
	for i := s.Model.Declared(); i < len(state); i++ {
		recalled := s.Model.Variables[i].Recalls.Variable
		if _, set := s.init[i]; !set && !slices.Contains(spared, i) && s.Model.Variables[recalled].History == nil {
			state[i] = state[recalled]
		}
	}
	return state
}

// PathStarts returns a function that gives the start values of each random path, for the given
// parameters. Those of path 0 are StartAt's. Each goroutine needs its own.
func (s *Setting) PathStarts() func(params []float64, path int) []float64 {
	present := new(int)
	starts := s.newStarts(present)
	return func(params []float64, path int) []float64 {
		*present = path
		return s.Recalling(Override(starts.At(0, nil, params), s.init))
	}
}

// StartTime is the option of the studies that follow one stretch of time.
var StartTime = option.Of[float64]{
	Name: "start", Link: "start", Placeholder: "T0", Min: -MaxTime, Max: MaxTime,
	Help: "The time at which it begins. A timed impulse that is due then fires, with the warning start unless T0 is 0.",
}

// startOf returns a variable's start value, for a run that begins at the request's time.
func (s *Setting) startOf(v model.Variable) *expr.Node {
	if !v.Continues {
		return v.Start
	}
	g, time, history := new(expr.Graph), StartTime.In(s.Options), v.History
	if v.Recalls != nil {
		time, history = time-float64(v.Recalls.Ago), s.Model.Variables[v.Recalls.Variable].History
	}
	return g.Substitute(map[*expr.Node]*expr.Node{g.Leaf(expr.Time, 0): g.Const(time)})(g.Rewrite(nil)(history))
}

// newStarts compiles the model's start values, with the draws of whichever path is then named.
func (s *Setting) newStarts(path *int) *kernel.Function {
	var starts []*expr.Node
	for _, v := range s.Model.Variables {
		starts = append(starts, s.startOf(v))
	}
	f := kernel.NewFunction(starts)
	f.Outside = func(draw *expr.Node, _ float64) float64 {
		return chance.NewStream(s.Seed, *path, chance.ForStart).Part(draw.Index).Uniform(0)
	}
	return f
}

// Problem returns what the return map needs to know, for the request's parameters or others.
func (s *Setting) Problem(params []float64) poincare.Problem {
	problem := poincare.Problem{Setting: hybrid.Setting{Params: params, Rtol: s.Rtol}, Section: s.Section}
	if s.Section < 0 {
		// Maxima stand in, as one more impulse.
		problem.Section = len(s.Model.Impulses)
	}
	if s.budget != nil {
		problem.Cancelled, problem.Spent, problem.Overlapped = s.budget.Err, &s.budget.spent, &s.budget.overlapped
	}
	return problem
}

// ExactProblem is Problem at the tighter default tolerance of the studies that solve for orbits.
func (s *Setting) ExactProblem(params []float64) poincare.Problem {
	problem := s.Problem(params)
	problem.Rtol = Rtol.Or(s.Options, ExactRtol)
	if s.Model.Generation() >= 0 {
		// A map's digits cost nothing.
		problem.Rtol = Rtol.Or(s.Options, ExactRtol/100)
	}
	return problem
}

// OwnCase is the request's own problem and start, as a plan's Case.
func (s *Setting) OwnCase(int) (poincare.Problem, []float64) { return s.Problem(s.Params), s.Start }

// Warn adds the warnings that are new.
func (s *Setting) Warn(warnings ...string) {
	for _, warning := range warnings {
		if !slices.Contains(s.Warnings, warning) {
			s.Warnings = append(s.Warnings, warning)
		}
	}
}

// Progress returns a function to call as each of total parts is done, from any goroutine.
func (s *Setting) Progress(total int) func() {
	var lock sync.Mutex
	done := 0
	return func() {
		lock.Lock()
		defer lock.Unlock()
		if done++; s.Request.Progress != nil {
			s.Request.Progress(done, total)
		}
	}
}

// Show says that a long study has a further piece. soFar returns all that it has, and is called at
// once or not at all. Calls must not overlap.
func (s *Setting) Show(soFar func() Result) {
	if s.Request.Piece != nil {
		s.Request.Piece(func() Result {
			result := soFar()
			*result.Head() = s.Header
			return result
		})
	}
}
