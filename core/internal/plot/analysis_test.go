package plot

import (
	"math"
	"reflect"
	"testing"

	"saltus/core/internal/sheet"
	"saltus/core/study"
	"saltus/internal/scene"
)

// drawStudy solves a request and draws it as the page would.
func drawStudy(t *testing.T, p *Plotter, spec Spec) *Picture {
	t.Helper()
	result, err := study.Solve(t.Context(), spec.Request)
	if err != nil {
		t.Fatal(err)
	}
	p.Hold(result)
	spec.Width, spec.Height, spec.Ratio, spec.Studies = 800, 400, 1, map[string]bool{spec.Request.Study: true}
	if _, err := p.Summarize(t.Context(), spec); err != nil {
		t.Fatal(err)
	}
	picture, err := p.Draw(t.Context(), spec)
	if err != nil {
		t.Fatal(err)
	}
	return picture
}

func TestResultsCrossWithTheirInfinities(t *testing.T) {
	want := &study.Verdict{
		Header: study.Header{Study: "verdict"}, Section: -1,
		Orbit:    &study.Orbit{Stable: true, Multipliers: []study.Complex{{0.5, -2}}, Before: [][]float64{{1e-300}}},
		Lyapunov: &study.Exponent{PerTime: study.Number(math.Inf(-1))},
	}
	data := EncodeResult(want)
	if got, err := DecodeResult("verdict", data); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
	if _, err := DecodeResult("verdict", data[:len(data)-3]); err == nil {
		t.Error("a result cut short was accepted")
	}
}

func TestDeepZoomFollowsTheFlow(t *testing.T) {
	until, corner := 600.0, math.Sqrt(0.5)
	var p Plotter
	picture := drawStudy(t, &p, Spec{
		View: "phase", Request: study.Request{Study: "run", Source: "x' = -y; y' = x; x(0) = 1; y(0) = 0", Until: &until},
		Zoom: map[string][2]float64{"x": {corner - 0.01, corner + 0.01}, "y": {corner - 0.01, corner + 0.01}},
	})
	panel, worst, segments := picture.Panels[0], 0.0, 0
	for _, shape := range picture.Scene.Shapes {
		for i := 1; i < len(shape.Points) && shape.Kind == scene.Line && shape.Color == sheet.Light.Curve(0); i++ {
			worst, segments = max(worst, math.Abs(math.Hypot(panel.Values(shape.Points[i-1].Towards(shape.Points[i], 0.5)))-1)), segments+1
		}
	}
	if pixel := 0.02 / panel.Height(); segments == 0 || worst > pixel {
		t.Errorf("%d segments stray up to %.2g pixels from the circle", segments, worst/pixel)
	}
}

func TestSuccessorFunctionKeepsItsGap(t *testing.T) {
	// Starts between Wei and Chen's D and C spiral into the focus.
	const d, c = 0.53273248608, 0.837115786392
	var p Plotter
	picture := drawStudy(t, &p, Spec{View: "map", Request: study.Request{Study: "map", Model: "wei2012", Set: map[string]float64{"h": 1.4}}})
	panel, sides := picture.Panels[1], map[bool]bool{}
	for _, shape := range picture.Scene.Shapes {
		if shape.Kind != scene.Line || shape.Color != sheet.Light.Ink || !panel.Holds(shape.Points[0]) {
			continue
		}
		from, _ := panel.Values(shape.Points[0])
		to, _ := panel.Values(shape.Points[len(shape.Points)-1])
		if sides[from < d] = true; from < c-1e-3 && to > d+1e-3 {
			t.Errorf("a line runs from %v to %v", from, to)
		}
	}
	if len(sides) != 2 {
		t.Error("the graph is missing on one side of the gap")
	}
}

func TestClickOnAPulsedMapStartsWhereItLeads(t *testing.T) {
	var p Plotter
	picture := drawStudy(t, &p, Spec{View: "map", Request: study.Request{Study: "map", Source: "x' = -x; x(0) = 1; every 2: x -> x + 3"}})
	start := p.StartAt("map", picture.Panels[0].At(0.3, 0.3))
	if want := 0.3 * math.Exp(2); !(math.Abs(start["x"]-want) < 1e-4) {
		t.Errorf("start %v, want x = %v", start, want)
	}
}
