package curves

import (
	"context"
	"fmt"

	"saltus/core/internal/cyclelocus"
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/grid"
	"saltus/core/internal/lab/rest"
	"saltus/core/internal/model"
	"saltus/core/internal/orbit"
	"saltus/core/internal/poincare"
	"saltus/core/internal/steady"
)

// addCycles follows the bifurcations of cycles.
func addCycles(ctx context.Context, p *picture) error {
	s := p.setting
	if s.Model.Kinds()&model.Delayed != 0 {
		return nil
	}
	err := cyclelocus.Follow(ctx, s.Dynamics, cyclelocus.Box{
		Params: [2]int{p.first.Index, p.second.Index}, Low: [2]float64{p.first.From, p.second.From}, High: [2]float64{p.first.To, p.second.To},
		MaxOrder: MaxOrder.In(s.Options), Workers: lab.Workers.In(s.Options),
		Case: func(at [2]float64) (poincare.Problem, []float64) {
			return s.ExactProblem(p.params(at)), s.StartAt(p.params(at))
		},
		Rests: func(at [2]float64, free int) steady.Survey {
			along := [...]grid.Axis{p.first, p.second}[free]
			return rest.SurveyOf(s, p.params(at), along.Index, along.From, along.To)
		},
		Progress: func(share float64) { p.progress(equilibriaShare + (1-equilibriaShare)*share) },
		Found:    p.addCycleCurve,
	})
	if err != nil && ctx.Err() == nil {
		s.Warn("cycles: No cycles were sought. " + err.Error())
	}
	return ctx.Err()
}

func (p *picture) addCycleCurve(c *cyclelocus.Curve) {
	for side, end := range c.Ends {
		if end.Name == cyclelocus.Lost {
			p.warnLost(fmt.Sprintf("%s curve of order %d", c.Kind, c.Order), c.Line[side*(len(c.Line)-1)], end.Because)
		}
	}
	if len(c.Line) < 2 {
		return
	}
	var points []Point
	for _, point := range c.Points {
		points = append(points, Point{
			Type: point.Type, Order: c.Order, Value: point.At[0], Value2: point.At[1], State: point.State,
			Sentence: fmt.Sprintf("At %s %s.", p.place(point.At), cycleEvent(point, c.Order)),
		})
	}
	p.add(Curve{
		Type: string(c.Kind), Order: c.Order, Absent: p.setting.NamesOf(c.Absent), Line: c.Line, Ends: [2]string{c.Ends[0].Name, c.Ends[1].Name},
		Stretches: stretchesOf(len(c.Line), func(i int) Stretch { return Stretch{Visible: c.Visible[i]} }),
	}, points...)
}

// cycleEvent says what happens at a point.
func cycleEvent(point cyclelocus.Point, order int) string {
	cycle := fmt.Sprintf("a cycle of order %d", order)
	switch point.Type {
	case cyclelocus.Cusp:
		return fmt.Sprintf("two folds meet in a cusp. Between them, three cycles of order %d coexist", order)
	case cyclelocus.Resonance11:
		return cycle + " has the multiplier 1 twice. A torus curve ends here"
	case cyclelocus.Resonance12:
		return cycle + " has the multiplier −1 twice. A torus curve ends on a flip curve here"
	}
	verbs := map[orbit.Kind]string{
		orbit.Grazing: "touches a threshold", orbit.Transcritical: "meets another branch", orbit.Fold: "folds",
		orbit.Flip: "doubles", orbit.Torus: "sheds a torus",
	}
	if point.Kinds[0] == point.Kinds[1] {
		return fmt.Sprintf("%s %s in two ways at once", cycle, verbs[point.Kinds[0]])
	}
	return fmt.Sprintf("%s %s and %s at once", cycle, verbs[point.Kinds[0]], verbs[point.Kinds[1]])
}
