package worker

import (
	"saltus/core/internal/plot"
	"saltus/internal/scene"
)

// HoldQuestion gives the views a result, as the bytes of advance.
type HoldQuestion struct {
	Study string `json:"study"`
	// Setting counts the compared ones from 1.
	Setting int `json:"setting"`
}

func (w *Worker) hold(q HoldQuestion, packed []byte) (Nothing, []byte, error) {
	result, err := w.plotter.DecodeResult(q.Study, packed)
	if err == nil {
		w.plotter.Beside(q.Setting).Hold(result)
	}
	return nil, nil, err
}

// KeepQuestion adds a part to a survey, as the bytes of advance, or begins afresh with it.
type KeepQuestion struct {
	Study string `json:"study"`
	Fresh bool   `json:"fresh"`
}

func (w *Worker) keep(q KeepQuestion, packed []byte) (Nothing, []byte, error) {
	part, err := w.plotter.DecodeResult(q.Study, packed)
	if err == nil {
		w.plotter.Keep(part, q.Fresh)
	}
	return nil, nil, err
}

func (w *Worker) summarize(spec plot.Spec, _ []byte) (*plot.Summary, []byte, error) {
	summary, err := w.plotter.Summarize(w.pulsing(), spec)
	return summary, nil, err
}

// DrawQuestion asks for a picture. The bytes are its scene, for the canvas or as SVG.
type DrawQuestion struct {
	plot.Spec
	SVG bool `json:"svg,omitempty"`
}

func (q *DrawQuestion) spec() *plot.Spec { return &q.Spec }

func (w *Worker) draw(q DrawQuestion, _ []byte) (*plot.Picture, []byte, error) {
	picture, err := w.plotter.Draw(w.pulsing(), q.Spec)
	if err != nil {
		return nil, nil, err
	}
	if q.SVG {
		svg, err := picture.Scene.SVG(picture.Title)
		return picture, svg, err
	}
	return picture, picture.Scene.Encode(), nil
}

// StartQuestion asks for the start that a point of a view stands for. The answer is null if there is none.
type StartQuestion struct {
	View string      `json:"view"`
	At   scene.Point `json:"at"`
}

func (w *Worker) start(q StartQuestion, _ []byte) (map[string]float64, []byte, error) {
	return w.plotter.StartAt(q.View, q.At), nil, nil
}

// ProbeQuestion reads a point of a view or, without a view, a share of the run's time.
type ProbeQuestion struct {
	View  string      `json:"view,omitempty"`
	At    scene.Point `json:"at,omitzero"`
	Share float64     `json:"share,omitempty"`
}

func (w *Worker) probe(q ProbeQuestion, _ []byte) (plot.Probe, []byte, error) {
	if q.View == "" {
		return w.plotter.Moment(q.Share), nil, nil
	}
	return w.plotter.Read(q.View, q.At), nil, nil
}
