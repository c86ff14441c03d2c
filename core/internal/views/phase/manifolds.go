package phase

import (
	"math"
	"slices"

	"saltus/core/internal/lab/course"
	"saltus/core/internal/manifold"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/paths"
	"saltus/core/internal/sheet"
	"saltus/core/internal/studies/equilibria"
	"saltus/internal/scene"
)

func manifoldsOverlay() overlay {
	return overlay{
		Overlay: plot.Overlay{Study: equilibria.ManifoldsName, Show: "manifolds"},
		reach:   job.manifoldReach,
		draw:    job.drawManifolds,
	}
}

// manifolds returns the result that has them: the overlay's own, or that of the figure of the equilibria.
func (j job) manifolds() *equilibria.Result {
	for _, study := range [...]string{equilibria.ManifoldsName, equilibria.Name} {
		if found := plot.Held[*equilibria.Result](j.Job, study); found != nil && len(found.Manifolds)+len(found.ManifoldNotes) > 0 {
			return found
		}
	}
	return nil
}

// arm is one side of a manifold, as it shows.
type arm struct {
	equilibria.Manifold
	// flows run from the saddle outward. Those of tail come after so many turns that they are drawn pale.
	flows, tail, jumps [][]scene.Point
}

func (a arm) stable() bool { return a.Kind == string(manifold.Stable) }

func (j job) armColor(a arm) scene.Color {
	if a.stable() {
		return j.Theme.Ink
	}
	return j.Theme.Unstable
}

// drawManifolds draws the stable ones on a broad band, and the unstable ones with double arrows.
// Dashes cannot tell them apart, since they mean a jump.
func (j job) drawManifolds(on canvas) layers {
	found := j.manifolds()
	if found == nil {
		return layers{}
	}
	j.tellManifolds(found)
	if !j.showsOnlyVariables() {
		j.Notes = append(j.Notes, scene.Plain("Manifolds are drawn only where all axes are variables."))
		return layers{}
	}
	var arms []arm
	// The stable ones lie underneath, so that a connection shows as both.
	for _, kind := range [...]manifold.Kind{manifold.Stable, manifold.Unstable} {
		for _, m := range found.Manifolds {
			if m.Kind == string(kind) {
				arms = append(arms, j.placeArm(m, on))
			}
		}
	}
	lines := func(pieces [][]scene.Point, stroke sheet.Stroke) {
		for _, piece := range pieces {
			j.Line(stroke, piece...)
		}
	}
	for _, a := range arms {
		lines(a.tail, sheet.Stroke{Color: j.Theme.Tint(j.armColor(a), 0.4), Width: 0.9})
	}
	for _, a := range arms {
		if a.stable() {
			lines(a.flows, sheet.Stroke{Color: j.Theme.Tint(j.Theme.Ink, 0.17), Width: 7})
		}
	}
	for _, a := range arms {
		lines(a.flows, sheet.Stroke{Color: j.armColor(a), Width: 1.7})
		lines(a.jumps, sheet.Stroke{Color: j.armColor(a), Width: 1.1, Dash: 3.5})
	}
	return layers{
		curves: func() {
			// Trajectories wind onto a loop, and would hide it.
			for _, a := range arms {
				if !a.stable() && a.End == string(manifold.Homoclinic) {
					lines(a.flows, sheet.Stroke{Color: j.armColor(a), Width: 2.2})
				}
			}
			j.drawArmArrows(arms)
		},
		labels: func() { j.nameArms(on, arms) },
		remark: func(at scene.Point) scene.Text { return j.readArms(arms, at, on.flat) },
	}
}

// placeArm projects and clips a manifold.
func (j job) placeArm(m equilibria.Manifold, on canvas) arm {
	// An arm turns pale after so many jumps, or once a stretch has turned so far, or it would bury the picture.
	const boldJumps, boldAngle = 4, 2.2 * math.Pi
	// It is left off after this many times the picture's width and height.
	const mostSpans = 8
	a, path := arm{Manifold: m}, paths.Of(j.Model.Variables, m.Line)
	path.T, path.Jumps = m.Times, m.Jumps
	line, room := on.project.Line(path), mostSpans*(on.box.Width()+on.box.Height())
	angle := boldAngle
	if m.End == string(manifold.Homoclinic) || m.End == string(manifold.AtSaddle) {
		angle = math.Inf(1)
	}
	for k, part := range paths.Stretches(path) {
		if k > boldJumps && !math.IsInf(angle, 1) {
			angle = 0
		}
		if k > 0 && angle > 0 {
			a.jumps = append(a.jumps, on.box.Clip(j.confined(m.Line[part.First-1:part.First+1], on))...)
		}
		points := on.box.Smooth(path.T[part.First:part.End], line[part.First:part.End])
		if !on.flat {
			points = j.confined(m.Line[part.First:part.End], on)
		}
		left := angle
		for _, piece := range on.box.Clip(points) {
			piece, _ = cutAt(piece, room)
			bold, pale := cutAtAngle(piece, &left)
			a.flows, a.tail, room = append(a.flows, bold), append(a.tail, pale), room-lengthOf(piece)
		}
		if left <= 0 {
			angle = 0
		}
	}
	empty := func(piece []scene.Point) bool { return len(piece) < 2 }
	a.flows, a.tail = slices.DeleteFunc(a.flows, empty), slices.DeleteFunc(a.tail, empty)
	return a
}

