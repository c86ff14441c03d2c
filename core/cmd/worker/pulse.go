//go:build js

package main

import (
	"context"
	"syscall/js"
	"time"
)

// pulsing is a context that is never cancelled. When a study looks at it, it tells the page that
// the worker has not hung, through the host's saltusPulse if there is one.
type pulsing struct {
	context.Context
	due time.Time
}

func newPulsing() context.Context {
	return &pulsing{context.Background(), time.Now().Add(time.Second)}
}

// Err implements context.Context.
func (p *pulsing) Err() error {
	if now := time.Now(); now.After(p.due) {
		p.due = now.Add(time.Second)
		if pulse := js.Global().Get("saltusPulse"); pulse.Truthy() {
			pulse.Invoke()
		}
	}
	return nil
}
