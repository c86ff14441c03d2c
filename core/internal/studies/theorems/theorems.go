// Package theorems evaluates the theorems of a built-in model's paper.
package theorems

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"sync"

	"saltus/core/internal/lab"
	"saltus/core/internal/paper"
	"saltus/core/internal/studies/returnmap"
)

// Name is the verb.
const Name = "theorems"

// Study declares it.
func Study() lab.Study {
	return lab.Study{
		Name: Name, Method: lab.MethodOf(solve, report),
		Help: "Evaluate the theorems of a built-in model's paper, with closed forms beside computed values.",
		Long: true,
	}
}

const closedFormPoints = 400

type theory struct {
	*paper.Theory
	sheet    *paper.Sheet
	readings []string
}

var theories sync.Map

func theoryOf(model string) (*theory, error) {
	once, _ := theories.LoadOrStore(model, sync.OnceValues(func() (*theory, error) {
		content, err := paper.TheoryOf(model)
		if err != nil || len(content.Theorems) == 0 {
			return nil, err
		}
		readings, formulas := content.Formulas()
		sheet, err := paper.NewSheet(model, content.Definitions, readings, formulas)
		return &theory{content, sheet, readings}, err
	}))
	return once.(func() (*theory, error))()
}

// Readings names what the theory of a model reads from the engine, if it has one.
func Readings(model string) ([]string, error) {
	t, err := theoryOf(model)
	if t == nil {
		return nil, err
	}
	return t.readings, err
}

// EngineFor lets a paper's probes ask for any study.
func EngineFor(ctx context.Context, s *lab.Setting) paper.Engine {
	return func(request []byte) ([]byte, error) {
		var r lab.Request
		if err := r.UnmarshalJSON(request); err != nil {
			return nil, errors.New(err.Error()) // It is the probe's fault, and not the user's.
		}
		result, err := s.Catalog.Solve(ctx, r.With(lab.Workers.Is(lab.Workers.In(s.Options))))
		if err != nil {
			return nil, err
		}
		return json.Marshal(result)
	}
}

func solve(ctx context.Context, s *lab.Setting) (*Result, error) {
	result := &Result{Theorems: []Theorem{}, Marks: []Mark{}, Curves: []ClosedForm{}}
	asked := paper.Setting{Model: s.Request.Model, Set: lab.Set.In(s.Options), Init: lab.Init.In(s.Options)}
	t, err := theoryOf(asked.Model)
	if t == nil || err != nil {
		return result, err
	}
	readings := t.sheet.Parameters(asked.Set, t.readings)
	for _, probe := range t.Probes {
		err := probe.Run(EngineFor(ctx, s), t.sheet, asked, readings)
		// Where the engine refuses these values, its own values stay undefined.
		if _, refused := errors.AsType[*lab.InputError](err); err != nil && !refused {
			return nil, err
		}
	}
	values := t.sheet.At(readings, 0)
	for _, theorem := range t.Theorems {
		result.Theorems = append(result.Theorems, t.judge(theorem, values))
	}
	for _, mark := range t.Marks {
		if at := values.Of(mark.At); values.Met(mark.When) && !lab.NotFinite(at) {
			result.Marks = append(result.Marks, Mark{mark.Param, at, mark.Label, mark.Text})
		}
	}
	for _, curve := range t.Curves {
		if graph, defined := t.graph(curve, readings, values.Of(curve.From), values.Of(curve.To)); defined {
			result.Curves = append(result.Curves, ClosedForm{returnmap.Name, curve.Label, graph})
		}
	}
	return result, ctx.Err()
}

// graph samples a closed form, and reports whether it is defined anywhere.
func (t *theory) graph(curve paper.Curve, readings paper.Readings, from, to float64) (graph returnmap.Curve, defined bool) {
	for i := 0; i <= closedFormPoints && !lab.NotFinite(to-from); i++ {
		x, y := from+(to-from)*float64(i)/closedFormPoints, math.NaN()
		if values := t.sheet.At(readings, x); values.True(curve.When) {
			y = values.Of(curve.Formula)
		}
		graph.X, graph.Y, defined = append(graph.X, x), append(graph.Y, y), defined || !lab.NotFinite(y)
	}
	return graph, defined
}
