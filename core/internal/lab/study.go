package lab

import (
	"context"
	"slices"

	"saltus/core/internal/model"
	"saltus/core/internal/option"
)

// Study declares one question that can be asked of a model. A package returns its declaration from
// a function, so that a program which uses only its result's type links none of its mathematics.
type Study struct {
	// Name is the verb, and Help says in a sentence what it does.
	Name, Help string
	// Options are its own. Those of a model come with Model; see AllOptions.
	Options []option.Any
	Model   ModelUse
	Method  Method
	// Takes lists the kinds of model that it is built for. Any other is refused, and the page does not
	// offer the study. WhyNot may add a sentence to the refusal, given the kinds that are not taken.
	Takes  model.Kinds
	WhyNot func(model.Kinds) string

	// Long says that it takes seconds, and should let other studies go first.
	Long bool
	// Batched says that most of its work is in batches, which the page then divides among its workers.
	Batched bool
	// Sides make it a survey: one trajectory for each node of a grid with these one or two axes.
	// It can then be solved in parts, each for some of the values.
	Sides []Side
	// Brief, if set, returns a result without what no view draws.
	Brief func(Result) Result

	// Prints says that its report is a text and no table.
	Prints bool
	// FromODE, if set, chooses what is solved for an .ode file in place of its Aligned text.
	FromODE func(r *Request, file *Imported)
}

// ModelUse says how a study takes its model.
type ModelUse int

// A model that is Solved is loaded into the Setting, with the options of a model. One that is Named
// may be left out, and is only checked to exist.
const (
	Solved ModelUse = iota
	Named
	NoModel
)

// Side is one axis of a survey, by the options that say what varies, over which range, and at how
// many values or at which.
type Side struct {
	Param    option.Of[string]
	From, To option.Of[float64]
	Points   option.Of[int]
	Values   option.Of[[]float64]
	// Starts says that Param names a variable whose start value varies, and no parameter.
	Starts bool
}

// Options lists those of the side.
func (s Side) Options() []option.Any { return []option.Any{s.Param, s.From, s.To, s.Points, s.Values} }

// AllOptions lists all that the study takes: those of a model, its own, and Workers.
func (s Study) AllOptions() []option.Any {
	switch s.Model {
	case Solved:
		return slices.Concat(ModelOptions(), s.Options, []option.Any{Workers})
	case Named:
		return slices.Concat(s.Options, []option.Any{Workers})
	default:
		return s.Options
	}
}

// Method is how a study is solved and tabulated, with the type of its result hidden.
type Method struct {
	solve func(context.Context, *Setting) (Result, error)
	// Blank returns an empty result.
	Blank func() Result
	// Report is nil for a study that the command does not offer.
	Report func(Result, Request) Report
}

// MethodOf joins a study's two functions.
//
// solve must return soon after its context ends, and hold no lock while it looks at that: in the page it
// may be put to sleep there. Its result must depend on the setting alone. It reports bad input with
// BadInput and doubts with Setting.Warn, and leaves the result's Header to the catalog. The result is
// a struct of exported fields that embeds Header.
//
// report may be nil.
func MethodOf[T any, R interface {
	*T
	Result
}](solve func(context.Context, *Setting) (R, error), report func(R, Request) Report) Method {
	m := Method{
		solve: func(ctx context.Context, s *Setting) (Result, error) { return solve(ctx, s) },
		Blank: func() Result { return R(new(T)) },
	}
	if report != nil {
		m.Report = func(result Result, r Request) Report { return report(result.(R), r) }
	}
	return m
}
