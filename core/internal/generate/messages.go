package main

import (
	"encoding/json"
	"fmt"
	"reflect"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/number"
	"saltus/core/internal/option"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/measure"
	"saltus/core/internal/sheet"
	"saltus/core/internal/studies/accuracy"
	"saltus/core/internal/studies/check"
	"saltus/core/internal/studies/convert"
	"saltus/core/internal/studies/describe"
	"saltus/core/internal/studies/shelf"
	"saltus/core/internal/studies/theorems"
	"saltus/core/internal/worker"
	"saltus/internal/scene"
)

// readResults has the results that the page reads itself, by their names there.
func readResults() []namedType {
	return []namedType{
		{"Description", reflect.TypeFor[describe.Result]()},
		{"Catalog", reflect.TypeFor[shelf.Result]()},
		{"Theorems", reflect.TypeFor[theorems.Result]()},
		{"Accuracy", reflect.TypeFor[accuracy.Result]()},
		{"Check", reflect.TypeFor[check.Result]()},
		{"Translation", reflect.TypeFor[convert.Result]()},
	}
}

type namedType struct {
	name string
	reflect.Type
}

const handShaped = `export interface Request {
  study?: string;
  model?: string;
  source?: string;
  set?: Record<string, number>;
  init?: Record<string, number>;
  [option: string]: unknown;
}

export type Text = Span[];

`

func newTypes() *types {
	ts := &types{
		named: map[string]reflect.Type{},
		given: map[reflect.Type]string{
			reflect.TypeFor[lab.Request]():     "Request",
			reflect.TypeFor[number.Number]():   "number | null",
			reflect.TypeFor[number.Numbers]():  "(number | null)[]",
			reflect.TypeFor[[]*float64]():      "(number | null)[]",
			reflect.TypeFor[scene.Text]():      "Text",
			reflect.TypeFor[json.RawMessage](): "unknown",
			reflect.TypeFor[worker.Nothing]():  "null",
		},
		renamed: map[reflect.Type]string{
			reflect.TypeFor[describe.Symbol]():        "Named",
			reflect.TypeFor[describe.ParameterInfo](): "Parameter",
			reflect.TypeFor[theorems.Mark]():          "SliderMark",
			reflect.TypeFor[shelf.Entry]():            "CatalogEntry",
			reflect.TypeFor[option.Kind]():            "OptionKind",
			reflect.TypeFor[measure.Kind]():           "MeasureKind",
			reflect.TypeFor[plot.ClosedForm]():        "FormulaCurve",
			reflect.TypeFor[plot.Side]():              "ComparedValues",
			reflect.TypeFor[pageOption]():             "Option",
		},
		extended: map[reflect.Type]string{
			reflect.TypeFor[plot.Spec](): "ViewOptions",
		},
	}
	for _, result := range readResults() {
		ts.renamed[result.Type] = result.name
	}
	ts.text.WriteString(handShaped)
	return ts
}

// messages declares what goes to the worker and comes back.
func (ts *types) messages(views []plot.View) {
	union(ts, worker.TypedMeasure, worker.TypedVary)
	union(ts, sheet.Variable, sheet.Parameter, sheet.Time, sheet.Reading)
	for _, t := range []reflect.Type{reflect.TypeFor[scene.Span](), reflect.TypeFor[scene.Point](), reflect.TypeFor[sheet.Box](), reflect.TypeFor[worker.Failure]()} {
		ts.of(t, answer)
	}
	for _, result := range readResults() {
		ts.of(result.Type, answer)
	}
	for _, o := range worker.Operations() {
		ts.of(o.Answer, answer)
	}
	var own []option.Spec
	for _, view := range views {
		own = append(own, specsOf(view.AllOptions())...)
	}
	ts.options("ViewOptions", own)
	ts.of(reflect.TypeFor[plot.Spec](), question)
	var lines, selfContained []string
	for _, o := range worker.Operations() {
		if o.SelfContained {
			selfContained = append(selfContained, o.Name)
		}
		lines = append(lines, fmt.Sprintf("%s: [%s, %s];", o.Name, ts.of(o.Question, question), ts.of(o.Answer, answer)))
	}
	fmt.Fprintf(&ts.text, "/** The question and the answer of each. */\nexport interface Operations {\n  %s\n}\n\n", strings.Join(lines, "\n  "))
	ts.text.WriteString("/** These need nothing that an earlier question left in the worker, so a new worker can take them over. */\n")
	ts.constant("selfContained", "(keyof Operations)[]", selfContained)
}

// options declares an interface with a field for each option.
func (ts *types) options(name string, list []option.Spec) {
	typeOf := map[option.Kind]string{
		option.Count: "number", option.Number: "number", option.Flag: "boolean", option.Word: "string",
		option.Words: "string[]", option.Numbers: "number[]", option.ByName: "Record<string, number>",
	}
	fmt.Fprintf(&ts.text, "export interface %s {\n", name)
	written := map[string]bool{}
	for _, o := range list {
		if !written[o.Name] {
			fmt.Fprintf(&ts.text, "  %s?: %s;\n", o.Name, typeOf[o.Kind])
		}
		written[o.Name] = true
	}
	ts.text.WriteString("}\n\n")
}

func specsOf(options []option.Any) (specs []option.Spec) {
	for _, o := range options {
		specs = append(specs, o.Spec())
	}
	return specs
}
