package worker

import (
	"saltus/core/internal/lab"
	"saltus/core/internal/plot"
)

// FileQuestion asks for the bytes of a file. Format is "svg" for a figure, or "csv" for its numbers.
type FileQuestion struct {
	plot.Spec
	Format string `json:"format"`
}

func (q *FileQuestion) spec() *plot.Spec { return &q.Spec }

func (w *Worker) file(q FileQuestion, _ []byte) (Nothing, []byte, error) {
	if q.Format == "csv" {
		file, err := w.plotter.CSV(w.pulsing(), q.Spec)
		return nil, file, err
	}
	file, err := w.plotter.Figure(w.pulsing(), q.Spec)
	return nil, file, err
}

// ExcerptQuestion asks for at most Count rows of a view's numbers, from First on, counted from 0.
type ExcerptQuestion struct {
	View  string `json:"view"`
	First int    `json:"first"`
	Count int    `json:"count"`
}

func (w *Worker) excerpt(q ExcerptQuestion, _ []byte) (*plot.Excerpt, []byte, error) {
	excerpt, err := w.plotter.Excerpt(q.View, q.First, q.Count)
	return excerpt, nil, err
}

// RecipeQuestion asks for the equations and the commands that reproduce a view; see plot.Plotter.Recipe.
type RecipeQuestion struct {
	plot.Spec
	Setting lab.Request   `json:"setting"`
	Solved  []lab.Request `json:"solved"`
}

func (q *RecipeQuestion) spec() *plot.Spec { return &q.Spec }

func (w *Worker) recipe(q RecipeQuestion, _ []byte) (*plot.Recipe, []byte, error) {
	recipe, err := w.plotter.Recipe(w.pulsing(), q.Spec, q.Setting, q.Solved)
	return recipe, nil, err
}
