package plot_test

import (
	"encoding/csv"
	"math"
	"strconv"
	"strings"
	"testing"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/plottest"
	"saltus/internal/scene"
)

func doubling() plot.Spec {
	until := 2.5
	return plot.Spec{
		View: "series", Width: 600, Height: 400, Ratio: 1, Dark: true,
		Request: lab.Request{Source: "x' = -x; x(0) = 1; every 1: x -> 2*x"}.With(course.Until.Is(until)),
		Starts:  []map[string]float64{{"x": 1}, {"x": 2}},
	}
}

func TestTheCSVAndTheTableHoldTheSolution(t *testing.T) {
	p := plottest.New()
	picture := plottest.Draw(t, p, doubling())
	// 4 exp(-2.5) = 0.32834 and exp(-2) 2 = 0.27067.
	if want := "x stays between 0.2707 and 1, and ends at 0.3283; 2 impulses"; !strings.Contains(picture.Outcome, want) {
		t.Errorf("the outcome is %q, want %q in it", picture.Outcome, want)
	}
	file, err := p.CSV(t.Context(), doubling())
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(file))).ReadAll()
	if err != nil || strings.Join(rows[0], ",") != "start number,t,x" {
		t.Fatalf("got %.40q, %v", file, err)
	}
	if got, _ := strconv.ParseFloat(rows[len(rows)-1][2], 64); math.Abs(got-8*math.Exp(-2.5)) > 1e-8 {
		t.Errorf("the second start ends at %v, want 8 exp(-2.5)", got)
	}
	e, err := p.Excerpt("series", len(rows)-2, 50)
	if err != nil || e.Total != len(rows)-1 || len(e.Rows) != 1 || strings.Join(e.Rows[0], ",") != "2,2.5,0.65668" {
		t.Errorf("the last page is %+v, %v", e, err)
	}
}

func TestAFigureLeavesThePagesPictureAlone(t *testing.T) {
	p := plottest.New()
	if _, err := p.Draw(t.Context(), doubling()); err != nil {
		t.Fatal(err)
	}
	at := scene.Point{X: 300, Y: 200}
	before := p.Read("series", at)
	svg, err := p.Figure(t.Context(), doubling())
	if err != nil || !strings.Contains(string(svg), `height="100%" fill="#ffffff"`) {
		t.Fatalf("the figure is not on white: %.300s, %v", svg, err)
	}
	if after := p.Read("series", at); after.Marks["series"][0] != before.Marks["series"][0] {
		t.Errorf("the pointer marks %v, and before the figure %v", after.Marks, before.Marks)
	}
}
