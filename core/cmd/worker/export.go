//go:build js

package main

import (
	"encoding/json"

	"saltus/core/internal/plot"
	"saltus/core/study"
)

// file answers with a view as SVG for a paper, or with its numbers as CSV.
func (w *worker) file(m message) (any, []byte, error) {
	var question struct {
		plot.Spec
		Format string
	}
	if err := json.Unmarshal(m.json, &question); err != nil {
		return nil, nil, err
	}
	if question.Format == "csv" {
		file, err := w.plotter.CSV(newPulsing(), question.Spec)
		return nil, file, err
	}
	file, err := w.plotter.Figure(newPulsing(), question.Spec)
	return nil, file, err
}

// excerpt answers with some rows of a view's numbers.
func (w *worker) excerpt(m message) (any, []byte, error) {
	var question struct {
		View         string
		First, Count int
	}
	if err := json.Unmarshal(m.json, &question); err != nil {
		return nil, nil, err
	}
	excerpt, err := w.plotter.Excerpt(question.View, question.First, question.Count)
	return excerpt, nil, err
}

// recipe answers with the equations and the commands that reproduce a view.
func (*worker) recipe(m message) (any, []byte, error) {
	var question struct {
		plot.Spec
		Setting study.Request
		Solved  []study.Request
	}
	if err := json.Unmarshal(m.json, &question); err != nil {
		return nil, nil, err
	}
	recipe, err := plot.RecipeOf(newPulsing(), question.Spec, question.Setting, question.Solved)
	return recipe, nil, err
}
