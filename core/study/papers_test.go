package study_test

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"saltus/core/study"
	"saltus/models"
)

// paperCase is an entry of testdata/papers.json, whose values were computed apart from Saltus.
type paperCase struct {
	ID, Model, Kind string
	Params          map[string]float64
	Initial         []float64
	Value           json.RawMessage
	Tolerance       struct {
		tolerance
		PerImpulse float64 `json:"abs_per_impulse"`
		PerTime    float64 `json:"abs_per_time"`
	}
}

func named(state []float64) map[string]float64 {
	values := map[string]float64{}
	for i, v := range state {
		values["xyz"[i:i+1]] = v
	}
	return values
}

func (c paperCase) request(verb string) study.Request {
	return study.Request{Study: verb, Model: c.Model, Set: c.Params, Init: named(c.Initial), Rtol: new(1e-11)}
}

func eachPaperCase(t *testing.T, kind string, count int, test func(*testing.T, paperCase)) {
	t.Helper()
	cases := slices.DeleteFunc(reference[paperCase](t, "papers.json"), func(c paperCase) bool { return c.Kind != kind })
	equal(t, "cases", len(cases), count)
	for _, c := range cases {
		t.Run(c.ID, func(t *testing.T) {
			t.Parallel()
			test(t, c)
		})
	}
}

func TestPapersStateAtTime(t *testing.T) {
	eachPaperCase(t, "state_at_time", 5, func(t *testing.T, c paperCase) {
		want := decode[struct {
			T        float64
			State    []float64
			Impulses int
		}](t, c.Value)
		r := c.request("run")
		r.Until = &want.T
		got := solve[*study.Run](t, r)
		c.Tolerance.checkAll(t, "state", got.State, want.State)
		equal(t, "impulses", len(got.Events), want.Impulses)
	})
}

func TestPapersEventTimes(t *testing.T) {
	eachPaperCase(t, "event_times", 7, func(t *testing.T, c paperCase) {
		want := decode[struct {
			Times         []float64
			Before, After [][]float64
		}](t, c.Value)
		r := c.request("run")
		r.Until = new(want.Times[4] + 0.01)
		if c.ID == "nie-falling-on" {
			source, _ := models.Source(c.Model)
			r.Model, r.Source = "", strings.Replace(source, "rises to h1", "crosses h1", 1)
		}
		got := solve[*study.Run](t, r)
		c.Tolerance.checkAll(t, "times", timesOf(got.Events), want.Times)
		for i, event := range got.Events {
			c.Tolerance.checkAll(t, "before", event.Before, want.Before[i])
			c.Tolerance.checkAll(t, "after", event.After, want.After[i])
		}
	})
}

func TestPapersAttractorOrder(t *testing.T) {
	eachPaperCase(t, "attractor_order", 4, func(t *testing.T, c paperCase) {
		got, want := column(t, c.request(""), "p", c.Params["p"]), decode[int](t, c.Value)
		equal(t, "order", got.Order, want)
		equal(t, "chaotic", got.Regime == "chaotic", want == 0)
	})
}

type paperOrbit struct {
	Order          int
	Before, After  [][]float64
	FlightTimes    []float64 `json:"flight_times"`
	Period         float64
	Multipliers    []float64
	MultipliersImg []float64 `json:"multipliers_imag"`
	Stable         bool
}

func TestSweepsSettleOnThePapersStableOrbits(t *testing.T) {
	eachPaperCase(t, "orbit", 46, func(t *testing.T, c paperCase) {
		want := decode[paperOrbit](t, c.Value)
		r := c.request("")
		r.Rtol = nil
		got := column(t, r, "p", c.Params["p"])
		if want.Stable {
			equal(t, "order", got.Order, want.Order)
			equal(t, "some species dies out", len(got.Extinct) > 0, slices.Contains(want.Before[0], 0))
		} else {
			equal(t, "extinct", len(got.Extinct), 0)
		}
	})
}

func TestPreyStaysPositiveAtTinyDensities(t *testing.T) {
	set := map[string]float64{"a": 1, "b": 0.6, "h": 0.3, "p": 0.2, "r": 0.1, "q": 27}
	r := study.Request{Study: "run", Model: "baek2012", Set: set, Init: named([]float64{0.1, 0.2}), Until: new(2000.), Path: true}
	if lowest := slices.Min(solve[*study.Run](t, r).Path.Values[0]); !(lowest > 0 && lowest < 1e-12) {
		t.Errorf("the prey's lowest density is %v", lowest)
	}
	equal(t, "order", column(t, r, "q", 27).Order, 7)
}
