package worker

import (
	"encoding/json"
	"reflect"

	"saltus/core/internal/plot"
)

// Operation is one kind of question.
type Operation struct {
	Name string
	// Question and Answer are the types of the JSON either way.
	Question, Answer reflect.Type
	// SelfContained says that it needs nothing which earlier questions have left in the worker.
	SelfContained bool

	respond func(*Worker, Message) (Message, error)
}

// Nothing is the answer, null in JSON, of an operation that has none or only bytes.
type Nothing *struct{}

// Operations lists all that a worker can be asked.
func Operations() []Operation {
	return append(firstOperations(),
		operation("advance", (*Worker).advance).selfContained(),
		operation("outline", (*Worker).outline).selfContained(),
		operation("relay", (*Worker).relay).selfContained(),
		operation("vet", (*Worker).vet).selfContained(),
		operation("measures", (*Worker).measures).selfContained(),
		operation("rewrite", (*Worker).rewrite),
		operation("hold", (*Worker).hold),
		operation("keep", (*Worker).keep),
		operation("file", (*Worker).file),
		operation("excerpt", (*Worker).excerpt),
		operation("recipe", (*Worker).recipe).selfContained(),
	)
}

// firstOperations are those that keep the first plots live.
func firstOperations() []Operation {
	return []Operation{
		operation("solve", (*Worker).solve).selfContained(),
		operation("number", (*Worker).number),
		operation("start", (*Worker).start),
		operation("summarize", (*Worker).summarize),
		operation("draw", (*Worker).draw),
		operation("probe", (*Worker).probe),
	}
}

// aboutView is a question that embeds the spec of a view, whose options stand beside its other keys.
type aboutView interface{ spec() *plot.Spec }

// operation declares one by its function, which takes and gives bytes besides the values.
func operation[Q, A any](name string, do func(*Worker, Q, []byte) (A, []byte, error)) Operation {
	respond := func(w *Worker, m Message) (Message, error) {
		var question Q
		if err := w.read(m.JSON, &question); err != nil {
			return Message{}, err
		}
		answer, bytes, err := do(w, question, m.Bytes)
		if err != nil {
			return Message{}, err
		}
		text, err := json.Marshal(answer)
		return Message{text, bytes}, err
	}
	return Operation{Name: name, Question: reflect.TypeFor[Q](), Answer: reflect.TypeFor[A](), respond: respond}
}

func (w *Worker) read(text []byte, question any) error {
	if err := json.Unmarshal(text, question); err != nil {
		return err
	}
	if about, ok := question.(aboutView); ok {
		return w.plotter.ReadOptions(about.spec(), text)
	}
	return nil
}

func (o Operation) selfContained() Operation {
	o.SelfContained = true
	return o
}
