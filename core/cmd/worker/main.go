//go:build js

// Command worker runs in a Web Worker. It defines one function there,
// saltusCall(operation, json, bytes), which returns {json, bytes} or {error}.
package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"runtime/debug"
	"syscall/js"

	"saltus/core/study"
)

func main() {
	// The heap is small, so the default would collect several times for each move of a slider.
	debug.SetGCPercent(300)
	// A large heap cannot afford that: WebAssembly has 4 GiB, and never gives any back.
	debug.SetMemoryLimit(1 << 30)
	w := worker{studies: map[string]*sliced{}}
	js.Global().Set("saltusCall", js.FuncOf(func(_ js.Value, args []js.Value) any {
		attached := make([]byte, args[2].Length())
		js.CopyBytesToGo(attached, args[2])
		answer, err := respond(&w, args[0].String(), message{[]byte(args[1].String()), attached})
		if err != nil {
			return map[string]any{"error": failure(err)}
		}
		bytes := js.Global().Get("Uint8Array").New(len(answer.bytes))
		js.CopyBytesToJS(bytes, answer.bytes)
		return map[string]any{"json": string(answer.json), "bytes": bytes}
	}))
	select {}
}

// message is a question or an answer: JSON for what is small, bytes for what is large.
type message struct{ json, bytes []byte }

func respond(w *worker, name string, question message) (answer message, err error) {
	defer catch(&err)
	operation := operations[name]
	if operation == nil {
		return answer, fmt.Errorf("the solver has no operation %q", name)
	}
	value, bytes, err := operation(w, question)
	if err != nil {
		return answer, err
	}
	text, err := json.Marshal(value)
	return message{text, bytes}, err
}

var errPanic = errors.New("a fault in Saltus itself")

// catch, when deferred, turns a panic into an error.
func catch(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%w: %v", errPanic, cause)
	}
}

func failure(err error) map[string]any {
	fields := map[string]any{"message": err.Error()}
	if errors.Is(err, errPanic) {
		fields["panicked"] = true
	}
	if input, ok := errors.AsType[*study.InputError](err); ok && input.Line > 0 {
		fields["line"], fields["column"] = input.Line, input.Column
		fields["endColumn"], fields["fix"] = input.EndColumn, input.Fix
		fields["undefined"], fields["missing"] = input.Undefined, input.Missing
	}
	return fields
}
