package optimize

import (
	"context"
	"math"
	"slices"
	"strings"
	"sync"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/fate"
	"saltus/core/internal/lab/vary"
	"saltus/core/internal/measure"
	"saltus/core/internal/model"
	"saltus/core/internal/seek"
)

// question is a request as a problem in the unit cube, whose function is to be least.
type question struct {
	s           *lab.Setting
	varied      vary.List
	constraints []*measure.Constraint
	// measures has the objective, both sides of each constraint, and last any second measure.
	measures []*measure.Measure
	// sign and otherSign are -1 for a measure of which more is better. otherSign is 0 without a second measure.
	sign, otherSign float64
	samples         int

	// lock guards idle, and the making of cases.
	lock sync.Mutex
	idle []*measure.Evaluator
}

func questionOf(s *lab.Setting) (q *question, err error) {
	q = &question{s: s}
	for _, read := range []func() error{q.readVaried, q.readGoal, q.readConstraints, q.readAgainst} {
		if err := read(); err != nil {
			return nil, err
		}
	}
	usual := 768 * len(q.varied)
	if len(q.varied) <= 2 {
		usual = []int{401, 41 * 41}[len(q.varied)-1]
	}
	if q.random() {
		usual = (usual + 3) / 4
	}
	if len(q.varied) == 1 && Minimize.In(s.Options)+Maximize.In(s.Options) == "" {
		// The page opens on this question, which nobody has asked yet.
		usual = (usual + 4) / 5
	}
	q.samples = Samples.Or(s.Options, usual)
	e, err := q.evaluator()
	if err != nil {
		return nil, err
	}
	q.idle = append(q.idle, e)
	// Refining takes about as many again.
	return q, e.Within(2 * q.samples)
}

func (q *question) random() bool { return q.s.Model.Kinds()&model.Random != 0 }

func (q *question) readVaried() (err error) {
	if q.varied, err = vary.In(q.s); err != nil {
		return err
	}
	if len(q.varied) > MostVaried {
		return lab.BadInput("At most %d parameters and starts can be optimized at once, but vary lists %d. The study sensitivity tells which matter most.",
			MostVaried, len(q.varied))
	}
	if len(q.varied) > 0 {
		return nil
	}
	usual := lab.DefaultsOf(q.s.Model)
	if usual.Param == "" {
		return lab.BadInput("The model has no parameter to vary. Give it one, or vary a start, as in %s(0):0..1.", q.s.Variables[0])
	}
	if q.varied, err = vary.Parse(q.s, usual.Param); err == nil && usual.From != usual.To {
		q.varied[0].From, q.varied[0].To = min(usual.From, usual.To), max(usual.From, usual.To)
	}
	return err
}

func (q *question) readGoal() error {
	least, most := Minimize.In(q.s.Options), Maximize.In(q.s.Options)
	texts := []string{least + most}
	switch q.sign = 1; {
	case least != "" && most != "":
		return lab.BadInput("Give either minimize or maximize. To weigh two measures, write one formula of both, or name the second in against.")
	case most != "":
		q.sign = -1
	case least == "":
		plotted := lab.DefaultsOf(q.s.Model).Plot
		texts = []string{"mean." + plotted, "final." + plotted}
	}
	var err error
	for _, text := range texts {
		var goal *measure.Measure
		if goal, err = measure.Parse(q.s, text); err == nil {
			q.measures = append(q.measures, goal)
			break
		}
	}
	return err
}

func (q *question) readConstraints() error {
	// The command cuts a list at every comma, also at those within a constraint.
	open := ""
	for i, piece := range Subject.In(q.s.Options) {
		text := open + piece
		if open = ""; strings.Count(text, "(") > strings.Count(text, ")") && i+1 < len(Subject.In(q.s.Options)) {
			open = text + ","
			continue
		}
		if strings.TrimSpace(text) == "" {
			continue
		}
		if len(q.constraints) == MostConstraints {
			return lab.BadInput("At most %d constraints can be given.", MostConstraints)
		}
		c, err := measure.ParseConstraint(q.s, text)
		if err != nil {
			return err
		}
		q.constraints, q.measures = append(q.constraints, c), append(q.measures, c.Left, c.Right)
	}
	return nil
}

