//go:build js

package main

import (
	"encoding/json"
	"errors"

	"saltus/core/study"
)

// number reads what is typed in a number field.
func (*worker) number(m message) (any, []byte, error) {
	var text string
	if err := json.Unmarshal(m.json, &text); err != nil {
		return nil, nil, err
	}
	value, err := study.ParseNumber(text)
	if refusal, ok := errors.AsType[*study.InputError](err); ok {
		// Only a fault with a place takes its fix to the page.
		refusal.Line = 1
	}
	return value, nil, err
}

// rewrite proposes a model for pasted mathematics.
func (*worker) rewrite(m message) (any, []byte, error) {
	var source string
	err := json.Unmarshal(m.json, &source)
	return study.Rewrite(source), nil, err
}
