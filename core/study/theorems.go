package study

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"math"
	"slices"
	"strings"
	"sync"

	"saltus/core/internal/paper"
)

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

// engineFor lets probes call Solve.
func engineFor(ctx context.Context, workers int) paper.Engine {
	return func(request []byte) ([]byte, error) {
		r, err := DecodeRequest(request)
		if err != nil {
			return nil, errors.New(err.Error()) // It is the probe's fault, and not the user's.
		}
		r.Workers = workers
		result, err := Solve(ctx, r)
		if err != nil {
			return nil, err
		}
		return json.Marshal(result)
	}
}

func solveTheorems(ctx context.Context, s *setting) (*Theorems, error) {
	result := &Theorems{Header: s.header, Theorems: []Theorem{}, Marks: []Mark{}, Curves: []ClosedForm{}}
	r := s.request
	t, err := theoryOf(r.Model)
	if t == nil || err != nil {
		return result, err
	}
	readings := t.sheet.Parameters(r.Set, t.readings)
	for _, probe := range t.Probes {
		err := probe.Run(engineFor(ctx, r.Workers), t.sheet, paper.Setting{Model: r.Model, Set: r.Set, Init: r.Init}, readings)
		// Where the engine refuses these values, its own values stay undefined.
		if _, refused := errors.AsType[*InputError](err); err != nil && !refused {
			return nil, err
		}
	}
	values := t.sheet.At(readings, 0)
	for _, theorem := range t.Theorems {
		result.Theorems = append(result.Theorems, t.judge(theorem, values))
	}
	for _, mark := range t.Marks {
		if at := values.Of(mark.At); values.Met(mark.When) && !notFinite(at) {
			result.Marks = append(result.Marks, Mark{mark.Param, at, mark.Label, mark.Text})
		}
	}
	for _, curve := range t.Curves {
		if graph, defined := t.graph(curve, readings, values.Of(curve.From), values.Of(curve.To)); defined {
			result.Curves = append(result.Curves, ClosedForm{"map", curve.Label, graph})
		}
	}
	return result, ctx.Err()
}

func shown(value float64, significant int) string {
	if notFinite(value) {
		return "–"
	}
	return digits(value, significant)
}

// numbersOf puts the values into a comparison. Sides that cannot be told apart are shown as equal.
func numbersOf(condition string, values paper.Values) string {
	left, sign, right, ok := paper.Comparison(condition)
	if !ok {
		return ""
	}
	a, b := values.Of(left), values.Of(right)
	if values.Tied(condition) {
		if math.Abs(a) < math.Abs(b) {
			b = a
		}
		a, sign = b, "="
	}
	return strings.Join([]string{shown(a, 5), sign, shown(b, 5)}, " ")
}

// filled puts the values into a text, and leaves out the sentences that lack one.
func filled(text string, values paper.Values) string {
	var kept, excuse string
	for sentence := range strings.SplitAfterSeq(text, ". ") {
		whole := true
		sentence = paper.Fill(sentence, func(formula string) string {
			whole = whole && !notFinite(values.Of(formula))
			return shown(values.Of(formula), 4)
		})
		if whole {
			kept += sentence
		} else {
			excuse = " Not all of its values could be computed here."
		}
	}
	return strings.TrimSpace(strings.TrimSpace(kept) + excuse)
}

func (t *theory) judge(theorem paper.Theorem, values paper.Values) Theorem {
	judged := Theorem{ID: theorem.ID, Name: theorem.Name, Text: theorem.Text, Note: theorem.Note, Values: []Twofold{}, Conditions: []Condition{}}
	allHold := func(role string, conditions []string) bool {
		all := true
		for _, text := range conditions {
			c := Condition{Role: role, MathML: t.sheet.Typeset(text), Text: text, Holds: values.Met(text)}
			c.Numbers = numbersOf(text, values)
			judged.Conditions, all = append(judged.Conditions, c), all && c.Holds
		}
		return all
	}
	applies, holds := allHold("assumption", theorem.Assume), allHold("condition", theorem.If)
	switch {
	case !applies:
		judged.Verdict, judged.Sentence = "inapplicable", "Its assumptions are not met, so it says nothing about these values."
	case holds:
		judged.Verdict, judged.Sentence = "holds", theorem.Holds
	case !slices.ContainsFunc(theorem.If, func(c string) bool { return !values.Met(c) && !values.Tied(c) }):
		judged.Verdict, judged.Sentence = "fails", "These values lie on the boundary of its condition, where it says nothing."
	default:
		judged.Verdict, judged.Sentence = "fails", theorem.Fails
	}
	for _, exception := range theorem.Except {
		if applies && values.Met(exception.When) {
			judged.Verdict, judged.Sentence = cmp.Or(exception.Verdict, judged.Verdict), exception.Say
			break
		}
	}
	judged.Sentence = filled(judged.Sentence, values)
	for _, value := range theorem.Values {
		closed, computed := values.Of(value.Closed), values.Of(value.Computed)
		if !applies {
			closed, computed = math.NaN(), math.NaN()
		}
		judged.Values = append(judged.Values, Twofold{
			value.Label, t.sheet.Typeset(cmp.Or(value.Closed, value.Function)), Number(closed), Number(computed), [2]string{shown(closed, 9), shown(computed, 9)},
		})
	}
	return judged
}

// graph samples a closed form, and reports whether it is defined anywhere.
func (t *theory) graph(curve paper.Curve, readings paper.Readings, from, to float64) (graph Curve, defined bool) {
	for i := 0; i <= closedFormPoints && !notFinite(to-from); i++ {
		x, y := from+(to-from)*float64(i)/closedFormPoints, math.NaN()
		if values := t.sheet.At(readings, x); values.True(curve.When) {
			y = values.Of(curve.Formula)
		}
		graph.X, graph.Y, defined = append(graph.X, x), append(graph.Y, y), defined || !notFinite(y)
	}
	return graph, defined
}
