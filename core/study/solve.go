package study

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
)

type verb func(context.Context, *setting) (Result, error)

func answer[R Result](solve func(context.Context, *setting) (R, error)) verb {
	return func(ctx context.Context, s *setting) (Result, error) {
		result, err := solve(ctx, s)
		if err != nil {
			return nil, err
		}
		return result, nil
	}
}

var verbs map[string]verb

// The table is filled here because theorems call Solve, which reads it.
func init() {
	verbs = map[string]verb{
		"theorems":   answer(solveTheorems),
		"describe":   answer(func(_ context.Context, s *setting) (*Description, error) { return describe(s) }),
		"convert":    answer(solveConvert),
		"run":        answer(solveRun),
		"sweep":      answer(solveSweep),
		"chart":      answer(solveChart),
		"basins":     answer(solveBasins),
		"verdict":    answer(solveVerdict),
		"accuracy":   answer(solveAccuracy),
		"map":        answer(solveMap),
		"orbit":      answer(solveOrbit),
		"branch":     answer(solveBranch),
		"lyapunov":   answer(solveLyapunov),
		"spectrum":   answer(solveSpectrum),
		"equilibria": answer(solveEquilibria),
		"tangency":   answer(solveTangency),
	}
}

// Solve carries out a request. A run that stops early, as by blowing up, is still a result; the
// error is an *InputError or that of ctx. Solve may be called concurrently.
func Solve(ctx context.Context, r Request) (Result, error) {
	switch r.Study {
	case "models":
		return catalog(), nil
	case "check", "claims":
		return solveCheck(ctx, r)
	}
	solve, known := verbs[r.Study]
	if !known {
		return nil, badInput("There is no study %q. Choose from %s, check, claims and models.",
			r.Study, strings.Join(slices.Sorted(maps.Keys(verbs)), ", "))
	}
	if isODE(r) {
		return solveODE(ctx, r)
	}
	s, err := load(r)
	if err != nil {
		return nil, err
	}
	return s.solve(ctx, solve, maxTotalSteps)
}

func (s *setting) solve(ctx context.Context, solve verb, steps int64) (Result, error) {
	s.budget = &budget{Context: ctx, steps: steps}
	result, err := solve(s.budget, s)
	// Whatever a study that was cut off has found or failed at is beside the point.
	if stopped := s.budget.Err(); stopped != nil {
		return nil, stopped
	}
	return result, err
}

// DecodeRequest reads a request from JSON. It refuses unknown options, so that a misspelt one is
// not silently ignored.
func DecodeRequest(data []byte) (Request, error) {
	var r Request
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(&r)
	var mistyped *json.UnmarshalTypeError
	switch {
	case err == nil:
		return r, refuseNulls(data)
	case errors.As(err, &mistyped) && mistyped.Field != "":
		return r, badInput("The option %q cannot be the %s given.", mistyped.Field, mistyped.Value)
	case strings.Contains(err.Error(), "unknown field"):
		return r, badInput("There is no option %s.", strings.TrimPrefix(err.Error(), "json: unknown field "))
	}
	return r, badInput("The request is not a JSON object: %v.", err)
}

// refuseNulls catches the values that would be read as 0. JavaScript writes NaN as null.
func refuseNulls(data []byte) error {
	var named struct{ Set, Init, Near map[string]*float64 }
	if err := json.Unmarshal(data, &named); err != nil {
		return badInput("The request is not a single JSON object: %v.", err)
	}
	for _, values := range []map[string]*float64{named.Set, named.Init, named.Near} {
		for _, name := range slices.Sorted(maps.Keys(values)) {
			if values[name] == nil {
				return badInput("The value of %s is not a number.", name)
			}
		}
	}
	return nil
}

func (e *InputError) Error() string {
	if e.Line == 0 {
		return e.Message
	}
	return fmt.Sprintf("line %d, column %d: %s", e.Line, e.Column, e.Message)
}

func badInput(format string, args ...any) error {
	return &InputError{Message: fmt.Sprintf(format, args...)}
}
