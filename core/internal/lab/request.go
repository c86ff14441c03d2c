package lab

import (
	"encoding/json"
	"errors"
	"maps"
	"reflect"
	"strings"

	"saltus/core/internal/option"
)

// Request asks for one study of one model. In JSON the options stand beside study, model and source.
type Request struct {
	Study string
	// Model names a built-in model. Source gives a model's text instead.
	Model, Source string
	Options       option.Values
	// Progress, if set, hears how many parts of a long study are done. Calls do not overlap.
	Progress func(done, total int)
	// Piece, if set, hears that a long study has got further. It may call soFar, but only before it returns.
	Piece func(soFar func() Result)
	// Share, unless zero, asks for a part of the study.
	Share Share
	// Compact lets a run keep its events in a form that only the functions of its package read.
	Compact bool
}

// With returns the request with some options changed.
func (r Request) With(entries ...option.Entry) Request {
	r.Options = r.Options.With(entries...)
	return r
}

// For returns a request for another study of the same model, with only some of the options.
func (r Request) For(study string, kept ...option.Any) Request {
	return Request{Study: study, Model: r.Model, Source: r.Source, Options: r.Options.Only(kept...)}
}

func (r *Request) texts() map[string]*string {
	return map[string]*string{"study": &r.Study, "model": &r.Model, "source": &r.Source}
}

// MarshalJSON implements json.Marshaler.
func (r Request) MarshalJSON() ([]byte, error) {
	flat := map[string]any{}
	maps.Copy(flat, r.Options)
	for key, text := range r.texts() {
		if *text != "" {
			flat[key] = *text
		}
	}
	return json.Marshal(flat)
}

// UnmarshalJSON implements json.Unmarshaler. Its error is an *InputError.
func (r *Request) UnmarshalJSON(data []byte) error {
	*r = Request{}
	err := r.Options.UnmarshalJSON(data)
	mistyped, isMistyped := errors.AsType[*json.UnmarshalTypeError](err)
	_, malformed := errors.AsType[*json.SyntaxError](err)
	switch {
	case isMistyped && strings.HasPrefix(mistyped.Value, "number "):
		return BadInput("The %s is too large.", mistyped.Value)
	case isMistyped || malformed:
		return BadInput("The request is not a JSON object: %v.", err)
	case err != nil:
		return BadInput("%v", err)
	}
	texts := r.texts()
	for key, value := range r.Options {
		if text := texts[strings.ToLower(key)]; text != nil {
			if err := (option.Of[string]{Name: key}).Check(r.Options); err != nil {
				return BadInput("%v", err)
			}
			*text, _ = value.(string)
			delete(r.Options, key)
		}
	}
	return nil
}

// RequestOf converts a study.Request, whose package cannot be imported here.
func RequestOf(public any) Request {
	r, record := Request{Options: option.FieldsOf(public)}, reflect.ValueOf(public)
	r.Progress, _ = reflect.TypeAssert[func(done, total int)](record.FieldByName("Progress"))
	more, _ := reflect.TypeAssert[map[string]any](record.FieldByName("Options"))
	maps.Copy(r.Options, more)
	for key, text := range r.texts() {
		*text, _ = r.Options[key].(string)
		delete(r.Options, key)
	}
	return r
}
