package study_test

import (
	"context"
	"encoding/json"
	"errors"
	"strings"
	"testing"
	"time"

	"saltus/core/study"
)

// FuzzRequest holds that any request is refused as bad input, is answered with a result that can
// be marshalled, or stops soon after its deadline.
func FuzzRequest(f *testing.F) {
	const saw = `"source":"x' = a - x*y; y' = x - y; when x rises to 1: x -> p; x(0) = 0; y(0) = 0; a = 2; p = 0.5"`
	for _, options := range []string{
		`"run","start":-1,"until":5,"path":true,"rtol":1e-6,"set":{"a":3},"init":{"x":0.5}`,
		`"sweep","param":"a","from":1,"to":3,"points":3,"transient":5,"keep":4,"measure":["lyapunov","statistics"]`,
		`"sweep","param":"p","values":[0,1,2],"exhaustive":true,"workers":2,"section":0`,
		`"chart","param":"a","param2":"p","points":2,"points2":2,"from2":0,"to2":0.9`,
		`"basins","param":"x","param2":"y","values":[0,1],"values2":[0,1]`,
		`"map","order":2,"points":5,"from":0,"to":1`, `"orbit","order":1,"near":{"y":0.7},"path":true`,
		`"branch","param":"a","from":2,"to":3,"maxOrder":1`, `"lyapunov","transient":3,"keep":9`,
		`"spectrum","variable":"y","length":16,"spacing":0.5,"skip":1,"window":"hann"`,
		`"verdict"`, `"equilibria"`, `"tangency"`, `"describe"`,
	} {
		f.Add(`{"study":` + options + `,` + saw + `}`)
	}
	for _, request := range []string{
		`{"study":"models"}`, `{"study":"check","claims":["x"]}`, `{"study":"theorems","model":"baek2012","set":{"q":0}}`,
		`{"study":"verdict","source":"x' = -x + sin(2pi t); period 1; every 0.5: Δx = 1; x(0) = 1"}`,
		`{"study":"run","source":"x' = x^2 - sign(x); at 1, 2: x -> ln(x); x(0) = 2","until":9}`, `[]`, `{"set":{"a":null}}`,
	} {
		f.Add(request)
	}
	f.Fuzz(func(t *testing.T, text string) {
		request, err := study.DecodeRequest([]byte(text))
		if err == nil {
			err = solveBriefly(t, request)
		}
		_, badInput := errors.AsType[*study.InputError](err)
		if err != nil && !badInput && !errors.Is(err, context.DeadlineExceeded) {
			t.Fatalf("got %v, which is no input error", err)
		}
		if err != nil && strings.Contains(err.Error(), "%!") && !strings.Contains(text, "%") {
			t.Fatalf("malformed message: %v", err)
		}
	})
}

func solveBriefly(t *testing.T, request study.Request) error {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 30*time.Millisecond)
	defer cancel()
	// A request that ignores its deadline never returns, so only a panic can end the test.
	watchdog := time.AfterFunc(20*time.Second, func() { panic("the request ignores its deadline") })
	defer watchdog.Stop()
	result, err := study.Solve(ctx, request)
	if err == nil {
		_, err = json.Marshal(result)
	}
	return err
}
