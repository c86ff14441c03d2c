package plot_test

import (
	"strings"
	"testing"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/plottest"
)

func TestModelWithOtherNamesIsDrawnWhereItCanBe(t *testing.T) {
	for _, view := range []string{"phase", "series"} {
		p := plottest.New()
		picture := plottest.Draw(t, p, plot.Spec{
			View: view, Request: lab.Request{Source: "x' = 1; y' = -y; when x rises to 1: x -> 0; x(0) = 0; y(0) = 1"}.With(course.Until.Is(7)),
			Compared: []plot.Compared{{Request: lab.Request{Source: "x' = -x; z' = 1; x(0) = 1; z(0) = 0; every 1: x -> 2*x"}}},
		})
		if len(picture.Notes) != 1 || !strings.Contains(picture.Notes[0].String(), "has no y") {
			t.Errorf("%s: the notes are %v", view, picture.Notes)
		}
		if _, err := picture.Scene.SVG(picture.Title); err != nil {
			t.Error(err)
		}
		if got, want := len(p.Moment(0.5).Marks[view]), map[string]int{"phase": 1, "series": 3}[view]; got != want {
			t.Errorf("%s: %d moving points, want %d", view, got, want)
		}
	}
}