// confined places a line of states, and cuts it at the walls of a space.
func (j job) confined(states [][]float64, on canvas) (points []scene.Point) {
	// So many points of a segment that meets a wall are tried.
	const parts = 32
	place := func(states [][]float64) []scene.Point { return on.within.Line(paths.Of(j.Model.Variables, states)) }
	line := place(states)
	for i, at := range line {
		if i > 0 && at.Finite() != line[i-1].Finite() {
			between := make([][]float64, parts)
			for k := range between {
				for v, from := range states[i-1] {
					between[k] = append(between[k], from+(states[i][v]-from)*float64(k)/parts)
				}
			}
			points = append(points, place(between)...)
		}
		points = append(points, at)
	}
	return points
}

func (j job) drawArmArrows(arms []arm) {
	// The first arrow stands near the saddle, where it says most.
	const first, spacing, apart, size = 46, 170, 26, 9.5
	var placed []scene.Point
	for _, a := range slices.Backward(arms) {
		if a.stable() && a.End == string(manifold.Homoclinic) {
			continue
		}
		for k, flow := range a.flows {
			length := lengthOf(flow)
			from := min(first, length/2)
			if k > 0 {
				from = min(spacing, length) / 2
			}
			for ; from < length-size && length > apart; from += spacing {
				at, heading := pointAlong(flow, from)
				if slices.ContainsFunc(placed, func(p scene.Point) bool { return p.Sub(at).Length() < apart }) {
					continue
				}
				placed = append(placed, at)
				if a.stable() {
					j.Arrowhead(j.armColor(a), at, heading.Times(-1), size+1)
					continue
				}
				j.Arrowhead(j.armColor(a), at, heading, size)
				at, heading = pointAlong(flow, from+0.7*size)
				j.Arrowhead(j.armColor(a), at, heading, size)
			}
		}
	}
}

// nameArms sets each name once.
func (j job) nameArms(on canvas, arms []arm) {
	var labels []plot.Label
	for _, a := range arms {
		name := a.Kind + " manifold"
		switch {
		case a.End == string(manifold.Homoclinic) && a.stable():
			continue
		case a.End == string(manifold.Homoclinic):
			name = "homoclinic loop"
		case a.stable() && on.flat && len(j.Model.Flowing) == 2 && separates(arms, a.Saddle):
			name = "separatrix"
		}
		i := slices.IndexFunc(labels, func(l plot.Label) bool { return l.Text.String() == name })
		if i < 0 {
			i, labels = len(labels), append(labels, plot.Label{Text: scene.Plain(name), Color: j.armColor(a)})
		}
		labels[i].Curves = append(labels[i].Curves, a.flows...)
	}
	for _, label := range labels {
		j.Label(on.box, label.Curves, label.Text, label.Color)
	}
}

// separates reports whether the two sides of a saddle's unstable manifold are known to have different fates.
func separates(arms []arm, saddle []float64) bool {
	var fates []string
	for _, a := range arms {
		settles := slices.Contains([]manifold.End{manifold.AtEquilibrium, manifold.OnCycle, manifold.Far}, manifold.End(a.End))
		if !a.stable() && settles && slices.Equal(a.Saddle, saddle) {
			fates = append(fates, a.Message)
		}
	}
	return len(fates) == 2 && fates[0] != fates[1]
}

func (j job) readArms(arms []arm, at scene.Point, appended bool) (text scene.Text) {
	reach := pointerReach
	for _, a := range arms {
		if distance := distanceFrom(at, slices.Concat(a.flows, a.tail, a.jumps)); distance <= reach {
			reach, text = distance, slices.Concat(scene.Plain(a.Kind+" manifold of "), stateText(a.Saddle), scene.Plain(", which "+a.Message))
		}
	}
	if appended && text != nil {
		return slices.Concat(scene.Plain(" · "), text)
	}
	return text
}

func (j job) pathOf(states [][]float64) []*course.Path {
	return []*course.Path{paths.Of(j.Model.Variables, states)}
}
