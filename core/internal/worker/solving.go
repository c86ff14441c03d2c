package worker

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"reflect"
	"time"

	"saltus/core/internal/lab"
)

func (w *Worker) solve(r lab.Request, _ []byte) (lab.Result, []byte, error) {
	result, err := w.studies.Solve(w.pulsing(), r)
	return result, nil, err
}

// AdvanceQuestion asks for work on a study. The answer is the share that is done. Once that is 1, the
// bytes are the result: packed for another worker to hold or keep, or JSON if no view shows it.
// Another request of the same study and setting ends the one under way.
type AdvanceQuestion struct {
	Request lab.Request `json:"request"`
	// Slice is how long to work, in milliseconds.
	Slice int `json:"slice"`
	// Setting counts the compared ones from 1.
	Setting int `json:"setting,omitempty"`
	// JSON asks for the result as JSON in any case.
	JSON bool `json:"json,omitempty"`
	// Share asks for a part of the study. The question that begins one may bring the known parts as its bytes:
	// each a packed result, after its length in four bytes.
	Share ShareQuestion `json:"share,omitzero"`
}

// ShareQuestion is a lab.Share without its known parts.
type ShareQuestion struct {
	Raw  bool `json:"raw"`
	From int  `json:"from"`
	To   int  `json:"to"`
}

type slot struct {
	study   string
	setting int
}

// almostDone is the largest share that is reported without the result.
const almostDone = 0.99

// advance works on a study for a slice of time, and answers with the share that is done. Below 1, any bytes
// are the result so far.
func (w *Worker) advance(q AdvanceQuestion, known []byte) (share float64, result []byte, err error) {
	at := slot{q.Request.Study, q.Setting}
	q.Request.Share = lab.Share{Raw: q.Share.Raw, From: q.Share.From, To: q.Share.To}
	drawn := !q.JSON && w.plotter.Shows(at.study)
	if s := w.underWay[at]; s == nil || s.leg != nil || !reflect.DeepEqual(s.request, q.Request) {
		part := q.Request.Share
		if part.Known, err = w.unbundle(at.study, known); err != nil {
			return 0, nil, err
		}
		w.begin(at, q.Request, part, drawn)
	}
	return w.work(at, q.Slice, drawn)
}

// begin puts a study in the place of any other. Only one that is drawn keeps pieces of its result.
func (w *Worker) begin(at slot, r lab.Request, share lab.Share, drawn bool) *sliced {
	w.end(at)
	var pack func(lab.Result) ([]byte, error)
	if drawn {
		pack = w.plotter.EncodeResult
	}
	w.underWay[at] = newSliced(w.studies, r, share, pack)
	return w.underWay[at]
}

func (w *Worker) end(at slot) {
	if s := w.underWay[at]; s != nil {
		s.cancel()
		delete(w.underWay, at)
	}
}

func (w *Worker) work(at slot, milliseconds int, drawn bool) (share float64, result []byte, err error) {
	s := w.underWay[at]
	if !s.advance(time.Duration(milliseconds) * time.Millisecond) {
		result, s.piece = s.piece, nil
		return min(s.share, almostDone), result, nil
	}
	delete(w.underWay, at)
	switch {
	case s.err != nil:
		err = s.err
	case !drawn:
		result, err = json.Marshal(s.result)
	default:
		result, err = w.plotter.EncodeResult(s.result)
	}
	return 1, result, err
}

// outline says what a survey of a plane needs besides the parts that come as bytes, bundled as for advance. If that
// is nothing, the answer's bytes are a last part with the inferred cells.
func (w *Worker) outline(r lab.Request, known []byte) (outline *lab.Outline, inferred []byte, err error) {
	outline = &lab.Outline{}
	r.Share.Outline = outline
	if r.Share.Known, err = w.unbundle(r.Study, known); err != nil {
		return nil, nil, err
	}
	result, err := w.studies.Solve(w.pulsing(), r)
	if err == nil && len(outline.Wanted) == 0 {
		outline.Wanted = []int{}
		inferred, err = w.plotter.EncodeResult(result)
	}
	return outline, inferred, err
}

func (w *Worker) unbundle(study string, bundle []byte) (parts []lab.Result, err error) {
	const prefix = 4
	for len(bundle) >= prefix {
		end := min(prefix+int(binary.LittleEndian.Uint32(bundle)), len(bundle))
		part, err := w.plotter.DecodeResult(study, bundle[prefix:end])
		if err != nil {
			return nil, err
		}
		parts, bundle = append(parts, part), bundle[end:]
	}
	return parts, nil
}

// number reads what is typed in a number field.
func (*Worker) number(text string, _ []byte) (float64, []byte, error) {
	value, err := lab.ParseNumber(text)
	if refusal, ok := errors.AsType[*lab.InputError](err); ok {
		// Only a fault with a place takes its fix to the page.
		refusal.Line = 1
	}
	return value, nil, err
}

// rewrite proposes a model for pasted mathematics.
func (w *Worker) rewrite(source string, _ []byte) (string, []byte, error) {
	return w.studies.Rewrite(source), nil, nil
}
