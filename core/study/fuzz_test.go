package study_test

import (
	"context"
	"encoding/json"
	"errors"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
	"time"

	"saltus/core/study"
)

func sampleRequests() (list []string) {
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
		list = append(list, `{"study":`+options+`,`+saw+`}`)
	}
	return append(list,
		`{"study":"models"}`, `{"study":"check","claims":["x"]}`, `{"study":"theorems","model":"baek2012","set":{"q":0}}`,
		`{"study":"verdict","source":"x' = -x + sin(2pi t); period 1; every 0.5: Δx = 1; x(0) = 1"}`,
		`{"study":"run","source":"x' = x^2 - sign(x); at 1, 2: x -> ln(x); x(0) = 2","until":9}`, `[]`, `{"set":{"a":null}}`,
	)
}

// FuzzRequest holds that any request is refused as bad input, is answered with a result that can
// be marshalled, or stops soon after its deadline.
func FuzzRequest(f *testing.F) {
	for _, request := range sampleRequests() {
		f.Add(request)
	}
	f.Fuzz(checkRequest)
}

// Changing bytes seldom makes an extreme number and leaves the JSON whole.
func TestRequestsWithExtremeNumbers(t *testing.T) {
	extremes := []string{"0", "-1", "5e-324", "1e-300", "1e300", "-1.7e308", "9223372036854775807", "1000000"}
	number := regexp.MustCompile(`-?\d[\d.e-]*`)
	random := rand.New(rand.NewPCG(5, 6))
	requests := sampleRequests()
	for range 15 * generatedModels() {
		text := number.ReplaceAllStringFunc(requests[random.IntN(len(requests))], func(usual string) string {
			if random.IntN(8) > 0 {
				return usual
			}
			return extremes[random.IntN(len(extremes))]
		})
		checkRequest(t, text)
	}
}

func checkRequest(t *testing.T, text string) {
	t.Helper()
	// A request that ignores its deadline never returns, so only a panic can end the test.
	watchdog := time.AfterFunc(20*time.Second, func() { panic("this ignores its deadline: " + text) })
	defer watchdog.Stop()
	err := solveBriefly(t.Context(), text)
	if _, badInput := errors.AsType[*study.InputError](err); err != nil && !badInput && !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("%s: got %v, which is no input error", text, err)
	}
	if err != nil && strings.Contains(err.Error(), "%!") && !strings.Contains(text, "%") {
		t.Errorf("%s: malformed message: %v", text, err)
	}
}

func solveBriefly(ctx context.Context, text string) error {
	request, err := study.DecodeRequest([]byte(text))
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, 30*time.Millisecond)
	defer cancel()
	result, err := study.Solve(ctx, request)
	if err == nil {
		_, err = json.Marshal(result)
	}
	return err
}
