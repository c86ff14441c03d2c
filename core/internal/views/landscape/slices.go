package landscape

import (
	"maps"
	"math"
	"slices"

	"saltus/core/internal/plot"
	"saltus/core/internal/plot/paths"
	"saltus/core/internal/sheet"
	"saltus/core/internal/studies/optimize"
	"saltus/internal/scene"
)

// drawSlices draws the measure along each range, on one scale.
func (j *job) drawSlices(room sheet.Box) {
	r := j.r
	var all []float64
	for _, cut := range r.Slices {
		all = append(all, cut.Objective...)
	}
	y := j.extent(all)
	if len(r.Slices) == 0 {
		panel := j.PanelsIn(room, j.axis(r.Varied[0], true), y)[0]
		j.add(panel, nil)
		j.writeIn(panel, map[bool]string{true: "searching…", false: "no values"}[r.Status == optimize.Searching])
		return
	}
	rooms, across := divide(room, len(r.Slices))
	for i, cut := range r.Slices {
		own := y
		if i%across > 0 {
			own.Title = nil
		}
		x := j.axis(r.Varied[i], true)
		if x.Title.Width(sheet.TitleSize) > rooms[i].Width()-60 {
			x = j.axis(r.Varied[i], false)
		}
		panel := j.PanelsIn(rooms[i], x, own)[0]
		j.drawSlice(panel, cut)
		j.add(panel, func(at scene.Point) plot.Reading {
			value, _ := panel.Values(at)
			k, values := paths.NearestIndex(cut.Values, value), map[string]float64{}
			if centre := r.Centre(); centre != nil {
				maps.Copy(values, centre.Values)
			}
			values[cut.Name] = node(cut.Values, k)
			return j.reading(values, cut.Objective[k], cut.Feasible[k])
		})
	}
}

func (j *job) writeIn(panel sheet.Panel, words string) {
	j.Text(scene.Plain(words), scene.Point{X: panel.Left + panel.Width()/2, Y: panel.Top + 0.4*panel.Height()}, scene.Middle, sheet.TitleSize, j.Theme.Muted)
}

// divide returns the cells of the grid whose shape is most pleasant, and how many stand in a row.
func divide(room sheet.Box, count int) (cells []sheet.Box, across int) {
	const shape = 1.1
	best := 0.0
	for columns := 1; columns <= count; columns++ {
		if size := min(room.Width()/float64(columns)/shape, room.Height()/float64((count+columns-1)/columns)); size > best {
			across, best = columns, size
		}
	}
	across = max(across, 1)
	width, height := math.Floor(room.Width()/float64(across)), math.Floor(room.Height()/float64((count+across-1)/across))
	for i := range count {
		left, top := room.Left+float64(i%across)*width, room.Top+float64(i/across)*height
		cells = append(cells, sheet.Box{Left: left, Top: top, Right: left + width, Bottom: top + height})
	}
	return cells, across
}

// stretch is a run of a slice's points that are all feasible, all infeasible or all without a value.
type stretch struct {
	from, to int
	word     string
}

func stretchesOf(cut optimize.Slice) (list []stretch) {
	for i, feasible := range cut.Feasible {
		word := ""
		if math.IsNaN(cut.Objective[i]) {
			word = noValue
		} else if !feasible {
			word = infeasible
		}
		if len(list) == 0 || list[len(list)-1].word != word {
			list = append(list, stretch{i, i, word})
		}
		list[len(list)-1].to = i
	}
	return list
}

// withCentre adds the best setting to a slice, so that the curve passes through its mark.
func (j *job) withCentre(cut optimize.Slice) optimize.Slice {
	centre := j.r.Centre()
	if centre == nil {
		return cut
	}
	if i, found := slices.BinarySearch(cut.Values, centre.Values[cut.Name]); !found {
		cut.Values = slices.Insert(slices.Clone(cut.Values), i, centre.Values[cut.Name])
		cut.Objective = slices.Insert(slices.Clone(cut.Objective), i, float64(centre.Objective))
		cut.Feasible = slices.Insert(slices.Clone(cut.Feasible), i, j.r.Status == optimize.OK)
	}
	return cut
}

func (j *job) drawSlice(panel sheet.Panel, cut optimize.Slice) {
	cut = j.withCentre(cut)
	var points []scene.Point
	for i, v := range cut.Values {
		points = append(points, panel.At(v, cut.Objective[i]))
	}
	list, last := stretchesOf(cut), len(points)-1
	for _, s := range list {
		j.shade(panel, points[max(s.from-1, 0)].X, points[min(s.to+1, last)].X, s.word)
	}
	if x := panel.At(j.present(cut.Name), 0).X; x >= panel.Left && x <= panel.Right && j.inPage() {
		j.Line(sheet.Stroke{Color: j.Theme.Muted, Width: 1, Dash: 3}, scene.Point{X: x, Y: panel.Top}, scene.Point{X: x, Y: panel.Bottom})
		j.Text(scene.Plain(now), scene.Point{X: min(max(x, panel.Left+14), panel.Right-14), Y: panel.Bottom - 6}, scene.Middle, sheet.TickSize, j.Theme.Muted)
	}
	for _, s := range list {
		stroke := sheet.Stroke{Color: j.Theme.Curve(0), Width: 2.2}
		if s.word != "" {
			stroke, s.from, s.to = sheet.Stroke{Color: j.Theme.Muted, Width: 1.2}, max(s.from-1, 0), min(s.to+1, last)
		}
		for _, piece := range unbroken(points, s.from, s.to) {
			if j.Curve(panel.Grow(1), stroke, piece...); len(piece) == 1 {
				j.Marks(panel.Box, scene.Dots, stroke.Color, stroke.Width*0.7, piece...)
			}
		}
	}
	j.markOptima(panel, func(p optimize.Policy) scene.Point { return panel.At(p.Values[cut.Name], float64(p.Objective)) }, len(j.r.Slices) == 1)
}

// shade marks a band as infeasible or without values, and names it if it has room.
func (j *job) shade(panel sheet.Panel, left, right float64, word string) {
	corners := []scene.Point{{X: left, Y: panel.Top}, {X: right, Y: panel.Top}, {X: right, Y: panel.Bottom}, {X: left, Y: panel.Bottom}}
	switch word {
	case "":
		return
	case infeasible:
		j.Hatch(panel.Box, j.Theme.Field, corners)
	default:
		j.Fill(j.gapColor(), corners...)
	}
	if text := scene.Plain(word); text.Width(sheet.TickSize)+8 < right-left {
		j.Text(text, scene.Point{X: (left + right) / 2, Y: panel.Top + 15}, scene.Middle, sheet.TickSize, j.Theme.Muted)
	}
}

// unbroken cuts some of a curve's points at its jumps: steps that are plain to see, and far steeper than those on both sides.
func unbroken(points []scene.Point, from, to int) (pieces [][]scene.Point) {
	const visible, steeper = 3, 4
	slope := func(i int) float64 {
		if i < 1 || i >= len(points) {
			return 0
		}
		if step := points[i].Sub(points[i-1]); step.Finite() {
			return math.Abs(step.Y) / max(step.X, 1e-9)
		}
		return 0
	}
	for i := from + 1; i <= to; i++ {
		if math.Abs(points[i].Y-points[i-1].Y) > visible && slope(i) > steeper*max(slope(i-1), slope(i+1)) {
			pieces, from = append(pieces, points[from:i]), i
		}
	}
	return append(pieces, points[from:to+1])
}
