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
	for want, c := range map[string]struct {
		request study.Request
		options figure.Options
	}{
		"image of ":                 {run, figure.Options{}},
		"time, ":                    {run, figure.Options{View: "series", Log: true}},
		"z":                         {study.Request{Study: "run", Model: "zhao2014"}, figure.Options{}},
		", just before the impulse": {sweep, figure.Options{}},
		", just after the impulse":  {sweep, figure.Options{After: true}},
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
