package plot

import (
	"math"
	"slices"

	"saltus/core/internal/sheet"
	"saltus/core/study"
	"saltus/internal/scene"
)

// projection gives the place on the sheet of each sample of a path.
type projection func(path *study.Path) func(sample int) scene.Point

// drawPhase draws the trajectories against two or three axes. A model of one variable is drawn
// against time, over its slope field.
func drawPhase(j *job) error {
	runs, err := j.plotter.trajectories(j.ctx, j.Spec)
	if err != nil {
		return err
	}
	names := j.Axes
	if len(names) == 0 {
		if names = j.model.flowing[:min(len(j.model.flowing), 3)]; len(names) == 1 {
			names = []string{"t", names[0]}
		}
	}
	if distinct := slices.Compact(slices.Sorted(slices.Values(names))); len(names) < 2 || len(names) > 3 || len(distinct) < len(names) {
		return refuse("the phase plane needs two or three different axes")
	}
	j.Shown = names
	j.data, j.Outcome = func() data { return j.runData(runs) }, j.runOutcome(runs)
	axes := make([]sheet.Axis, len(names))
	for i, name := range names {
		if axes[i], err = j.fitted(runs, name, j.overlaid(runs, name)...); err != nil {
			return err
		}
	}
	j.Title = "Phase plane: " + axes[1].Title.String() + ", against " + axes[0].Title.String()
	if len(axes) == 3 {
		j.Title += ", and " + axes[2].Title.String()
		j.Description = spans(axes...)
		j.drawSpace(runs, [3]sheet.Axis(axes))
		return nil
	}
	return j.drawPlane(runs, [2]sheet.Axis(axes))
}

// overlaid returns the values on one axis of all that is drawn besides the trajectories.
func (j *job) overlaid(runs []*study.Run, name string) (lists [][]float64) {
	if slices.Contains(j.Shown, "t") {
		return nil
	}
	for _, orbit := range j.listedOrbits() {
		lists = append(lists, samples(orbit.Path, name))
	}
	// An earlier verdict counts too, or the axes would jump to and fro while a slider moves.
	if verdict := held[*study.Verdict](j.plotter, j.Spec, "verdict"); verdict != nil && verdict.Orbit != nil && verdict.Orbit.Path != nil {
		lists = append(lists, samples(verdict.Orbit.Path, name))
	}
	for _, s := range j.others {
		if cycle := s.cycle(); cycle != nil {
			lists = append(lists, samples(cycle, name))
		}
	}
	states := j.tangencyPoints()
	if j.Equilibria {
		states = append(states, j.nearEquilibria(runs)...)
	}
	return append(lists, samples(j.model.pathOf(states), name))
}

// fitted returns an axis that holds the runs, more values, and those thresholds on it that are not
// far off.
func (j *job) fitted(runs []*study.Run, name string, more ...[]float64) (sheet.Axis, error) {
	lists, err := allSamples(withOthers(runs, j.others), name)
	if err != nil {
		return sheet.Axis{}, err
	}
	lists = append(lists, more...)
	axis := j.model.axis(name, j.Log).Fit(lists...)
	if name == "t" {
		until := orElse(j.Request.Until, j.Request.Start+j.model.Defaults.Until)
		if !slices.ContainsFunc(withOthers(runs, j.others), func(run *study.Run) bool { return run.Status == "ok" }) {
			return axis, nil
		}
		return axis.Zoom(j.Request.Start, until), nil
	}
	levels := j.levelValues(name)
	for _, s := range j.others {
		levels = append(levels, s.levelValues(name)...)
	}
	for _, level := range levels {
		if axis.Share(level) > -2 && axis.Share(level) < 3 {
			lists = append(lists, []float64{level})
		}
	}
	return axis.Fit(lists...), nil
}

// levels names the parameters at which a variable sets off an impulse.
func (j *job) levels(variable string) (parameters []string) {
	for _, impulse := range j.model.Impulses {
		if impulse.Variable == variable && !slices.Contains(parameters, impulse.Parameter) {
			parameters = append(parameters, impulse.Parameter)
		}
	}
	return parameters
}

