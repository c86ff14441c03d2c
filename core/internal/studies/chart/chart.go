// Package chart maps the long-run behaviour over two parameters.
package chart

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"saltus/core/internal/equilibrium"
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/fate"
	"saltus/core/internal/lab/grid"
	"saltus/core/internal/lab/refine"
	"saltus/core/internal/measure"
	"saltus/core/internal/model"
	"saltus/core/internal/option"
	"saltus/core/internal/poincare"
	"saltus/core/internal/sweep"
)

// Name is the verb.
const Name = "chart"

// Sides declares the options of the two axes.
func Sides() []lab.Side { return []lab.Side{grid.First(grid.UsualPoints), grid.Second()} }

// Returns declares how far each cell is followed.
func Returns() fate.Returns {
	return fate.Dropping(fate.CellTransient).Keeping(fate.LeastMeasured, "How many returns to measure over, unless they form a cycle.").InLinks()
}

// Study declares it.
func Study() lab.Study {
	return lab.Study{
		Name: Name, Method: lab.MethodOf(solve, report), Takes: model.Map | model.Delayed | model.Lagged,
		Help:    "Chart what the motion settles on over two parameters.",
		Options: slices.Concat(Sides()[0].Options(), Sides()[1].Options(), Returns().Options(), []option.Any{refine.EveryCell, fate.Measure}, measure.SurveyOptions()),
		Sides:   Sides(), Long: true,
	}
}

// chart is one being solved.
type chart struct {
	*Result
	setting       *lab.Setting
	first, second grid.Axis
	plan          sweep.Plan
	survey        *refine.Survey
	warnings      [][]string
	// kinds numbers from 1 the kinds of cell that have been met.
	kinds map[kind]int
	// flow is made when first needed.
	flow *equilibrium.Field
}

// kind is what two cells must share to agree.
type kind struct {
	status, regime, motion, extinct string
	order, section                  int
	silent, rests                   bool
	// zeros has a bit for each variable that rests at 0.
	zeros uint64
}

func solve(ctx context.Context, s *lab.Setting) (_ *Result, err error) {
	c := &chart{Result: &Result{Names: fate.MeasuredNames(s)}, setting: s, kinds: map[kind]int{}}
	if c.first, c.second, err = grid.Parameters(s, Sides()); err != nil {
		return nil, err
	}
	if c.Grid, err = grid.Of(s, Sides(), &c.first, &c.second); err != nil {
		return nil, err
	}
	if c.plan, err = Returns().Plan(s, grid.Size(c.Grid)); err != nil {
		return nil, err
	}
	if err := lab.Within(fate.MeasuredNumbers(s, c.plan.Count, c.Names), lab.MaxKept, "kept numbers", "Lower points."); err != nil {
		return nil, err
	}
	c.Cells, c.warnings = make([]Cell, c.plan.Count), make([][]string, c.plan.Count)
	c.survey = refine.New(s, &c.Grid)
	// What is measured differs from cell to cell, and is never inferred.
	c.survey.Every = c.survey.Every || len(fate.Measure.In(s.Options))+len(measure.Listed.In(s.Options)) > 0
	c.survey.Smooth, c.survey.Infer = c.smooth, c.infer
	c.survey.Solve = func(nodes []int, step func()) error { return c.follow(ctx, nodes, step) }
	c.recall()
	if err := c.survey.Fill(); err != nil {
		return nil, err
	}
	fate.WarnOnce(s, c.warnings, func(i int) string {
		x, y := grid.At(c.Grid, i)
		return fmt.Sprintf("%s = %.6g, %s = %.6g", c.first.Name, x, c.second.Name, y)
	})
	if s.Request.Share.Outline != nil {
		c.Grid, c.Cells = refine.OnlyInferred(c.Grid, c.Cells)
	}
	return c.Result, nil
}

func (c *chart) paramsOf(node int) []float64 {
	x, y := grid.At(c.Grid, node)
	return c.second.With(c.first.With(c.setting.Params, x), y)
}

// recall takes in the cells that other workers have solved.
func (c *chart) recall() {
	for _, known := range c.setting.Request.Share.Known {
		part := known.(*Result)
		c.survey.Recall(part.Grid, func(node, cell int) {
			c.Cells[node] = part.Cells[cell]
			c.classify(node)
		})
	}
}

// follow computes some cells.
func (c *chart) follow(ctx context.Context, nodes []int, step func()) error {
	s, plan, returns := c.setting, c.plan, c.plan.Keep
	listed, err := measure.NewSurvey(s, len(nodes), func(i int) []float64 { return c.paramsOf(nodes[i]) })
	if err != nil {
		return err
	}
	plan.Count, plan.Keep = len(nodes), 0
	plan.Case = func(i int) (poincare.Problem, []float64) {
		params := c.paramsOf(nodes[i])
		return s.Problem(params), s.StartAt(params)
	}
	plan.Done = func(i int, r *sweep.Result) {
		cell := &c.Cells[nodes[i]]
		cell.Lyapunov, cell.Statistics = fate.Measured(ctx, s, r, returns)
		listed.Settled(ctx, i, r, returns, cell.Lyapunov, cell.Statistics)
		cell.Behaviour, cell.Rest, c.warnings[nodes[i]] = fate.BehaviourOf(s, r), fate.RestOf(r), fate.WarningsOf(s, r.Trail)
		step()
	}
	if err := sweep.Run(ctx, s.Dynamics, plan); err != nil {
		return err
	}
	for _, node := range nodes {
		c.classify(node)
	}
	return listed.Finish(ctx, func(i int, values []measure.Value) { c.Cells[nodes[i]].Measures = values })
}

// classify tells the survey the kind of a solved cell.
func (c *chart) classify(node int) {
	cell := &c.Cells[node]
	k := kind{
		status: cell.Status, regime: cell.Regime, motion: cell.Motion, extinct: strings.Join(cell.Extinct, " "),
		order: cell.Order, section: cell.Section, silent: cell.Silent, rests: cell.Rest != nil,
	}
	for i, value := range cell.Rest {
		if value == 0 {
			k.zeros |= 1 << i
		}
	}
	if c.kinds[k] == 0 {
		c.kinds[k] = len(c.kinds) + 1
	}
	c.survey.Kinds[node] = c.kinds[k]
}
