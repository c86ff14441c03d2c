package study

import (
	"context"
	"maps"
	"slices"
	"sync"

	"saltus/core/internal/catalog"
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/geometry"
	"saltus/core/internal/option"
)

var studies = sync.OnceValue(catalog.Studies)

// Solve carries out a request. A run that stops early, as by blowing up, is still a result; the
// error is an *InputError or that of ctx. Solve may be called concurrently.
func Solve(ctx context.Context, r Request) (Result, error) {
	return studies().Solve(ctx, lab.RequestOf(r))
}

// Plane finds the geometry of the request's model, at its parameters, in a window.
func Plane(r Request, w Window) (*Geometry, error) {
	return geometry.In(studies(), lab.RequestOf(r), w)
}

// DecodeRequest reads a request from JSON. It refuses unknown options, so that a misspelt one is
// not silently ignored.
func DecodeRequest(data []byte) (Request, error) {
	var flat lab.Request
	if err := flat.UnmarshalJSON(data); err != nil {
		return Request{}, err
	}
	r := Request{Study: flat.Study, Model: flat.Model, Source: flat.Source}
	for _, name := range slices.Sorted(maps.Keys(flat.Options)) {
		declared, err := studies().Option(name)
		if err != nil {
			return r, err
		}
		value, err := declared.Typed(flat.Options[name])
		if err != nil {
			return r, lab.BadInput("%v", err)
		}
		if name = declared.Spec().Name; !option.SetField(&r, name, value) {
			r.Options = option.Values(r.Options).With(option.Entry{Name: name, Value: value})
		}
	}
	return r, nil
}
