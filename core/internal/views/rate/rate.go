package rate

import (
	"math"
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/paths"
	"saltus/core/internal/plot/trace"
	"saltus/core/internal/sheet"
	"saltus/core/internal/studies/equilibria"
	"saltus/core/internal/studies/run"
	"saltus/internal/scene"
)

// samples is the number of states at which the rate is taken: about one for each pixel.
const samples = 801

func (j job) draw() error {
	if len(j.Model.Flowing) != 1 {
		return plot.Refuse("the phase line needs a model with one differential equation")
	}
	name := j.Model.Flowing[0]
	request := j.Request.For(equilibria.Name, lab.Set, lab.Init)
	if len(j.Starts) > 0 {
		request = request.With(lab.Init.Is(j.Starts[0]))
	}
	known, err := j.equilibria(request, name)
	if err != nil {
		return err
	}
	setting, err := j.Plotter.Catalog.Prepare(lab.Study{Takes: takes, FromODE: lab.InOwnTime}, request)
	if err != nil {
		return err
	}
	runs, err := j.Trajectories()
	if err != nil {
		return err
	}
	l, landmarks := lineOf(setting, name), j.landmarks(name, runs, known)
	low, high := slices.Min(landmarks), slices.Max(landmarks)
	across := j.Zoomed(j.stateAxis(name, low, high))
	xs := trace.Nodes(across, 0, 1, samples)
	points, turns := graph(l.rate, xs)
	rests := l.restsAmong(known, turns, across.Min, across.Max)

	j.Shown, j.Picture.Panels = []string{name}, j.Sheet.Panels(across, j.rateAxis(name, points, low, high))
	panel := j.Picture.Panels[0]
	j.Line(sheet.Stroke{Color: j.Theme.Ink, Width: 1.2}, panel.At(across.Min, 0), panel.At(across.Max, 0))
	labels := j.drawThresholds(panel, l.thresholds(xs))
	j.DrawCurves(panel, [][][2]float64{points}, sheet.Stroke{Color: j.Theme.Nullclines[0], Width: 2.2})
	for _, still := range stillStretches(points) {
		j.Line(sheet.Stroke{Color: j.Theme.Ink, Width: 5}, panel.At(still[0], 0), panel.At(still[1], 0))
	}
	j.drawArrows(panel, l, rests)
	j.drawStarts(panel, l, runs)
	j.drawRests(panel, rests)
	for _, label := range labels {
		j.Label(panel.Box, label.Curves, label.Text, label.Color)
	}
	j.AddLevelHandles(0)
	j.tell(panel, l, points, rests)
	return nil
}

// drawThresholds draws each as an upright line, with its jump as a dashed arc under the phase line.
func (j job) drawThresholds(panel sheet.Panel, thresholds []threshold) (labels []plot.Label) {
	const segments, deepest = 32, 30
	color := j.Theme.Threshold
	for _, t := range thresholds {
		from, to := panel.At(t.at, 0), panel.At(t.lands, 0)
		upright := j.Curve(panel.Box, sheet.Stroke{Color: color, Width: 1.6}, scene.Point{X: from.X, Y: panel.Bottom}, scene.Point{X: from.X, Y: panel.Top})
		labels = append(labels, plot.Label{Curves: upright, Text: j.Model.Formula(t.equation), Color: color})
		if !to.Finite() {
			continue
		}
		depth, arc := min(deepest, math.Abs(to.X-from.X)/2, 0.8*(panel.Bottom-from.Y)), []scene.Point{}
		for k := 0.0; k <= segments; k++ {
			sin, cos := math.Sincos(math.Pi * k / segments)
			arc = append(arc, from.Towards(to, (1-cos)/2).Shift(0, depth*sin))
		}
		for _, piece := range j.Curve(panel.Box, sheet.Stroke{Color: color, Width: 1.2, Dash: 3.5}, arc...) {
			j.Arrow(color, piece, 0.5, 9)
		}
		j.Marks(panel.Box, scene.Dots, color, 2.6, to)
	}
	return labels
}

