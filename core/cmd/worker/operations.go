//go:build js

package main

import (
	"encoding/json"
	"strconv"
	"time"

	"saltus/core/internal/plot"
	"saltus/core/study"
	"saltus/internal/scene"
)

// worker is what stays between calls.
type worker struct {
	plotter plot.Plotter
	// studies are those under way, by verb and setting.
	studies map[string]*sliced
}

// operations are typed for the page in web/src/solver/protocol.ts.
var operations = map[string]func(*worker, message) (value any, bytes []byte, err error){
	"solve":     (*worker).solve,
	"advance":   (*worker).advance,
	"number":    (*worker).number,
	"rewrite":   (*worker).rewrite,
	"hold":      (*worker).hold,
	"start":     (*worker).start,
	"keep":      (*worker).keep,
	"summarize": (*worker).summarize,
	"draw":      (*worker).draw,
	"probe":     (*worker).probe,
	"file":      (*worker).file,
	"excerpt":   (*worker).excerpt,
	"recipe":    (*worker).recipe,
}

func (*worker) solve(m message) (any, []byte, error) {
	request, err := study.DecodeRequest(m.json)
	if err != nil {
		return nil, nil, err
	}
	result, err := study.Solve(newPulsing(), request)
	return result, nil, err
}

// advance works on a study for a slice of time, and answers with the share that is done. Once that
// is 1, it gives the result for another worker to hold. Another request of the same verb and setting ends
// the study.
func (w *worker) advance(m message) (any, []byte, error) {
	var question struct {
		Request json.RawMessage
		// Slice is in milliseconds.
		Slice int
		// Setting counts the compared ones from 1.
		Setting int
	}
	if err := json.Unmarshal(m.json, &question); err != nil {
		return nil, nil, err
	}
	request, err := study.DecodeRequest(question.Request)
	if err != nil {
		return nil, nil, err
	}
	slot := request.Study + strconv.Itoa(question.Setting)
	s := w.studies[slot]
	if s == nil || s.question != string(question.Request) {
		if s != nil {
			s.cancel()
		}
		s = newSliced(string(question.Request), request)
		w.studies[slot] = s
	}
	if !s.advance(time.Duration(question.Slice) * time.Millisecond) {
		return min(s.share, 0.99), nil, nil
	}
	delete(w.studies, slot)
	if s.err != nil {
		return nil, nil, s.err
	}
	switch s.result.(type) {
	case *study.Theorems, *study.Accuracy:
		// The page reads these itself.
		text, err := json.Marshal(s.result)
		return 1, text, err
	}
	return 1, plot.EncodeResult(s.result), nil
}

// hold keeps the result of a study for the views.
func (w *worker) hold(m message) (any, []byte, error) {
	var question struct {
		Study   string
		Setting int
	}
	if err := json.Unmarshal(m.json, &question); err != nil {
		return nil, nil, err
	}
	result, err := plot.DecodeResult(question.Study, m.bytes)
	if err == nil {
		w.plotter.Beside(question.Setting).Hold(result)
	}
	return nil, nil, err
}

// start answers with the start that a point of a view stands for.
func (w *worker) start(m message) (any, []byte, error) {
	var question struct {
		View string
		At   scene.Point
	}
	if err := json.Unmarshal(m.json, &question); err != nil {
		return nil, nil, err
	}
	return w.plotter.StartAt(question.View, question.At), nil, nil
}

// keep adds a part to an orbit diagram, a chart or basins, or begins afresh with it.
func (w *worker) keep(m message) (any, []byte, error) {
	var question struct {
		Study string
		Fresh bool
	}
	if err := json.Unmarshal(m.json, &question); err != nil {
		return nil, nil, err
	}
	part, err := plot.DecodeResult(question.Study, m.bytes)
	if err == nil {
		w.plotter.Keep(part, question.Fresh)
	}
	return nil, nil, err
}

func (w *worker) summarize(m message) (any, []byte, error) {
	var spec plot.Spec
	if err := json.Unmarshal(m.json, &spec); err != nil {
		return nil, nil, err
	}
	summary, err := w.plotter.Summarize(newPulsing(), spec)
	return summary, nil, err
}

// draw answers with a picture, and with its scene as bytes for the canvas or as SVG.
func (w *worker) draw(m message) (any, []byte, error) {
	var question struct {
		plot.Spec
		SVG bool
	}
	if err := json.Unmarshal(m.json, &question); err != nil {
		return nil, nil, err
	}
	picture, err := w.plotter.Draw(newPulsing(), question.Spec)
	if err != nil {
		return nil, nil, err
	}
	if question.SVG {
		svg, err := picture.Scene.SVG(picture.Title)
		return picture, svg, err
	}
	return picture, picture.Scene.Encode(), nil
}

// probe reads a point of a view or, without a view, a moment of the run.
func (w *worker) probe(m message) (any, []byte, error) {
	var question struct {
		View  string
		At    scene.Point
		Share float64
	}
	if err := json.Unmarshal(m.json, &question); err != nil {
		return nil, nil, err
	}
	if question.View == "" {
		return w.plotter.Moment(question.Share), nil, nil
	}
	return w.plotter.Read(question.View, question.At), nil, nil
}
