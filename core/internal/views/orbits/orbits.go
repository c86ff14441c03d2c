package orbits

import (
	"math"
	"slices"
	"strconv"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/cycle"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/notation"
	"saltus/core/internal/sheet"
	study "saltus/core/internal/studies/orbits"
	"saltus/internal/scene"
)

// draw draws the multipliers of the periodic orbits against the unit circle, and lists them.
func (j job) draw() error {
	found, err := plot.Needed[*study.Result](j.Job)
	if err != nil {
		return err
	}
	j.Data, j.Outcome = func() plot.Data { return orbitData(found) }, orbitOutcome(found)
	reach := 1.35
	for _, orbit := range found.Orbits {
		for _, z := range orbit.Multipliers {
			if size := notation.Modulus(z); size < 2.8 {
				reach = max(reach, math.Ceil(2*size+0.3)/2)
			}
		}
	}
	axis := func(name, title string) sheet.Axis {
		return sheet.Axis{Name: name, Role: sheet.Reading, Min: -reach, Max: reach, Title: scene.Plain(title)}
	}
	j.Title = "Multipliers of the periodic orbits, against the unit circle"
	panel := j.Square(axis("re", "multiplier, real part"), axis("im", "imaginary part"))
	j.Picture.Panels = []sheet.Panel{panel}
	j.drawUnitCircle(panel)
	for i := range slices.Backward(found.Orbits) {
		j.drawMultipliers(panel, i, &found.Orbits[i])
	}
	if found.Order > 0 {
		j.Settings = map[string]any{"order": found.Order}
	}
	if len(found.Orbits) == 0 {
		j.Notes = append(j.Notes, j.Model.Prose(found.Message))
		return nil
	}
	j.Tables = append(j.Tables, j.orbitTable(found))
	if criterion := j.criterionTable(found.Orbits); criterion.Rows != nil {
		j.Tables = append(j.Tables, criterion)
	}
	return nil
}

func (j job) drawUnitCircle(panel sheet.Panel) {
	const sides = 120
	var circle []scene.Point
	for i := range sides + 1 {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / sides)
		circle = append(circle, panel.At(cos, sin))
	}
	j.Fill(sheet.Translucent(j.Theme.Curve(0), 0.06), circle[:sides]...)
	j.Rule(j.Theme.Field, panel.At(panel.X.Min, 0), panel.At(panel.X.Max, 0))
	j.Rule(j.Theme.Field, panel.At(0, panel.Y.Min), panel.At(0, panel.Y.Max))
	j.Curve(panel.Box, sheet.Stroke{Color: j.Theme.Curve(0), Width: 1.2}, circle...)
	j.Label(panel.Box, [][]scene.Point{circle}, scene.Plain("unit circle"), j.Theme.Curve(0))
}

// drawMultipliers marks an orbit's multipliers. An arrowhead at the edge points to one beyond it.
func (j job) drawMultipliers(panel sheet.Panel, index int, orbit *cycle.Orbit) {
	color, name := j.OrbitColor(index), strconv.Itoa(index+1)
	for k, z := range orbit.Multipliers {
		re, im := float64(z[0]), float64(z[1])
		at, value := panel.At(re, im), notation.Eigenvalues([]lab.Complex{{z[0], lab.Number(math.Abs(im))}}, 6)
		text := slices.Concat(scene.Plain("orbit "+name+", multiplier "), value)
		if panel.Holds(at) {
			j.MarkStability(panel.Box, at, orbit.Stable, color, text)
		} else if heading := at.Sub(panel.At(0, 0)).Unit(); heading.Finite() {
			at = panel.At(0, 0).Add(heading.Times(panel.Width()/2 - 6))
			j.Arrowhead(color, at, heading, 11)
			j.Landmarks = append(j.Landmarks, plot.Landmark{At: at, Text: text})
		}
		if k == 0 {
			j.Note(panel.Box, at, scene.Plain(name), color)
		}
	}
}

func (j job) orbitTable(found *study.Result) plot.Table {
	const digits = 6
	t := plot.Table{Title: "Orbits of order " + strconv.Itoa(found.Orbits[0].Order), Head: notation.Words("Orbit", "Period", "Multipliers", "Nature")}
	if found.Message != "" {
		t.Note = j.Model.Prose(found.Message)
	}
	for i, orbit := range found.Orbits {
		nature := scene.Plain(notation.Stability(orbit.Stable, orbit.Neutral))
		if len(orbit.Absent) > 0 {
			nature = slices.Concat(nature, scene.Plain(", semi-trivial: "), j.zeros(orbit.Absent))
		}
		row := t.Add(scene.Plain(strconv.Itoa(i+1)), notation.Number(orbit.Period, digits), notation.Eigenvalues(orbit.Multipliers, digits), nature)
		row.Color = scene.Hex(j.OrbitColor(i))
	}
	return t
}

// zeros sets "x = y = 0".
func (j job) zeros(names []string) (text scene.Text) {
	for _, name := range names {
		text = slices.Concat(text, j.Model.Symbol(name), scene.Plain("\u00a0=\u00a0"))
	}
	return append(text, scene.Span{Text: "0"})
}

func (j job) criterionTable(orbits []cycle.Orbit) plot.Table {
	const digits = 6
	t := plot.Table{
		Title: "The criterion, term by term",
		Head:  notation.Words("Orbit", "Jump factors Δ", "Integral of the divergence", "Product", "Variational multiplier"),
		Note:  scene.Plain("The product is that of the jump factors and the exponential of the integral. The orbit is stable if it lies between −1 and 1."),
	}
	for i, orbit := range orbits {
		if c := orbit.Criterion; c != nil {
			row := t.Add(scene.Plain(strconv.Itoa(i+1)), notation.Numbers(c.JumpFactors, digits), notation.Number(c.Divergence, digits),
				notation.Number(c.Multiplier, digits), notation.Eigenvalues(orbit.Multipliers, digits))
			row.Color = scene.Hex(j.OrbitColor(i))
		}
	}
	return t
}
