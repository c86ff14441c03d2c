package worker

import (
	"context"
	"time"
)

// pulsing is a context that is never cancelled. When a study looks at it, it tells the page that
// the worker has not hung.
type pulsing struct {
	context.Context
	pulse func()
	due   time.Time
}

func (w *Worker) pulsing() context.Context {
	return &pulsing{context.Background(), w.pulse, time.Now().Add(time.Second)}
}

// Err implements context.Context.
func (p *pulsing) Err() error {
	if p.pulse == nil {
		return nil
	}
	if now := time.Now(); now.After(p.due) {
		p.due = now.Add(time.Second)
		p.pulse()
	}
	return nil
}