func (j *job) drawPlane(runs []*study.Run, home [2]sheet.Axis) error {
	j.Picture.Panels = j.Sheet.Panels(j.zoomed(home[0]), j.zoomed(home[1]))
	panel := j.Picture.Panels[0]
	finishGeometry, err := j.drawGeometry(panel, home)
	if err != nil {
		return err
	}
	project := func(path *study.Path) func(int) scene.Point {
		xs, ys := samples(path, panel.X.Name), samples(path, panel.Y.Name)
		return func(i int) scene.Point { return panel.At(xs[i], ys[i]) }
	}
	safe, nameTangency := j.drawTangency(panel.Box, project)
	j.drawTrajectories(runs, panel.Box, project, func(at scene.Point) scene.Text {
		x, y := panel.Values(at)
		if sheet.Encloses(safe, at) {
			return slices.Concat(j.model.equalities(j.Shown, x, y), scene.Plain(" · never meets the threshold"))
		}
		return j.model.equalities(j.Shown, x, y)
	})
	nameTangency()
	j.drawEquilibria(panel.Box, project)
	finishGeometry()
	for i, run := range runs {
		if len(run.Path.T) > 0 {
			if at := project(run.Path)(0); panel.Holds(at) {
				j.Handles = append(j.Handles, Handle{Box: sheet.Box{Left: at.X, Top: at.Y, Right: at.X, Bottom: at.Y}, Start: i})
			}
		}
	}
	j.addLevelHandles(0)
	return nil
}

// addLevelHandles lets the thresholds on either axis of a panel be dragged.
func (j *job) addLevelHandles(index int) {
	panel := j.Picture.Panels[index]
	for i, axis := range [...]sheet.Axis{panel.X, panel.Y} {
		for _, parameter := range j.levels(axis.Name) {
			level := j.parameter(parameter)
			handle, at := Handle{Box: panel.Box, Panel: index, Parameter: parameter, Axis: "xy"[i : i+1]}, panel.At(level, level)
			if i == 0 {
				handle.Left, handle.Right = at.X, at.X
			} else {
				handle.Top, handle.Bottom = at.Y, at.Y
			}
			if share := axis.Share(level); share >= 0 && share <= 1 {
				j.Handles = append(j.Handles, handle)
			}
		}
	}
}

func (j *job) drawSpace(runs []*study.Run, axes [3]sheet.Axis) {
	j.Picture.Turn = []float64{35, 22}
	if turn := j.Spec.Turn; len(turn) == 2 {
		j.Picture.Turn = []float64{turn[0], min(max(turn[1], 0), 85)}
	}
	cube := j.Cube(axes, j.Picture.Turn[0], j.Picture.Turn[1])
	box := sheet.Box{Right: j.Width, Bottom: j.Height}
	var labels []label
	for i, axis := range axes {
		var drawn []float64
		for _, s := range append([]setting{{job: j, Key: sheet.Key{Color: j.Theme.Threshold}}}, j.others...) {
			for _, parameter := range s.levels(axis.Name) {
				if share := axis.Share(s.parameter(parameter)); share >= 0 && share <= 1 && !slices.Contains(drawn, share) {
					drawn = append(drawn, share)
					corners := cube.Slice(i, share)
					j.Fill(sheet.Translucent(s.Color, 0.08), corners...)
					outline := j.Curve(box, sheet.Stroke{Color: s.Color, Width: 1}, append(corners, corners[0])...)
					j.Badge(s.Badge, s.Color, corners[0])
					labels = append(labels, label{outline, s.model.formula(axis.Name + " = " + parameter), s.Color})
				}
			}
		}
	}
	project := func(path *study.Path) func(int) scene.Point {
		xs, ys, zs := samples(path, axes[0].Name), samples(path, axes[1].Name), samples(path, axes[2].Name)
		return func(i int) scene.Point { return cube.At(xs[i], ys[i], zs[i]) }
	}
	j.drawTrajectories(runs, box, project, func(scene.Point) scene.Text { return scene.Text{} })
	j.drawEquilibria(box, func(path *study.Path) func(int) scene.Point {
		return func(i int) scene.Point {
			for _, axis := range axes {
				if share := axis.Share(samples(path, axis.Name)[i]); !(share > -1e-9 && share < 1+1e-9) {
					return scene.Point{X: math.NaN()}
				}
			}
			return project(path)(i)
		}
	})
	for _, label := range labels {
		j.Label(box, label.curves, label.text, label.color)
	}
}
