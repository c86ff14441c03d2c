package measure

import (
	"context"
	"math"
	"slices"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/lab/fate"
	"saltus/core/internal/lab/vary"
	"saltus/core/internal/option"
)

// MaxRuns limits the runs of one study, with each random path counted.
const MaxRuns = 100_000_000

// Paths is how many a word of a random model is averaged over.
var Paths = option.Of[int]{
	Name: "paths", Link: "paths", Placeholder: "N", Default: 200, Min: 1, Max: 1_000_000,
	Help: "How many paths of a random model a measure is the mean of. Every setting gets the same ones.",
}

func returns() fate.Returns {
	return fate.Dropping(lab.DefaultTransient).Keeping(fate.UsualReturns, "How many returns to average over, unless they form a cycle.").InLinks()
}

// RunOptions lists those that the words over the run depend on.
func RunOptions() []option.Any { return []option.Any{course.Until, course.Start, Paths, lab.Seed} }

// Options lists all that a study which evaluates measures must declare.
func Options() []option.Any { return slices.Concat(RunOptions(), returns().Options()) }

// FromODE is that of such a study.
func FromODE(r *lab.Request, file *lab.Imported) { course.FromODE(r, file) }

// Case is one setting of the model.
type Case = vary.Case

// Outcome is what one case leads to.
type Outcome struct {
	// Values has one for each measure, which is NaN at a gap.
	Values []float64
	// Gaps is nil if there is none. Otherwise it has each measure's reason, or "".
	Gaps     []string
	Fate     Fate
	Warnings []string
	// Effort is that of the way into the long run, as fate.EffortOf has it.
	Effort int
}

// Gap returns the reason why measure i has no value, or "".
func (o *Outcome) Gap(i int) string {
	if o.Gaps == nil {
		return ""
	}
	return o.Gaps[i]
}

// Fate is what a case settles on. It is zero if the long run was not followed.
type Fate struct {
	// Regime and Order are as in a sweep. Description is such as "order-2 cycle, without y".
	Regime      string
	Order       int
	Description string
	// Multiplier is a cycle's leading one. It is NaN unless WithFate or the word asks for it.
	Multiplier complex128
}

// Evaluator computes some measures for any number of cases. Calls must not overlap.
type Evaluator struct {
	// WithFate has the long run followed whatever the words, unless the model is random.
	WithFate bool
	// Rtol is at first the setting's.
	Rtol float64
	// Done, if set, is called as each case is finished, from any goroutine.
	Done func()

	s        *lab.Setting
	measures []*Measure
	// words has each word once, and places has those of each measure among them.
	words    []Word
	places   [][]int
	formulas *kernel.Function
	long     longRun
	run      overRun
	helpers  *helpers
}

// New returns an evaluator. Its error is a *lab.InputError about the setting's options.
func New(s *lab.Setting, measures []*Measure) (*Evaluator, error) {
	e := &Evaluator{Rtol: s.Rtol, s: s, measures: measures, places: make([][]int, len(measures)), helpers: &helpers{}}
	var values []*expr.Node
	g := new(expr.Graph)
	for i, m := range measures {
		for _, w := range m.Words {
			if !slices.Contains(e.words, w) {
				e.words = append(e.words, w)
			}
			e.places[i] = append(e.places[i], slices.Index(e.words, w))
		}
		values = append(values, g.Rewrite(func(n *expr.Node, _ func(*expr.Node) *expr.Node) *expr.Node {
			if n.Op == expr.Var {
				return g.Leaf(expr.Var, e.places[i][n.Index])
			}
			return nil
		})(m.Value))
	}
	e.formulas, e.long = kernel.NewFunction(values), newLongRun(s, e.words)
	return e, e.run.prepare(s, e.words)
}

// Evaluate computes the measures for each case, on all cores. Its error is a *lab.InputError or that of ctx.
func Evaluate(ctx context.Context, s *lab.Setting, measures []*Measure, cases []Case) ([]Outcome, error) {
	e, err := New(s, measures)
	if err != nil {
		return nil, err
	}
	return e.Evaluate(ctx, cases)
}

func (e *Evaluator) settles() bool { return e.long.needed || e.WithFate && !isRandom(e.s.Model) }

// Within refuses a study that would take so many cases, if that is too much work.
func (e *Evaluator) Within(cases int) error {
	if e.settles() {
		if _, err := returns().Plan(e.s, cases); err != nil {
			return lab.Within(float64(cases)*float64(e.long.length()), lab.MaxTotalReturns, "returns in all", "Ask for fewer settings, or lower transient.")
		}
	}
	return lab.Within(float64(cases)*float64(max(e.run.paths, 1)), MaxRuns, "runs", "Ask for fewer settings or paths.")
}

// Evaluate computes the measures for each case, on all cores. Each outcome depends on its own case alone.
func (e *Evaluator) Evaluate(ctx context.Context, cases []Case) ([]Outcome, error) {
	if err := e.Within(len(cases)); err != nil {
		return nil, err
	}
	if len(cases) <= kernel.Lanes {
		return e.evaluateHere(ctx, cases)
	}
	return e.evaluateShared(ctx, cases)
}

// evaluateHere works with this process's cores.
func (e *Evaluator) evaluateHere(ctx context.Context, cases []Case) ([]Outcome, error) {
	b := e.begin(cases)
	if e.settles() {
		if err := b.settle(ctx); err != nil {
			return nil, err
		}
	}
	return b.finish(ctx)
}

// Batch is some cases on their way.
type Batch struct {
	*Evaluator
	cases    []Case
	readings []reading
	outcomes []Outcome
	// counted is set once the cases have been reported as Done.
	counted bool
}

func (e *Evaluator) begin(cases []Case) *Batch {
	readings := slices.Repeat([]reading{gap(noStart)}, len(cases)*len(e.words))
	return &Batch{Evaluator: e, cases: cases, readings: readings, outcomes: make([]Outcome, len(cases))}
}

func (b *Batch) readingsOf(i int) []reading { return b.readings[i*len(b.words):][:len(b.words)] }

func (b *Batch) done() {
	if b.Done != nil && !b.counted {
		b.Done()
	}
}

// finish reads the words over the run, and computes the measures.
func (b *Batch) finish(ctx context.Context) ([]Outcome, error) {
	if b.run.paths > 0 {
		if err := b.follow(ctx); err != nil {
			return nil, err
		}
		b.counted = true
	}
	width := len(b.measures)
	words, values := make([]float64, len(b.words)), make([]float64, len(b.cases)*width)
	for i, c := range b.cases {
		readings, o := b.readingsOf(i), &b.outcomes[i]
		for k, r := range readings {
			words[k] = r.value
		}
		o.Values = values[i*width : (i+1)*width : (i+1)*width]
		copy(o.Values, b.formulas.At(0, words, c.Params))
		for m, value := range o.Values {
			if reason := b.gapIn(m, value, readings); reason != "" {
				if o.Gaps == nil {
					o.Gaps = make([]string, width)
				}
				o.Values[m], o.Gaps[m] = math.NaN(), reason
			}
		}
		b.done()
	}
	return b.outcomes, ctx.Err()
}

// gapIn says why a measure has no value. It has none if one of its words has none, whatever its formula makes of that.
func (e *Evaluator) gapIn(measure int, value float64, readings []reading) string {
	for _, k := range e.places[measure] {
		if readings[k].gap != "" {
			return readings[k].gap
		}
	}
	return finite(value, noFormula).gap
}
