//go:build js

// Command worker runs in a Web Worker. It defines one function there,
// saltusCall(operation, json, bytes), which returns {json, bytes} or {error}.
// With the build tag first it is the page's first module, which has only what the first plots need.
package main

import (
	"encoding/json"
	"runtime/debug"
	"syscall/js"

	"saltus/core/internal/garbage"
	"saltus/core/internal/worker"
)

func main() {
	// The heap is mostly small, so the default would collect several times for each move of a slider.
	// A large heap cannot afford as much: WebAssembly has 4 GiB, and never gives any back.
	allowance := &garbage.Allowance{Bytes: 48 << 20, MostPercent: 150}
	debug.SetMemoryLimit(1 << 30)
	w := newWorker()
	js.Global().Set("saltusCall", js.FuncOf(func(_ js.Value, args []js.Value) any {
		allowance.Renew()
		attached := make([]byte, args[2].Length())
		js.CopyBytesToGo(attached, args[2])
		answer, err := w.Respond(args[0].String(), worker.Message{JSON: []byte(args[1].String()), Bytes: attached})
		if err != nil {
			// Text, whole numbers and flags always have JSON.
			failure, _ := json.Marshal(worker.FailureOf(err))
			return map[string]any{"error": js.Global().Get("JSON").Call("parse", string(failure))}
		}
		bytes := js.Global().Get("Uint8Array").New(len(answer.Bytes))
		js.CopyBytesToJS(bytes, answer.Bytes)
		return map[string]any{"json": string(answer.JSON), "bytes": bytes}
	}))
	js.Global().Set("saltusTidy", js.FuncOf(func(js.Value, []js.Value) any {
		allowance.CollectEarly()
		return nil
	}))
	select {}
}

// pulse tells the page that the worker has not hung, if the host has a way to.
func pulse() {
	if tell := js.Global().Get("saltusPulse"); tell.Truthy() {
		tell.Invoke()
	}
}
