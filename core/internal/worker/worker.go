// Package worker answers the page: studies and plotting behind messages. It knows nothing of JavaScript,
// so that it can be tested natively, and the page's types can be generated from Operations.
package worker

import (
	"errors"
	"fmt"
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/plot"
)

// Worker is what stays between questions. It is not safe for concurrent use.
type Worker struct {
	studies    *lab.Catalog
	plotter    *plot.Plotter
	operations []Operation
	pulse      func()
	// underWay are the studies that are solved in slices, by name and setting.
	underWay map[slot]*sliced
}

// New returns a worker. It calls pulse, unless that is nil, about once a second during a long answer.
func New(studies *lab.Catalog, views []plot.View, pulse func()) *Worker {
	return &Worker{studies, plot.New(studies, views), Operations(), pulse, map[slot]*sliced{}}
}

// NewFirst returns one for a partial catalog, without the code of analyses and exports. It answers those with lab.ErrBeyond.
func NewFirst(studies *lab.Catalog, views []plot.View, pulse func()) *Worker {
	return &Worker{studies: studies, plotter: plot.New(studies, views), operations: firstOperations(), pulse: pulse}
}

// Message is a question or an answer: JSON for what is small, bytes for what is large.
type Message struct{ JSON, Bytes []byte }

// Respond carries out the operation of a name. A panic becomes an error.
func (w *Worker) Respond(name string, question Message) (answer Message, err error) {
	defer catch(&err)
	i := slices.IndexFunc(w.operations, func(o Operation) bool { return o.Name == name })
	if i < 0 && w.studies.Partial {
		return answer, lab.ErrBeyond
	}
	if i < 0 {
		return answer, fmt.Errorf("the solver has no operation %q", name)
	}
	return w.operations[i].respond(w, question)
}

var errPanic = errors.New("a fault in Saltus itself")

// catch, when deferred, turns a panic into an error.
func catch(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%w: %v", errPanic, cause)
	}
}

// Failure is an error as the page gets it. Only a fault with a place in a text has the fields from Line to Missing,
// which are those of lab.InputError.
type Failure struct {
	Message   string `json:"message"`
	Line      int    `json:"line,omitempty"`
	Column    int    `json:"column,omitempty"`
	EndColumn int    `json:"endColumn,omitempty"`
	Fix       string `json:"fix,omitempty"`
	Undefined string `json:"undefined,omitempty"`
	Missing   string `json:"missing,omitempty"`
	// Code names the cause of a fault in the model.
	Code string `json:"code,omitempty"`
	// Panicked says that the fault is in the solver itself.
	Panicked bool `json:"panicked,omitempty"`
	// Beyond says that a worker with the whole catalog should be asked.
	Beyond bool `json:"beyond,omitempty"`
}

// FailureOf describes an error of Respond.
func FailureOf(err error) Failure {
	f := Failure{Message: err.Error(), Panicked: errors.Is(err, errPanic), Beyond: errors.Is(err, lab.ErrBeyond)}
	if input, ok := errors.AsType[*lab.InputError](err); ok {
		f.Code = input.Code
		if input.Line > 0 {
			f.Line, f.Column, f.EndColumn = input.Line, input.Column, input.EndColumn
			f.Fix, f.Undefined, f.Missing = input.Fix, input.Undefined, input.Missing
		}
	}
	return f
}