func (q *question) readAgainst() error {
	text := Against.In(q.s.Options)
	if text == "" {
		return nil
	}
	if q.otherSign = 1; Prefer.In(q.s.Options) == More {
		q.otherSign = -1
	}
	other, err := measure.Parse(q.s, text)
	q.measures = append(q.measures, other)
	return err
}

func (q *question) problem() seek.Problem {
	p := seek.Problem{Dimension: len(q.varied), Solve: q.s.SolveBatch, Stage: q.stage, Seed: q.s.Seed, Rough: q.random()}
	p.Tireless = fate.Exhaustive.In(q.s.Options)
	for _, c := range q.constraints {
		p.Equations = append(p.Equations, c.Relation == "==")
	}
	p.Evaluate = func(ctx context.Context, samples []seek.Sample) error {
		var points [][]float64
		for _, a := range samples {
			points = append(points, a.X)
		}
		outcomes, err := q.measure(ctx, q.casesAt(points...))
		for i, o := range outcomes {
			samples[i] = q.sampleOf(points[i], &o)
		}
		return err
	}
	return p
}

// stage leaves room in the progress for a trade-off.
func (q *question) stage(share float64) {
	const search = 0.9
	switch {
	case q.otherSign == 0:
		q.s.Stage(share)
	case share <= search:
		q.s.Stage(share / 2)
	default:
		q.s.Stage(1 - (1-share)/(1-search)*(1-search/2))
	}
}

func (q *question) valuesAt(x []float64) (values []float64) {
	for axis, share := range x {
		values = append(values, q.valueAt(axis, share))
	}
	return values
}

func (q *question) casesAt(points ...[]float64) (cases []vary.Case) {
	q.lock.Lock()
	defer q.lock.Unlock()
	for _, x := range points {
		cases = append(cases, q.varied.Case(q.s, q.valuesAt(x)))
	}
	return cases
}

func (q *question) evaluator() (*measure.Evaluator, error) {
	q.lock.Lock()
	defer q.lock.Unlock()
	if last := len(q.idle) - 1; last >= 0 {
		e := q.idle[last]
		q.idle = q.idle[:last]
		return e, nil
	}
	e, err := measure.New(q.s, q.measures)
	if err == nil && !q.random() {
		// Differences must not drown in the solver's error.
		e.Rtol = lab.Rtol.Or(q.s.Options, lab.ExactRtol)
	}
	return e, err
}

// measure may be called from several goroutines at once.
func (q *question) measure(ctx context.Context, cases []vary.Case) ([]measure.Outcome, error) {
	e, err := q.evaluator()
	if err != nil {
		return nil, err
	}
	outcomes, err := e.Evaluate(ctx, cases)
	q.lock.Lock()
	defer q.lock.Unlock()
	q.idle = append(q.idle, e)
	return outcomes, err
}

func (q *question) sampleOf(x []float64, o *measure.Outcome) seek.Sample {
	values := o.Values
	a := seek.Sample{X: x, F: q.sign * values[0], Effort: float64(o.Effort)}
	for i, c := range q.constraints {
		left, right := values[1+2*i], values[2+2*i]
		excess := c.Excess(left, right)
		if c.Relation == "==" {
			excess = left - right
		} else if excess == 0 && !c.Holds(left, right) {
			excess = math.SmallestNonzeroFloat64
		}
		a.G = append(a.G, excess)
	}
	if q.otherSign != 0 {
		a.Other = q.otherSign * values[len(values)-1]
	}
	return a
}

func (q *question) policy(a seek.Sample) Policy {
	p := Policy{Values: map[string]float64{}, Objective: lab.Number(q.sign * a.F)}
	for axis, e := range q.varied {
		p.Values[e.Name] = q.valueAt(axis, a.X[axis])
	}
	return p
}

// asksOfLongRun reports whether what the motion settles on could matter to the answer.
func (q *question) asksOfLongRun() bool {
	return slices.ContainsFunc(q.measures, (*measure.Measure).InLongRun) || !slices.ContainsFunc(q.measures, (*measure.Measure).OverRun)
}
