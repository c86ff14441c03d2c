package figure_test

import (
	"encoding/xml"
	"errors"
	"slices"
	"testing"

	"saltus/core/figure"
	"saltus/core/study"
)

func TestSVGNamesWhatItShows(t *testing.T) {
	points := 6
	run, sweep := study.Request{Study: "run", Model: "baek2012"}, study.Request{Study: "sweep", Model: "baek2012", Points: &points}
	low, high, order := 6.0, 8.0, 1
	wei := map[string]float64{"h": 1.4}
	for want, c := range map[string]struct {
		request study.Request
		options figure.Options
	}{
		"order 2":                        {study.Request{Study: "chart", Model: "baek2012", Values: []float64{5, 10}, Values2: []float64{0.1}}, figure.Options{}},
		"peak of ":                       {study.Request{Study: "chart", Model: "baek2012", Points: &points}, figure.Options{Color: "peak.y"}},
		"B: ":                            {study.Request{Study: "basins", Model: "wei2012", Set: wei, Points: &points}, figure.Options{}},
		"image of ":                      {run, figure.Options{}},
		"x":                              {study.Request{Study: "verdict", Model: "baek2012"}, figure.Options{}},
		"orbit 1":                        {study.Request{Study: "orbit", Model: "baek2012"}, figure.Options{}},
		"unit circle":                    {study.Request{Study: "orbit", Model: "baek2012"}, figure.Options{View: "orbits"}},
		"flip":                           {study.Request{Study: "branch", Model: "baek2012", From: &low, To: &high, Points: &points, MaxOrder: &order}, figure.Options{}},
		"impulses per unit time":         {sweep, figure.Options{Under: []string{"lyapunov", "rate"}}},
		"successor function: change of ": {study.Request{Study: "map", Model: "baek2012"}, figure.Options{}},
		"λ":                              {study.Request{Study: "lyapunov", Model: "baek2012"}, figure.Options{}},
		"power of ":                      {study.Request{Study: "spectrum", Model: "baek2012"}, figure.Options{}},
		"stable focus":                   {study.Request{Study: "equilibria", Model: "wei2012", Set: wei}, figure.Options{}},
		"G":                              {study.Request{Study: "tangency", Model: "wei2012", Set: wei}, figure.Options{}},
		"time, ":                         {run, figure.Options{View: "series", Log: true}},
		"z":                              {study.Request{Study: "run", Model: "zhao2014"}, figure.Options{}},
		"just before the impulse":        {sweep, figure.Options{}},
		"just after the impulse":         {sweep, figure.Options{After: true}},
	} {
		svg, err := figure.SVG(t.Context(), c.request, c.options)
		if err != nil {
			t.Fatal(err)
		}
		var got struct {
			Spans []string `xml:"text>tspan"`
		}
		if err := xml.Unmarshal(svg, &got); err != nil || !slices.Contains(got.Spans, want) {
			t.Errorf("want a label %q, got %q, %v", want, got.Spans, err)
		}
	}
}

func TestSVGRefusesWhatItCannotDraw(t *testing.T) {
	for _, options := range []figure.Options{{View: "pie"}, {View: "diagram"}, {Axes: []string{"x"}}, {Axes: []string{"x", "x"}}, {Axes: []string{"x", "w"}}} {
		_, err := figure.SVG(t.Context(), study.Request{Study: "run", Model: "baek2012"}, options)
		if input := new(*study.InputError); !errors.As(err, input) {
			t.Errorf("%+v: got %v, want an InputError", options, err)
		}
	}
}