// drawArrows shows the flow on each stretch between two rests.
func (j job) drawArrows(panel sheet.Panel, l line, rests []rest) {
	const spacing, shortest, size = 80, 20, 11
	ends := []float64{panel.X.Min}
	for _, r := range rests {
		ends = append(ends, r.at)
	}
	ends = append(ends, panel.X.Max)
	for i := 1; i < len(ends); i++ {
		from, to := panel.At(ends[i-1], 0), panel.At(ends[i], 0)
		count := max(math.Round((to.X-from.X)/spacing), 1)
		for k := 0.5; k < count && to.X-from.X >= shortest; k++ {
			at := from.Towards(to, k/count)
			x, _ := panel.Values(at)
			if sign := signOf(l.rate(x)); math.Abs(sign) == 1 {
				j.Arrowhead(j.Theme.Ink, at, scene.Point{X: sign}, size)
			}
		}
	}
}

// drawStarts marks each with a wedge that points at the phase line, since a ring would be an unstable equilibrium.
// It stands on the side away from the graph.
func (j job) drawStarts(panel sheet.Panel, l line, runs []*run.Result) {
	const gap, height, half = 3, 11, 5.5
	for i, run := range slices.Backward(runs) {
		if len(run.Path.T) == 0 {
			continue
		}
		x, color := paths.Samples(run.Path, j.Shown[0])[0], j.Theme.Curve(i)
		at, side := panel.At(x, 0), math.Copysign(1, l.rate(x))
		if !panel.Holds(at) {
			continue
		}
		j.Curve(panel.Box, sheet.Stroke{Color: j.Theme.Tint(color, 0.55), Width: 1}, at, panel.At(x, l.rate(x)))
		j.Marks(panel.Box, scene.Dots, color, 2.6, panel.At(x, l.rate(x)))
		j.Fill(color, at.Shift(0, side*gap), at.Shift(half, side*(gap+height)), at.Shift(-half, side*(gap+height)))
		grip := at.Shift(0, side*(gap+height/2.0))
		j.AddStartHandle(panel, grip, i)
		j.Landmarks = append(j.Landmarks, plot.Landmark{At: grip, Text: slices.Concat(scene.Plain("start: "), j.reading(l, x))})
	}
	j.Places = func(path *course.Path, sample int) []scene.Point {
		return []scene.Point{panel.At(paths.Samples(path, j.Shown[0])[sample], 0)}
	}
}

// drawRests fills the half of each dot from which the flow comes.
func (j job) drawRests(panel sheet.Panel, rests []rest) {
	const radius, corners, mostNamed = 5.2, 16, 7
	box := panel.Grow(1)
	for _, r := range rests {
		if !r.equilibrium {
			continue
		}
		at := panel.At(r.at, 0)
		j.Marks(box, scene.Dots, j.Theme.Paper, radius+2, at)
		j.Marks(box, scene.Rings, j.Theme.Ink, radius, at)
		switch r.kind() {
		case "stable":
			j.Marks(box, scene.Dots, j.Theme.Ink, radius, at)
		case "semi-stable":
			var half []scene.Point
			for k := 0.0; k <= corners; k++ {
				sin, cos := math.Sincos(math.Pi * k / corners)
				half = append(half, at.Shift(-r.before*radius*sin, radius*cos))
			}
			j.Fill(j.Theme.Ink, half...)
		}
		j.Landmarks = append(j.Landmarks, plot.Landmark{At: at, Text: slices.Concat(scene.Plain(r.kind()+" equilibrium: "), j.Model.Equalities(j.Shown, r.at))})
		if len(rests) <= mostNamed && r.at != 0 {
			j.Note(panel.Box, at.Shift(0, -4), sheet.Number(r.at, 3), j.Theme.Ink)
		}
	}
}
